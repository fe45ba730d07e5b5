"""Where an expression could leave 64 bits, uses the bounds that earlier goals have set.

An operand is clamped to those bounds. That changes nothing while the earlier goals hold, and keeps
the node's own bounds true whatever a search tries.
"""

from collections.abc import Callable, Sequence
from copy import copy

from clpgenet.language.values.kinds import Array, Partial, Scaled, Value
from clpgenet.language.values.long_decimals import blaming_decimals
from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import (
    Absolute,
    Expression,
    Formula,
    Linear,
    Maximum,
    Minimum,
    Operation,
    Sum,
    Term,
    Variable,
)
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.overflow import TooLargeError
from clpgenet.model.traversal import fold
from clpgenet.source.trampoline import Steps, complete, each

Ends = tuple[int, int]
Function = Callable[[list[Value]], Value]
_PASSES = 3


class Narrowing:
    """`parts` are the lists of goals, of which the last still grows."""

    def __init__(self) -> None:
        self.parts: list[Sequence[Formula]] = []
        self.clamps: dict[Expression, Expression] = {}  # and what each stands for
        self._forget()

    def remove_part(self) -> None:
        self.parts.pop()
        self._forget()

    def _forget(self) -> None:
        self._ends: dict[Expression, Ends] = {}
        self._seen: list[int] = []

    def retrying(self, function: Function) -> Function:
        def apply(values: list[Value]) -> Value:
            try:
                return function(values)
            except TooLargeError:
                return self.retry(function, values)

        return apply

    def retry(self, function: Function, values: list[Value], *, is_product: bool = False) -> Value:
        self._read_new_goals()
        try:
            return function(complete(each(map(self._clamped, values))))
        except TooLargeError as error:
            raise blaming_decimals(error, values, is_product=is_product).naming(values) from None

    def retry_on(self, function: Callable[..., Value], sign: str, a: Value, b: Value) -> Value:
        return self.retry(lambda values: function(sign, *values), [a, b], is_product=sign == "*")

    def _read_new_goals(self) -> None:
        self._seen += [0] * (len(self.parts) - len(self._seen))
        new = [
            goal for part, seen in zip(self.parts, self._seen, strict=True) for goal in part[seen:]
        ]
        self._seen = list(map(len, self.parts))
        sums = [own for own in logic.conjuncts(new, through_holds=True) if type(own) is Linear]
        for goal in sums * _PASSES:
            if goal.allowed:
                self._tighten(goal.coefficients, goal.operands, goal.allowed.high)
                self._tighten([-k for k in goal.coefficients], goal.operands, -goal.allowed.low)

    def _tighten(self, coefficients: Sequence[int], xs: Sequence[Expression], limit: int) -> None:
        ends = [self._ends.get(x, (x.low, x.high)) for x in xs]
        least = [k * own[k < 0] for k, own in zip(coefficients, ends, strict=True)]
        slack = limit - sum(least)
        for k, x, (low, high) in zip(coefficients, xs, ends, strict=True):
            room = max(slack, 0) // abs(k)  # with no slack there is no solution to lose
            if limit != INFINITY and room < high - low:
                self._ends[x] = (low, low + room) if k > 0 else (high - room, high)

    def _clamped(self, value: Value) -> Steps[Value]:
        if isinstance(value, Partial):
            return value._replace(value=(yield self._clamped(value.value)))
        if isinstance(value, Scaled):
            return value._replace(numerator=(yield self._clamped(value.numerator)))
        if type(value) in (list, Array):
            own = copy(value)
            own[:] = yield each(map(self._clamped, value))
            return own
        if not isinstance(value, Term):
            return value
        low, high = fold(value, self._ends_of, {})
        if (low, high) == (value.low, value.high):
            return value
        clamp = arithmetic.as_expression(
            arithmetic.minimum([arithmetic.maximum([value, low]), high])
        )
        self.clamps[clamp] = value
        return clamp

    def _ends_of(self, node: Expression, operands: list[Ends]) -> Ends:
        low, high = self._ends.get(node, (node.low, node.high))
        if all(own == (x.low, x.high) for own, x in zip(operands, node.operands, strict=True)):
            return low, high
        xs = [Variable(0, "", IntSet.between(*own)) for own in operands]
        like = arithmetic.as_expression(_rebuilt(node, xs))
        return (
            (max(low, like.low), min(high, like.high))
            if like.low <= high and low <= like.high
            else (low, high)
        )


def _rebuilt(node: Expression, xs: Sequence[Expression]) -> int | Expression:
    """On other operands, for the sake of its bounds."""
    if type(node) is Sum:
        return arithmetic.weighted_sum([(1, node.offset), *zip(node.coefficients, xs, strict=True)])
    if type(node) is Operation:
        return arithmetic.operation(node.operator, xs[0], xs[1])
    if type(node) is Absolute:
        return arithmetic.absolute(xs[0])
    if type(node) in (Minimum, Maximum):
        return (arithmetic.minimum if type(node) is Minimum else arithmetic.maximum)(xs)
    return node
