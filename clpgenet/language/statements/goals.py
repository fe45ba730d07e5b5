"""Takes a top-level goal apart into conjuncts and wishes."""

from typing import NamedTuple

from clpgenet.language.evaluation.compiled import loops as compiled_loops
from clpgenet.language.evaluation.compiled.calls import frame_of
from clpgenet.language.evaluation.compiled.expressions import are_compiled
from clpgenet.language.evaluation.generators import Code, Frame, Scope
from clpgenet.language.evaluation.local_variables import local_scope_in
from clpgenet.language.evaluation.loops import can_be_compiled, run_loops
from clpgenet.language.evaluation.rules import call_site, read_head
from clpgenet.language.evaluation.translator import Translator
from clpgenet.language.evaluation.wish_placement import misplaced_wish
from clpgenet.language.parsing.syntax import Node, walk
from clpgenet.language.values.kinds import Scaled, Value, describe, is_collection, is_constant
from clpgenet.model import logic
from clpgenet.model.expressions import Formula, Truth
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Origin
from clpgenet.source.trampoline import Steps, each


class StatedWish(NamedTuple):
    truth: Truth
    weight: Value
    origin: Origin


class Goals:
    """Of one part. Its code adds to `formulas` and `wishes`, and returns True once a constant has
    made a goal false.

    Taking `and` and `forall` apart here lets that false conjunct be named with its indices.
    """

    def __init__(self, translator: Translator) -> None:
        self._translator, self._names = translator, translator.names
        self.formulas: list[Formula] = []
        self.wishes: list[StatedWish] = []
        self._wishful_bodies: dict[str, Code] = {}
        self._wishful_calls = 0

    def add(self, truth: Truth, written: Origin) -> None:
        if truth is not True:
            self.formulas.append(logic.as_formula(truth))
            self.formulas[-1].origin = written

    def code(self, node: Node, scope: Scope) -> Code:
        return self._translator.nested(self._code, node, scope)

    def _code(self, node: Node, scope: Scope) -> Code:
        if node.kind == "group":
            return self.code(node.parts[0], scope)
        if node.kind == "forall":
            loops, inner = self._translator.loops(node.detail, scope)
            body = self.code(node.parts[0], inner)
            if can_be_compiled(loops, body):
                return compiled_loops.GoalForAll(loops, body, self._names)
            return lambda frame: run_loops(loops, frame, body, bool, self._names)
        if node.kind == "and":
            return _in_turn([self.code(part, scope) for part in node.parts])
        if self._names.wishful and (code := self._wishful(node, scope)):
            return code
        return self._single(self._translator.truth(node, scope), node, scope)

    def wishful_body(self, name: str) -> Code:
        if name not in self._wishful_bodies:
            (clause,) = self._names.rules[name]
            scope, equations = read_head(clause, self._names, self._translator.code)
            parts = [self._single(equation, None, scope) for equation in equations]
            self._wishful_bodies[name] = _in_turn([*parts, self.code(clause.body, scope)])
        return self._wishful_bodies[name]

    def _single(self, code: Code, node: Node | None, scope: Scope) -> Code:
        """Without a node, a false goal is left for the caller to name."""

        def refute(frame: Frame) -> None:
            if node is not None:
                self.add(False, self._translator.origin(node, scope, frame))

        if are_compiled([code]):
            return compiled_loops.Goal(code, self.formulas, refute)

        def one_goal(frame: Frame) -> Steps[bool]:
            truth = yield code(frame)
            if truth is False:
                refute(frame)
            elif truth is not True:
                self.formulas.append(truth)
            return truth is False

        return one_goal

    def _wishful(self, node: Node, scope: Scope) -> Code | None:
        """None if the goal states no wish, or does so where translating it will be refused."""
        if self._names.states_wish(node, scope):
            is_rule = node.detail in self._names.rules
            return self._wishful_call(node, scope) if is_rule else self._wish(node, scope)
        if node.kind not in ("if", "->", "or"):
            return None
        if not any(self._names.states_wish(inner, scope) for inner in walk([node])):
            return None
        if node.kind == "if":
            then, otherwise = (self.code(part, scope) for part in node.parts[1:])
            return self._on_constant(node.parts[0], scope, then, otherwise)
        code = self.code(node.parts[-1], scope)
        for part in reversed(node.parts[:-1]):
            branches = (code, _nothing) if node.kind == "->" else (_nothing, code)
            code = self._on_constant(part, scope, *branches)
        return code

    def _on_constant(self, node: Node, scope: Scope, then: Code, otherwise: Code) -> Code:
        condition = self._translator.truth(node, scope)

        def run(frame: Frame) -> Steps[bool]:
            truth = yield condition(frame)
            if not isinstance(truth, bool):
                raise misplaced_wish(
                    node.span, "a wish cannot depend on this, which is no constant"
                )
            return (yield then(frame) if truth else otherwise(frame))

        return run

    def _wishful_call(self, node: Node, scope: Scope) -> Code:
        """It is expanded at every call, since a wish that is stated twice counts twice."""
        arguments = [self._translator.code(part, scope) for part in node.parts]
        site = call_site(node, arguments, self._names, self.wishful_body)

        def run(frame: Frame) -> Steps[bool]:
            inner = frame_of((yield each(argument(frame) for argument in arguments)))
            before = len(self.formulas)
            site.descend(self._wishful_calls)
            self._wishful_calls += 1
            is_false = yield self.wishful_body(node.detail)(inner)
            self._names.call_depth -= 1
            if is_false and not (len(self.formulas) > before and _is_false(self.formulas[-1])):
                self.add(False, self._translator.origin(node, scope, frame))
            return is_false

        return run

    def _wish(self, node: Node, scope: Scope) -> Code:
        if not 1 <= len(node.parts) <= 2:
            found = f"found {len(node.parts)} arguments"
            raise ClpError(f"expected `prefer(goal)` or `prefer(goal, weight)`, {found}", node.span)
        goal, price = node.parts[0], node.parts[-1]
        truth_of = self._translator.truth(goal, scope)
        weight_of = self._translator.code(price, scope) if len(node.parts) == 2 else lambda _: 1

        def run(frame: Frame) -> Steps[bool]:
            truth, weight = (yield truth_of(frame)), _as_weight((yield weight_of(frame)), price)
            if weight == 0 and self._names.has_locals and local_scope_in(truth, self._names):
                message = (
                    "a wish with `exists var` needs a weight above 0, or nothing would keep it"
                )
                raise ClpError(message, price.span)
            origin = self._translator.origin(goal, scope, frame)
            self.wishes.append(StatedWish(truth, weight, origin))
            return False

        return run


def _nothing(frame: Frame) -> bool:
    return False


def _is_false(formula: Formula) -> bool:
    return not formula.operands and not formula.apply([])


def _in_turn(parts: list[Code]) -> Code:
    if are_compiled(parts):
        return compiled_loops.GoalsInTurn(parts)

    def each_part(frame: Frame) -> Steps[bool]:
        for part in parts:
            if (yield part(frame)):
                return True
        return False

    return each_part


def _as_weight(value: Value, node: Node) -> Value:
    number = value.numerator if type(value) is Scaled else value
    if is_collection(value):
        raise ClpError(f"expected a weight, found {describe(value)}", node.span)
    if not is_constant(value) or not isinstance(number, int):
        advice = "for a price that varies, add it to the objective"
        raise ClpError(f"a weight must be a constant; {advice}", node.span)
    if number < 0:
        advice = "to reward the opposite, write `prefer(not goal, weight)`"
        raise ClpError(f"a weight must be 0 or more; {advice}", node.span)
    return value if type(value) is Scaled else int(value)
