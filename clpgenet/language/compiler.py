"""Compiles statements into a model."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from clpgenet.language.evaluation.generators import Code
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.evaluation.rules import add_clause, warn_of_bare_members
from clpgenet.language.evaluation.translator import Translator
from clpgenet.language.evaluation.variables import as_dimension, as_domain
from clpgenet.language.evaluation.wish_placement import PREFER, wishful_names
from clpgenet.language.parsing import syntax
from clpgenet.language.parsing.syntax import Name, Node, Statement
from clpgenet.language.statements.declarations import Declarations, data_names
from clpgenet.language.statements.goals import Goals, StatedWish
from clpgenet.language.statements.objective import StatedObjective, as_wish, whole_objective
from clpgenet.language.statements.show import shown_output, variable_output
from clpgenet.language.values.kinds import Scaled, Value, as_integer
from clpgenet.model import logic
from clpgenet.model.expressions import Truth
from clpgenet.model.given import Given
from clpgenet.model.intset import ZERO
from clpgenet.model.model import Model, Objective
from clpgenet.model.outputs import Output
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError, suggestion
from clpgenet.source.places import Origin, Span
from clpgenet.source.trampoline import complete


def check_given(given: Mapping[str, Given], statements: Sequence[Statement]) -> None:
    declared = data_names(statements)
    for name, value in given.items():
        if value.required and name not in declared:
            hint = suggestion(name, declared) or f"; it has {', '.join(declared) or 'none'}"
            raise ClpError(f"the program has no parameter `{name}`{hint}")


def _run(code: Code, node: Node) -> Value:
    try:
        return complete(code({}))
    except RecursionError:  # as where a list of hundreds of dimensions is sliced in each
        raise ClpError("a list here has too many dimensions", node.span) from None


class _Moment(NamedTuple):
    names: Any
    objective: StatedObjective | None
    wishes: int


class Compiler:
    """Compiles a program in parts, each of which sees the names of those before it."""

    def __init__(self, *, annotate: bool = False) -> None:
        self.names = Namespace()
        self._translator = Translator(self.names, annotate)
        self._objective: StatedObjective | None = None
        self._wishes: list[StatedWish] = []
        self._before_each_part: list[_Moment] = []

    def add(
        self,
        statements: Sequence[Statement],
        given: Mapping[str, Given],
        deadline: Deadline,
        warn: Callable[[str], None] = lambda _: None,
    ) -> Model:
        """The model of one more part. If it fails, the compiler is as it was."""
        self._before_each_part.append(
            _Moment(self.names.mark(), self._objective, len(self._wishes))
        )
        self.names.start(deadline, warn)
        self._goals = Goals(self._translator)
        self.names.narrowing.parts.append(self._goals.formulas)
        self._outputs: list[Output] = []
        try:
            self._compile(statements, given)
            return self._model(statements)
        except BaseException:
            self.undo()
            raise

    def undo(self) -> None:
        """Forget the latest part."""
        mark, self._objective, wishes = self._before_each_part.pop()
        self.names.roll_back(mark)
        self.names.narrowing.remove_part()
        del self._wishes[wishes:]

    def evaluate(self, node: Node) -> Value:
        return _run(self._translator.code(node, {}), node)

    def _compile(self, statements: Sequence[Statement], given: Mapping[str, Given]) -> None:
        names = self.names
        declarations = Declarations(statements, given, names, self.evaluate)
        clauses = [statement for statement in statements if isinstance(statement, syntax.Clause)]
        for clause in clauses:
            add_clause(clause, names)
        self._survey(statements)
        for statement in statements:
            match statement:
                case syntax.Parameter():
                    declarations.parameter(statement)
                case syntax.Enumeration():
                    declarations.enumeration(statement)
                case syntax.Variables():
                    self._declare_variables(statement)
                case syntax.Let():
                    self._let(statement)
                case syntax.Optimize():
                    self._optimize(statement)
                case syntax.Goal():
                    _run(self._goals.code(statement.formula, {}), statement.formula)
        for clause in clauses:  # this finds the faults of unused rules
            is_wishful = clause.name.text in names.wishful
            (self._goals.wishful_body if is_wishful else self._translator.body)(clause.name.text)
            warn_of_bare_members(clause, names)

    def _survey(self, statements: Sequence[Statement]) -> None:
        """Local variables and wishes need checks that other programs are spared."""
        names, has_wishes = self.names, bool(self.names.wishful)
        for node in syntax.walk(syntax.expressions_of(statements)):
            if node.kind == "local" and not names.has_locals:
                names.has_locals = True
                names.forget_expansions()
            has_wishes |= node.kind == "call" and node.detail == PREFER
        if has_wishes:
            names.wishful = wishful_names(names.rules)

    def _model(self, statements: Sequence[Statement]) -> Model:
        shown = [name for s in statements if isinstance(s, syntax.Show) for name in s.names]
        self._wishes += self._goals.wishes
        return Model(
            self.names.variables.new,
            logic.conjuncts(self._goals.formulas),
            self._outputs,
            self._new_objective(statements),
            shown=[self._shown(name) for name in shown],
            wishes=[as_wish(wish) for wish in self._goals.wishes],
            has_local_variables=self.names.variables.has_locals,
            clamps=self.names.narrowing.clamps,
        )

    def _new_objective(self, statements: Sequence[Statement]) -> Objective | None:
        places: list[Span] = [wish.origin.span for wish in self._goals.wishes[-1:]]
        places += [s.expression.span for s in statements if isinstance(s, syntax.Optimize)]
        try:
            return whole_objective(self._objective, self._wishes) if places else None
        except ClpError as error:
            raise error.at(places[-1]) from None

    def _declare_variables(self, statement: syntax.Variables) -> None:
        node, names = statement.domain, self.names
        domain = as_domain(self.evaluate(node), node)
        # Released programs get numbers in JSON unless the domain is an enum's own name.
        by_name = (node.kind == "name" and node.detail in names.enums) or not (
            domain.enum and all(name in names.declared for name in domain.enum.names)
        )
        by_name |= any(inner.kind == "quoted" for inner in syntax.walk([node]))
        for name, dimensions in statement.declared:
            names.check_free(name)
            ranges = [as_dimension(self.evaluate(own), own) for own in dimensions]
            value = names.variables.array(
                name, ranges, domain._replace(values=domain.values or ZERO)
            )
            names.declare(name, value)
            self._outputs.append(variable_output(name.text, value, domain.enum, by_name=by_name))
            if all(ranges) and not domain.values:
                self._goals.add(False, Origin(node.span, f"{name.text} in {node.span.text}"))

    def _let(self, statement: syntax.Let) -> None:
        self.names.check_free(statement.name)
        self.names.defining = statement.name.text
        self.names.declare(statement.name, self.evaluate(statement.value))

    def _shown(self, name: Name) -> Output:
        if name.text in self.names.rules and name.text not in self.names.declared:
            advice = f"name a value of it, as in `let v = {name.text}(...);`, and show that"
            raise ClpError(f"`{name.text}` takes arguments; {advice}", name.span)
        node = Node("name", name.span, [], name.text)
        try:
            value = _run(self._translator.operand(node, {}, "in `show`"), node)
            return shown_output(name.text, value)
        except ClpError as error:
            raise error.at(name.span) from None

    def _optimize(self, statement: syntax.Optimize) -> None:
        node = statement.expression
        if self._objective:
            raise ClpError("a program has at most one objective", node.span)
        guards: list[Truth] = []
        try:
            value = _run(self._translator.operand(node, {}), node)
            numerator, places = value if type(value) is Scaled else (value, 0)
            value = Scaled(as_integer(numerator, guards), places)
        except ClpError as error:
            raise error.at(node.span) from None
        self._objective = StatedObjective(value, statement.maximize)
        defined = logic.holds(logic.conjunction(guards))
        self._goals.add(defined, Origin(node.span, f"{node.span.text} is defined"))
