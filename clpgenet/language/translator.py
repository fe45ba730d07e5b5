"""Translates an expression's tree into closures, once, so that loops over it run fast.

The closures call one another directly, never through C, which lets rules recurse deeply.
The commonest expressions, if they call no rule, become the compiled code of `direct` instead.
"""

from collections.abc import Callable
from functools import partial
from itertools import count

from clpgenet.language import direct, direct_loops, operators
from clpgenet.language.builtins import BUILTINS, builtin_call, check_arity
from clpgenet.language.generators import Code, Frame, Loop
from clpgenet.language.lookups import plan_lookup
from clpgenet.language.loops import can_run_directly, run_loops
from clpgenet.language.namespace import Namespace
from clpgenet.language.origins import with_origin
from clpgenet.language.rules import rule_call
from clpgenet.language.syntax import Clause, Generator, Node
from clpgenet.language.values import Value, as_constant, as_truth, short
from clpgenet.model import logic
from clpgenet.model.expressions import Truth
from clpgenet.source.errors import ClpError, suggestion

Scope = dict[str, int]

_TRUTH_KINDS = ("compare", "not", "and", "or", "->", "<->", "forall", "exists")


def _mentions(node: Node, names: set[str]) -> bool:
    nodes = [node]
    for inner in nodes:
        nodes += inner.children()
    return any(inner.kind == "name" and inner.detail in names for inner in nodes)


def _is_distance(node: Node) -> bool:
    """Whether it reads `abs(a - b)`."""
    if node.kind != "call" or node.detail != "abs":
        return False
    return node.parts[0].kind == "sum" and node.parts[0].detail == ["-"]


class Translator:
    """With `annotate`, each formula is given its origin, which costs time and memory."""

    def __init__(self, names: Namespace, annotate: bool) -> None:
        self.names = names
        self.annotate = annotate
        self._slots = count()
        self._kinds: dict[str, Callable[[Node, Scope], Code]] = {
            "constant": lambda node, scope: direct.Known(node.detail),
            "group": lambda node, scope: self.code(node.parts[0], scope),
            "name": self._name,
            "call": self._call,
            "list": self._list,
            "comprehension": self._comprehension,
            "range": self._range,
            "index": self._index,
            "negative": self._sum,
            "sum": self._sum,
            "product": self._product,
            "compare": self._compare,
            "not": self._not,
            "and": self._junction,
            "or": self._junction,
            "->": self._junction,
            "<->": self._equivalence,
            "forall": self._quantifier,
            "exists": self._quantifier,
            "if": self._if,
        }

    def code(self, node: Node, scope: Scope) -> Code:
        self.names.deadline.check()
        code = self._kinds[node.kind](node, scope)
        if self.annotate and node.kind in (*_TRUTH_KINDS, "call", "if", "index"):
            return with_origin(code, node, scope)
        return code

    def truth(self, node: Node, scope: Scope) -> Callable[[Frame], Truth]:
        code = self.code(node, scope)
        if node.kind in _TRUTH_KINDS:
            return code
        if direct.are_direct([code]):
            return direct.Applied(lambda values: as_truth(values[0]), [code], node.span)

        def run(frame: Frame) -> Truth:
            try:
                return as_truth(code(frame))
            except ClpError as error:
                raise error.at(node.span) from None

        return run

    def loops(self, generators: list[Generator], scope: Scope) -> tuple[list[Loop], Scope]:
        """The loops, and the scope inside them."""
        loops: list[Loop] = []
        outer = scope
        for generator in generators:
            source, lookup = self.code(generator.source, scope), plan_lookup(generator, scope)
            own = {name for name, slot in scope.items() if outer.get(name) != slot}
            repeats = not _mentions(generator.source, own) and all(
                not loop.condition for loop in loops
            )
            slots, scope = self._bind(generator, scope)
            condition = self.code(generator.condition, scope) if generator.condition else None
            loops.append(Loop(generator, slots, source, condition, lookup, repeats))
        return loops, scope

    def rule_body(self, name: str) -> Callable[[list[Value]], Truth]:
        """The rule's clauses as one function of its arguments."""
        if name in self.names.rule_bodies:
            return self.names.rule_bodies[name]
        clauses = []
        for clause in self.names.rules[name]:
            slots, scope = self._bind(clause, {})
            clauses.append((slots, self.truth(clause.body, scope)))

        def run(arguments: list[Value]) -> Truth:
            alternatives = []
            for slots, body in clauses:
                alternatives.append(body(dict(zip(slots, arguments, strict=True))))
                if alternatives[-1] is True:
                    break
            return logic.disjunction(alternatives)

        self.names.rule_bodies[name] = run
        return run

    def _bind(self, binder: Generator | Clause, outer: Scope) -> tuple[list[int], Scope]:
        own: Scope = {}
        for name in binder.names if isinstance(binder, Generator) else binder.parameters:
            if name.text in own and name.text != "_":
                raise ClpError(f"`{name.text}` stands twice here; use two names", name.span)
            own[name.text if name.text not in own else f"_{len(own)}"] = next(self._slots)
        return list(own.values()), outer | own

    def _codes(self, node: Node, scope: Scope) -> list[Code]:
        return [self.code(part, scope) for part in node.parts]

    def _name(self, node: Node, scope: Scope) -> Code:
        name = node.detail
        if name in scope:
            return direct.Local(scope[name])
        if name in self.names.declared:
            return direct.Known(self.names.declared[name].value)
        if name in self.names.rules:
            return self._call(node, scope)
        known = [*scope, *self.names.declared, "true", "false"]
        hint = suggestion(name, known) or "; declare it before its use, with `var` or `param`"
        raise ClpError(f"unknown name `{name}`{hint}", node.span)

    def _call(self, node: Node, scope: Scope) -> Code:
        name, rules = node.detail, self.names.rules
        if name in rules:
            return rule_call(node, self._codes(node, scope), self.names, self.rule_body)
        if name not in BUILTINS:
            hint = suggestion(name, [*rules, *BUILTINS, "not"])
            if name in scope or name in self.names.declared:
                hint = f"; to index it, write `{name}[...]`"
            elif name == "constraint":
                hint = "; leave out `constraint`: a goal stands by itself"
            raise ClpError(f"unknown rule or built-in `{name}`{hint}", node.span)
        try:
            check_arity(name, len(node.parts))
        except ClpError as error:
            raise error.at(node.span) from None
        return self._applying(node, scope, builtin_call(name))

    def _applying(
        self,
        node: Node,
        scope: Scope,
        function: Callable[[list[Value]], Value],
        compiled: Callable[..., Code] = direct.Applied,
    ) -> Code:
        """Code that calls the function on the values of the node's parts."""
        parts = self._codes(node, scope)
        if direct.are_direct(parts):
            return compiled(function, parts, node.span)

        def run(frame: Frame) -> Value:
            try:
                return function([part(frame) for part in parts])
            except ClpError as error:
                raise error.at(node.span) from None

        return run

    def _list(self, node: Node, scope: Scope) -> Code:
        return self._applying(node, scope, lambda values: values)

    def _comprehension(self, node: Node, scope: Scope) -> Code:
        loops, inner = self.loops(node.detail, scope)
        item = self.code(node.parts[0], inner)
        if can_run_directly(loops, item):
            return direct_loops.Comprehension(loops, item, node.span, self.names)

        def run(frame: Frame) -> Value:
            items: list[Value] = []

            def visit(frame: Frame) -> bool:
                items.append(item(frame))
                short(items)
                return False

            try:
                run_loops(loops, frame, visit, self.names)
            except ClpError as error:
                raise error.at(node.span) from None
            return items

        return run

    def _range(self, node: Node, scope: Scope) -> Code:
        def between(ends: list[Value]) -> range:
            role = "the end of a range"
            return range(as_constant(ends[0], role), as_constant(ends[1], role) + 1)

        return self._applying(node, scope, between)

    def _index(self, node: Node, scope: Scope) -> Code:
        def index(values: list[Value]) -> Value:
            return operators.index(values[0], values[1:])

        return self._applying(node, scope, index, direct.Index)

    def _sum(self, node: Node, scope: Scope) -> Code:
        signs = [1, *(1 if sign == "+" else -1 for sign in node.detail)] if node.detail else [-1]
        add = partial(operators.add, signs)
        return self._applying(node, scope, add, partial(direct.Addition, signs))

    def _product(self, node: Node, scope: Scope) -> Code:
        def multiply(values: list[Value]) -> Value:
            result = values[0]
            for sign, value in zip(node.detail, values[1:], strict=True):
                result = operators.operate(sign, result, value)
            return result

        return self._applying(node, scope, multiply)

    def _compare(self, node: Node, scope: Scope) -> Code:
        first, *others = self._codes(node, scope)
        if len(others) == 1 and direct.are_direct([first, *others]):
            kind = direct.Distance if _is_distance(node.parts[0]) else direct.Comparison
            return kind(node.detail[0], first, others[0], node.span, self.names)
        links = [
            (sign, operators.ON_CONSTANTS.get(sign), code)
            for sign, code in zip(node.detail, others, strict=True)
        ]
        names = self.names

        def run(frame: Frame) -> Truth:
            left, truths = first(frame), []
            for sign, on_constants, code in links:
                right = code(frame)
                try:
                    if on_constants and type(left) is int and type(right) is int:
                        truth: Truth = on_constants(left, right)
                    else:
                        truth = operators.compare(sign, left, right)
                    if type(truth) is not bool:
                        names.allowance.constraints.spend()
                except ClpError as error:
                    raise error.at(node.span) from None
                if truth is False or len(links) == 1:
                    return truth
                truths.append(truth)
                left = right
            return logic.conjunction(truths)

        return run

    def _not(self, node: Node, scope: Scope) -> Code:
        operand = self.truth(node.parts[0], scope)
        return lambda frame: logic.negation(operand(frame), self.names.negated)

    def _junction(self, node: Node, scope: Scope) -> Code:
        parts = [self.truth(part, scope) for part in node.parts]
        premises = len(parts) - 1 if node.kind == "->" else 0
        decisive = node.kind != "and"
        join = logic.disjunction if decisive else logic.conjunction
        if not premises and direct.are_direct(parts):
            return direct.Junction(decisive, join, parts, node.span)

        def run(frame: Frame) -> Truth:
            truths: list[Truth] = []
            for part in parts:
                truth = part(frame)
                if len(truths) < premises:
                    truth = logic.negation(truth, self.names.negated)
                if truth is decisive:
                    return decisive
                truths.append(truth)
            return join(truths)

        return run

    def _equivalence(self, node: Node, scope: Scope) -> Code:
        first, *others = [self.truth(part, scope) for part in node.parts]

        def run(frame: Frame) -> Truth:
            truth = first(frame)
            for other in others:
                truth = logic.compare("=", truth, other(frame))
            return truth

        return run

    def _quantifier(self, node: Node, scope: Scope) -> Code:
        loops, inner = self.loops(node.detail, scope)
        body = self.truth(node.parts[0], inner)
        decisive = node.kind == "exists"
        join = logic.disjunction if decisive else logic.conjunction

        def run(frame: Frame) -> Truth:
            truths: list[Truth] = []

            def visit(frame: Frame) -> bool:
                truth = body(frame)
                if truth is decisive or type(truth) is not bool:
                    truths.append(truth)
                return truth is decisive

            run_loops(loops, frame, visit, self.names)
            return join(truths)

        return run

    def _if(self, node: Node, scope: Scope) -> Code:
        condition = self.truth(node.parts[0], scope)
        then, otherwise = [self.code(part, scope) for part in node.parts[1:]]

        def run(frame: Frame) -> Value:
            truth = condition(frame)
            if isinstance(truth, bool):
                return then(frame) if truth else otherwise(frame)
            try:
                return operators.choose(truth, then(frame), otherwise(frame))
            except ClpError as error:
                raise error.at(node.span) from None

        return run
