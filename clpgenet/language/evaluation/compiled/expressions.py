"""Compiled code for the commonest expressions, where no rule call lies inside them.

Rule calls need the trampoline, so the translator uses these only when every part is `Compiled` too.
Each takes a short cut for plain integers and variables, and leaves the rest to `operators`.
"""

from collections.abc import Callable
from typing import Any

import cython

from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.values import members, operators
from clpgenet.language.values.kinds import Array, Value
from clpgenet.model import arithmetic, logic
from clpgenet.model.enums import Member
from clpgenet.model.expressions import Linear, Variable
from clpgenet.model.intset import LARGEST, IntSet
from clpgenet.model.overflow import TooLargeError
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span

_SMALLEST = -LARGEST
# Two values within these have a difference that fits in 64 bits.
_LOWEST_TO_SUBTRACT, _HIGHEST_TO_SUBTRACT = -(LARGEST // 2), LARGEST // 2


class Compiled:
    def __call__(self, frame: dict[int, Value], /) -> Value:
        return self.value(frame)

    def value(self, frame: Any) -> Value:
        raise NotImplementedError


@cython.cclass
class Known(Compiled):
    known: Value

    def __init__(self, known: Value, /) -> None:
        self.known = known

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        return self.known


@cython.cclass
class Local(Compiled):
    slot: object

    def __init__(self, slot: int, /) -> None:
        self.slot = slot

    @cython.cfunc
    def value(self, frame: dict[Any, Value]) -> Value:
        return frame[self.slot]


@cython.cclass
class FollowedBy(Compiled):
    code: Compiled
    function: Any

    def __init__(self, code: Any, function: Any, /) -> None:
        self.code, self.function = code, function

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        return self.function(self.code.value(frame), frame)


@cython.cclass
class Applied(Compiled):
    """A function of the parts' values. A subclass gives the same results sooner."""

    function: Callable[..., Value]
    parts: list[Compiled]
    span: Span

    def __init__(self, function: Any, parts: list[Any], span: Span, /) -> None:
        self.function, self.parts, self.span = function, parts, span

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        return self.apply(self.values(frame))

    @cython.cfunc
    def values(self, frame: dict[int, Value]) -> list[Value]:
        part: Compiled
        values = []
        for part in self.parts:
            values.append(part.value(frame))
        return values

    @cython.cfunc
    def apply(self, values: list[Value]) -> Value:
        try:
            return self.function(values)
        except ClpError as error:
            raise error.at(self.span) from None


@cython.cclass
class Index(Applied):
    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        values = self.values(frame)
        found = values[0]
        for place in range(1, len(values)):
            position, kind = values[place], type(found)
            if kind is not list and kind is not Array:
                return self.apply(values)
            if type(position) is not int and not (
                type(position) is Member and (kind is list or found.enum is position.enum)
            ):
                return self.apply(values)
            offset = position - (1 if kind is list else found.first)
            if not 0 <= offset < len(found):
                return self.apply(values)
            found = found[offset]
        return found


@cython.cclass
class Addition(Applied):
    signs: list[int]

    def __init__(self, signs: list[int], function: Any, parts: list[Any], span: Span, /) -> None:
        Applied.__init__(self, function, parts, span)
        self.signs = signs

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        values = self.values(frame)
        total: Value = 0
        for place in range(len(values)):
            term = values[place]
            if type(term) is not int:
                return self.of_variables(values)
            total = total + term if self.signs[place] == 1 else total - term
        return total if _SMALLEST <= total <= LARGEST else self.apply(values)

    @cython.cfunc
    def of_variables(self, values: list[Value]) -> Value:
        for term in values:
            if type(term) is not int and (type(term) is not Variable or term.enum is not None):
                return self.apply(values)
        try:
            return arithmetic.weighted_sum([(self.signs[n], values[n]) for n in range(len(values))])
        except ClpError:
            return self.apply(values)


@cython.cclass
class Product(Applied):
    """`*`, `div` or `mod` of two parts."""

    sign: str

    def __init__(self, sign: str, function: Any, parts: list[Any], span: Span, /) -> None:
        Applied.__init__(self, function, parts, span)
        self.sign = sign

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        values = self.values(frame)
        a, b = values
        if type(a) is int and type(b) is int and b:
            result = a * b if self.sign == "*" else a // b if self.sign == "div" else a % b
            if _SMALLEST <= result <= LARGEST:
                return result
        return self.apply(values)


@cython.cclass
class Comparison(Compiled):
    sign: str
    on_constants: object
    left: Compiled
    right: Compiled
    span: Span
    names: Namespace
    warn: Any

    def __init__(self, sign: str, left: Any, right: Any, span: Span, names: Namespace, /) -> None:
        self.sign, self.on_constants = sign, operators.ON_CONSTANTS.get(sign)
        self.left, self.right, self.span, self.names = left, right, span, names
        self.warn = names.warner(span)

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        left = self.left.value(frame)
        return self.compare(left, self.right.value(frame))

    @cython.ccall
    def compare(self, left: Value, right: Value) -> Value:
        on_constants: Any = self.on_constants
        try:
            if on_constants is None or not _are_simple(left, right):
                if self.names.enums:
                    left, right = members.compared(left, right, self.warn)
                truth = operators.compare(self.sign, left, right)
            elif type(left) is not Variable and type(right) is not Variable:
                return on_constants(left, right)
            else:
                truth = logic.compare(self.sign, _unnamed(left), _unnamed(right))
        except ClpError as error:
            truth = self.mended(error, left, right)
        return truth if type(truth) is bool else self.counted(truth)

    @cython.cfunc
    def mended(self, error: Any, left: Value, right: Value) -> Value:
        if not isinstance(error, TooLargeError):
            raise error.at(self.span) from None
        try:
            return self.names.narrowing.retry_on(operators.compare, self.sign, left, right)
        except ClpError as again:
            raise again.at(self.span) from None

    @cython.cfunc
    def counted(self, constraint: Value) -> Value:
        try:
            self.names.expansion.constraints.spend()
        except ClpError as error:
            raise error.at(self.span) from None
        return constraint


@cython.cclass
class Distance(Comparison):
    """`abs(x - y)` on the left. Against the same constant, any two variables get the same set."""

    differences: dict[int, IntSet]

    def __cinit__(self) -> None:
        self.differences = {}

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        absolute: Applied = cython.cast(Applied, self.left)
        difference: Applied = absolute.parts[0]  # type: ignore[assignment]
        pair = difference.values(frame)
        if pair[0] is pair[1] or not (_can_subtract(pair[0]) and _can_subtract(pair[1])):
            left = absolute.apply([difference.apply(pair)])
            return self.compare(left, self.right.value(frame))
        right = self.right.value(frame)
        if type(right) is int and right in self.differences:
            return self.counted(Linear(logic.DIFFERENCE, tuple(pair), self.differences[right]))
        truth = self.compare(absolute.apply([difference.apply(pair)]), right)
        if type(right) is int:
            self.differences[right] = truth.allowed
        return truth


@cython.cclass
class Junction(Applied):
    """`and` or `or`, which stops at the first part that is `decisive`."""

    decisive: object

    def __init__(self, decisive: bool, join: Any, parts: list[Any], span: Span, /) -> None:
        Applied.__init__(self, join, parts, span)
        self.decisive = decisive

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        part: Compiled
        truths = []
        for part in self.parts:
            truth = part.value(frame)
            if truth is self.decisive:
                return truth
            truths.append(truth)
        return self.function(truths)


@cython.cclass
class Conditional(Applied):
    """`if`. The function is for a condition that is no constant."""

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        condition: Compiled = self.parts[0]
        then: Compiled = self.parts[1]
        otherwise: Compiled = self.parts[2]
        truth = condition.value(frame)
        if type(truth) is bool:
            return then.value(frame) if truth else otherwise.value(frame)
        try:
            return self.function(truth, then.value(frame), otherwise.value(frame))
        except ClpError as error:
            raise error.at(self.span) from None


@cython.cfunc
@cython.exceptval(-1, check=False)
def _are_simple(left: Value, right: Value) -> cython.bint:
    """Whether each is an integer or a variable, and they are not of two enums."""
    if type(left) is int:
        return type(right) is int or type(right) is Variable or type(right) is Member
    if type(left) is not Variable and type(left) is not Member:
        return False
    if type(right) is Variable or type(right) is Member:
        return left.enum is right.enum
    return type(right) is int


@cython.cfunc
def _unnamed(value: Value) -> Value:
    return value + 0 if type(value) is Member else value


@cython.cfunc
@cython.exceptval(-1, check=False)
def _can_subtract(x: Value) -> cython.bint:
    return type(x) is Variable and x.low > _LOWEST_TO_SUBTRACT and x.high < _HIGHEST_TO_SUBTRACT


def are_compiled(codes: list[Any], /) -> bool:
    for code in codes:
        if not isinstance(code, Compiled):
            return False
    return True
