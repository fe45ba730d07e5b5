"""Compiles statements into a model."""

from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import Any

from clpgenet.language import direct_loops, syntax
from clpgenet.language.direct import are_direct
from clpgenet.language.generators import Frame
from clpgenet.language.loops import Visit, can_run_directly, run_loops
from clpgenet.language.namespace import Namespace
from clpgenet.language.origins import origin
from clpgenet.language.parameters import given_value, is_constant
from clpgenet.language.parser import parse_expression
from clpgenet.language.syntax import Node, Statement
from clpgenet.language.translator import Scope, Translator
from clpgenet.language.values import Value, as_integer, as_set, describe, indexed_from, length
from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import Formula, Truth, Variable
from clpgenet.model.given import Given
from clpgenet.model.intset import ZERO, IntSet
from clpgenet.model.model import Model, Objective, Output
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError, suggestion
from clpgenet.source.headroom import headroom
from clpgenet.source.places import Origin, Span


def parameter_names(statements: Sequence[Statement]) -> list[str]:
    return [s.name.text for s in statements if isinstance(s, syntax.Parameter)]


def check_given(given: Mapping[str, Given], statements: Sequence[Statement]) -> None:
    declared = parameter_names(statements)
    for name, value in given.items():
        if value.required and name not in declared:
            hint = suggestion(name, declared) or f"; it has {', '.join(declared) or 'none'}"
            raise ClpError(f"the program has no parameter `{name}`{hint}")


class Compiler:
    """Compiles a program in parts, each of which sees the names of those before it."""

    def __init__(self, *, annotate: bool = False) -> None:
        self.names = Namespace()
        self._translator = Translator(self.names, annotate)
        self._variable_count = 0
        self._has_objective = False
        self._before_each_part: list[tuple[int, int, dict[str, Any], int, bool]] = []

    def add(
        self, statements: Sequence[Statement], given: Mapping[str, Given], deadline: Deadline
    ) -> Model:
        """The model of one more part. If it fails, the compiler is as it was."""
        names = self.names
        sizes = len(names.declared), len(names.enums)
        before = (*sizes, dict(names.rules), self._variable_count, self._has_objective)
        self._before_each_part.append(before)
        names.start(deadline)
        self._given = given
        self._variables: list[Variable] = []
        self._goals: list[Formula] = []
        self._outputs: list[Output] = []
        self._objective: Objective | None = None
        try:
            with headroom():
                self._compile(statements)
                goals = logic.conjuncts(self._goals)
        except BaseException as error:
            self.undo()
            if isinstance(error, ClpError):  # a deep recursion leaves a traceback to match
                raise error.with_traceback(None) from None
            raise
        return Model(self._variables, goals, self._outputs, self._objective)

    def undo(self) -> None:
        """Forget the latest part."""
        declared, enums, self.names.rules, self._variable_count, self._has_objective = (
            self._before_each_part.pop()
        )
        for table, size in ((self.names.declared, declared), (self.names.enums, enums)):
            while len(table) > size:
                table.popitem()
        self.names.forget_expansions()

    def _compile(self, statements: Sequence[Statement]) -> None:
        clauses = [statement for statement in statements if isinstance(statement, syntax.Clause)]
        for clause in clauses:
            self._add_clause(clause)
        for statement in statements:
            match statement:
                case syntax.Parameter():
                    self._parameter(statement)
                case syntax.Enumeration():
                    self._enumeration(statement)
                case syntax.Variables():
                    self._declare_variables(statement)
                case syntax.Optimize():
                    self._optimize(statement)
                case syntax.Goal():
                    self._goal(statement.formula, {})({})
        for clause in clauses:
            self._translator.rule_body(clause.name.text)  # finds the faults of unused rules

    def _evaluate(self, node: Node) -> Value:
        return self._translator.code(node, {})({})

    def _constant(self, node: Node) -> Value:
        value = self._evaluate(node)
        if not is_constant(value):
            raise ClpError("expected a constant, and this depends on a variable", node.span)
        return value

    def _add_clause(self, clause: syntax.Clause) -> None:
        name = clause.name
        earlier = self.names.rules.get(name.text, [])
        if earlier and len(earlier[0].parameters) != len(clause.parameters):
            expected = len(earlier[0].parameters)
            raise ClpError(f"the first clause of `{name.text}` has {expected} arguments", name.span)
        self.names.rules[name.text] = [*earlier, clause]
        self.names.forget_expansions()

    def _parameter(self, statement: syntax.Parameter) -> None:
        name = statement.name
        self.names.check_free(name)
        if name.text in self._given:
            value = given_value(
                name.text,
                self._given[name.text],
                self.names,
                lambda source: self._constant(parse_expression(source)),
            )
        elif statement.default:
            value = self._constant(statement.default)
        else:
            raise ClpError(
                f"`{name.text}` has no value; give it with `-D {name.text}=...` or in a data file"
                + suggestion(name.text, self._given).replace("did you mean", "does the data mean"),
                name.span,
            )
        self.names.declare(name, value)

    def _enumeration(self, statement: syntax.Enumeration) -> None:
        self.names.declare(statement.name, range(1, len(statement.members) + 1))
        for number, member in enumerate(statement.members, 1):
            self.names.declare(member, number)
        self.names.enums[statement.name.text] = [member.text for member in statement.members]

    def _declare_variables(self, statement: syntax.Variables) -> None:
        node = statement.domain
        try:
            domain = as_set(self._evaluate(node), "a domain")
        except ClpError as error:
            raise error.at(node.span) from None
        labels = self.names.enums.get(node.detail) if node.kind == "name" else None
        for name, dimensions in statement.declared:
            self.names.check_free(name)
            ranges = [self._dimension(dimension) for dimension in dimensions]
            if len(ranges) > limits.DIMENSIONS:
                raise ClpError(f"an array has at most {limits.DIMENSIONS} dimensions", name.span)
            size = prod(length(indices) for indices in ranges)
            cells = prod(max(length(indices), 1) for indices in ranges)
            if self._variable_count + cells > limits.VARIABLES:
                message = f"this makes more than {limits.VARIABLES:,} variables; declare fewer"
                raise ClpError(message, name.span)
            value = self._array(name, ranges, domain or ZERO)
            self.names.declare(name, value)
            self._outputs.append(Output(name.text, value, labels))
            if size and not domain:
                self._add_goal(False, Origin(node.span, f"{name.text} in {node.span.text}"))

    def _dimension(self, node: Node) -> range:
        indices = self._constant(node)
        if not isinstance(indices, range):
            hint = f", as in `1..{node.span.text}`" if isinstance(indices, int) else ""
            raise ClpError(f"expected a range{hint}, found {describe(indices)}", node.span)
        return indices

    def _array(self, name: syntax.Name, ranges: list[range], domain: IntSet, at: str = "") -> Value:
        """`at` spells the indices that are already chosen."""
        if not ranges:
            return self._new_variables([name.text], domain, name.span)[0]
        indices, *inner = ranges
        if inner:
            items = [self._array(name, inner, domain, f"{at}{index}, ") for index in indices]
        else:
            labels = (f"{name.text}[{at}{index}]" for index in indices)
            items = self._new_variables(labels, domain, name.span)
        return indexed_from(indices.start, items)

    def _new_variables(self, labels: Iterable[str], domain: IntSet, span: Span) -> list[Variable]:
        variables = []
        for index, label in enumerate(labels, self._variable_count):
            if not index & 1023:
                self.names.deadline.check()
            variables.append(Variable(index, label, domain, span))
        self._variables += variables
        self._variable_count += len(variables)
        return variables

    def _optimize(self, statement: syntax.Optimize) -> None:
        node = statement.expression
        if self._has_objective:
            raise ClpError("a program has at most one objective", node.span)
        guards: list[Truth] = []
        try:
            value = as_integer(self._evaluate(node), guards)
        except ClpError as error:
            raise error.at(node.span) from None
        self._objective = Objective(arithmetic.as_expression(value), statement.maximize)
        self._has_objective = True
        defined = logic.holds(logic.conjunction(guards))
        self._add_goal(defined, Origin(node.span, f"{node.span.text} is defined"))

    def _add_goal(self, truth: Truth, written: Origin) -> None:
        if truth is not True:
            self._goals.append(logic.as_formula(truth))
            self._goals[-1].origin = written

    def _goal(self, node: Node, scope: Scope) -> Visit:
        """Code that adds a goal's conjuncts, and returns True once a constant has made it false.

        Taking `and` and `forall` apart here lets that false conjunct be named with its indices.
        """
        if node.kind == "group":
            return self._goal(node.parts[0], scope)
        if node.kind == "forall":
            loops, inner = self._translator.loops(node.detail, scope)
            body = self._goal(node.parts[0], inner)
            if can_run_directly(loops, body):
                return direct_loops.GoalForAll(loops, body, self.names)
            return lambda frame: run_loops(loops, frame, body, self.names)
        if node.kind == "and":
            parts = [self._goal(part, scope) for part in node.parts]
            if are_direct(parts):
                return direct_loops.GoalsInTurn(parts)

            def each_part(frame: Frame) -> bool:
                for part in parts:  # a generator would recurse through C
                    if part(frame):
                        return True
                return False

            return each_part
        code, add = self._translator.truth(node, scope), self._goals.append

        def refute(frame: Frame) -> None:
            self._add_goal(False, origin(node, scope, frame))

        if are_direct([code]):
            return direct_loops.Goal(code, self._goals, refute)

        def one_goal(frame: Frame) -> bool:
            truth = code(frame)
            if truth is False:
                refute(frame)
            elif truth is not True:
                add(truth)
            return truth is False

        return one_goal
