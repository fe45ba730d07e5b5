"""Builders of integer expressions. They fold constants and refuse what could leave 64 bits.

The result is a Python integer only when every argument is one: `x - x` still depends on a variable,
so dividing by it is undefined rather than an error.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import cast

import cython

from clpgenet.model.constant_array import ConstantArray, constant_array
from clpgenet.model.expressions import (
    OPERATORS,
    Absolute,
    Constant,
    Count,
    Element,
    Expression,
    Integer,
    Linear,
    Lookup,
    Maximum,
    Minimum,
    Operation,
    Sum,
)
from clpgenet.model.intset import INFINITY, LARGEST, IntSet
from clpgenet.model.overflow import TooLargeError
from clpgenet.source.errors import ClpError

# Past this, a sum nests instead of being copied, so that a recursive sum stays linear in size.
_MOST_GENERATIONS = 32
_SMALLEST = -LARGEST


def exact(value: int) -> int:
    if _SMALLEST <= value <= LARGEST:
        return value
    raise ClpError("this constant does not fit in 64 bits")


def check_bounds(low: int, high: int) -> None:
    if low < _SMALLEST or high > LARGEST:
        raise TooLargeError.reaching(max(-low, high))


_constant = lru_cache(maxsize=4096)(Constant)


def as_expression(value: Integer) -> Expression:
    return _constant(int(value)) if isinstance(value, int) else value


def as_expressions(values: Iterable[Integer]) -> tuple[Expression, ...]:
    return tuple([as_expression(value) for value in values])


def constants(values: Iterable[Integer]) -> list[int] | None:
    """The values as Python integers, or None if any depends on a variable."""
    found = []
    for value in values:
        if not isinstance(value, int):
            return None
        found.append(int(value))
    return found


def weighted_sum(terms: Iterable[tuple[int, Integer]]) -> Integer:
    """The sum of `coefficient * operand` over the terms."""
    merged: dict[Expression, int] = {}
    offset, varies = 0, False
    generation: cython.int = 0
    for coefficient, operand in terms:
        if isinstance(operand, int):
            offset += coefficient * operand
            continue
        varies = True
        if type(operand) is Sum and operand.generation < _MOST_GENERATIONS:
            inner: Sum = operand
            generation = max(generation, inner.generation + 1)
            offset += coefficient * inner.offset
            for place, part in enumerate(inner.operands):
                merged[part] = merged.get(part, 0) + coefficient * inner.coefficients[place]
        else:
            merged[operand] = merged.get(operand, 0) + coefficient
    if not varies:
        return exact(offset)
    for weight in merged.values():
        if not weight:
            merged = {operand: weight for operand, weight in merged.items() if weight}
            break
    if offset == 0 and len(merged) == 1 and 1 in merged.values():
        return next(iter(merged))
    low, high = _sum_bounds(merged, offset)
    return Sum(merged, offset, generation, low, high)


def keep_whole(value: Integer) -> None:
    """Have other sums take this new one as a term, and not copy its terms out."""
    if type(value) is Sum and len(value.operands) > 1:
        value.generation = _MOST_GENERATIONS


@cython.cfunc
def _sum_bounds(terms: dict[Expression, int], offset: int) -> tuple[int, int]:
    operand: Expression
    low = high = offset
    # Terms are added in any order, so every partial sum must fit as well.
    deepest, tallest = min(offset, 0), max(offset, 0)
    for operand, coefficient in terms.items():
        least, most = exact(coefficient) * operand.low, coefficient * operand.high
        if coefficient < 0:
            least, most = most, least
        low += least
        high += most
        if least < 0:
            deepest += least
        if most > 0:
            tallest += most
    check_bounds(deepest, tallest)
    return low, high


def total(values: Sequence[Integer]) -> Integer:
    """The plain sum, as one count when it adds up memberships of one set."""
    counted = _counted(values[0]) if len(values) > 1 else None
    if counted is not None and {_counted(value) for value in values} == {counted}:
        return count([x for value in as_expressions(values) for x in value.operands], counted)
    return weighted_sum([(1, value) for value in values])


@cython.cfunc
def _counted(value: Integer) -> IntSet | None:
    if type(value) is Linear and value.coefficients == (1,):
        return value.allowed
    return value.counted if type(value) is Count and len(value.operands) == 1 else None


def count(values: Sequence[Integer], counted: IntSet) -> Integer:
    known = len([value for value in values if isinstance(value, int) and value in counted])
    unknown = tuple([value for value in values if not isinstance(value, int)])
    if not unknown:
        return known
    return weighted_sum([(1, Count(unknown, counted, 0, len(unknown))), (1, known)])


def operation(operator: str, a: Integer, b: Integer) -> Integer:
    """One of `OPERATORS`. The caller guards against a zero divisor or a negative exponent."""
    if isinstance(a, int) and isinstance(b, int):
        if operator == "^" and abs(a) > 1:
            b = min(b, 64)  # still too large, and quick to find so
        return exact(OPERATORS[operator](int(a), int(b)))
    if operator == "*" and isinstance(a, int):
        return weighted_sum([(int(a), b)])
    if operator == "*" and isinstance(b, int):
        return weighted_sum([(int(b), a)])
    if operator == "*" and a is b:
        operator, b = "^", 2
    left, right = as_expression(a), as_expression(b)
    low, high = _operation_bounds(operator, left, right)
    check_bounds(low, high)
    return Operation((left, right), operator, low, high)


@cython.cfunc
def _operation_bounds(operator: str, a: Expression, b: Expression) -> tuple[int, int]:
    if operator == "*":
        corners = a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high
        return min(corners), max(corners)
    if operator == "mod":
        return min(b.low + 1, 0), max(b.high - 1, 0)
    if operator == "rem":
        largest = max(abs(b.low), abs(b.high), 1) - 1
        return max(min(a.low, 0), -largest), min(max(a.high, 0), largest)
    # The other operators take their extremes at the ends of a range or next to zero.
    lefts = [x for x in (a.low, -1, 0, 1, a.high) if a.low <= x <= a.high]
    rights = [y for y in (b.low, -1, 0, 1, b.high - 1, b.high) if b.low <= y <= b.high]
    if operator == "^":
        rights = [min(y, 64 + y % 2) for y in rights]
    results = [OPERATORS[operator](x, y) for x in lefts for y in rights]
    return min(results), max(results)


def absolute(value: Integer) -> Integer:
    if isinstance(value, int):
        return abs(value)
    return Absolute((value,), max(value.low, -value.high, 0), max(value.high, -value.low))


def minimum(values: Sequence[Integer]) -> Integer:
    if (known := constants(values)) is not None:
        return min(known)
    operands = as_expressions(values)
    return Minimum(operands, min([x.low for x in operands]), min([x.high for x in operands]))


def maximum(values: Sequence[Integer]) -> Integer:
    if (known := constants(values)) is not None:
        return max(known)
    operands = as_expressions(values)
    return Maximum(operands, max([x.low for x in operands]), max([x.high for x in operands]))


def element(index: Expression, items: Sequence[Integer], first: int) -> Expression:
    """`items[index - first]`. The caller guards against an index out of range."""
    return Options(items).element(index, first)


class Options:
    """A list made ready to be looked up in, however often."""

    def __init__(self, items: Sequence[Integer]) -> None:
        self.items = items
        self._array: ConstantArray | None = None
        self._ones: dict[int, IntSet] = {}  # by the first index
        if {int}.issuperset(map(type, items)):
            self._array = constant_array(cast("Sequence[int]", items or [0]))
            return
        self._nodes = nodes = as_expressions(items)
        self._low, self._high = min([x.low for x in nodes]), max([x.high for x in nodes])
        if set(map(type, nodes)) == {Constant}:
            self._array = constant_array([x.low for x in nodes])

    def element(self, index: Expression, first: int) -> Expression:
        array = self._array
        if array is None:
            return Element((index, *self._nodes), first, self._low, self._high)
        if array.low < 0 or array.high > 1:
            return Lookup(index, array, first)
        # A look-up in noughts and ones is a membership, and a sum of those is a count.
        if first not in self._ones:
            bits = array.values
            ones = [(place, place) for place, bit in enumerate(bits, first) if bit]
            ones += [(-INFINITY, first)] * bits[0] + [(first + len(bits) - 1, INFINITY)] * bits[-1]
            self._ones[first] = IntSet.joining(ones)
        return as_expression(count([index], self._ones[first]))
