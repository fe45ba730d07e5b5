"""Arithmetic on decimals, each of which is an integer over a power of ten."""

from collections.abc import Callable, Sequence
from math import ceil, floor
from typing import TYPE_CHECKING

from clpgenet.language.values.kinds import (
    Scaled,
    Value,
    aligned,
    as_integer,
    defined_where,
    describe,
    is_collection,
    with_places,
)
from clpgenet.language.values.long_decimals import refusal_of
from clpgenet.model import arithmetic
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import LARGEST
from clpgenet.model.values import check_places
from clpgenet.source.errors import ClpError

if TYPE_CHECKING:
    from fractions import Fraction


def combine(values: Sequence[Value], operate: Callable[[list[Integer]], Integer]) -> Value:
    """Apply an operation that scaling does not change, such as a sum or a maximum."""
    numerators, places = aligned(values)
    guards: list[Truth] = []
    result = operate([as_integer(value, guards) for value in numerators])
    return with_places(defined_where(result, guards), places)


def add(signs: Sequence[int], values: Sequence[Value]) -> Value:
    def total(terms: list[Integer]) -> Integer:
        known = arithmetic.constants(terms)
        if known is not None:  # their digits may pass 64 bits
            return sum(sign * term for sign, term in zip(signs, known, strict=True))
        return arithmetic.weighted_sum(list(zip(signs, terms, strict=True)))

    return combine(values, total)


def operate(operator: str, left: Value, right: Value) -> Value:
    if operator == "^" and type(left) is Scaled and isinstance(right, int) and right >= 0:
        check_places(left.places * right)
        power: Value = 1
        for _ in range(right):
            power = operate("*", power, left)
        return power
    if operator != "*":
        advice = "round it first, with `floor`, `ceil` or `round`"
        if operator in ("div", "quot"):
            advice = "to divide by 4, multiply by 0.25"
        elif operator == "^" and type(left) is Scaled:
            advice = "a decimal's exponent must be a constant integer of 0 or more"
        raise ClpError(f"`{operator}` takes integers, and found a decimal; {advice}")
    guards: list[Truth] = []
    factors = [value if type(value) is Scaled else Scaled(value, 0) for value in (left, right)]
    a, b = (as_integer(factor.numerator, guards) for factor in factors)
    check_places(places := factors[0].places + factors[1].places)
    if isinstance(a, int) and isinstance(b, int):
        return with_places(a * b, places)
    for factor in factors:
        if factor.places and isinstance(factor.numerator, int) and abs(factor.numerator) > LARGEST:
            raise ClpError(refusal_of(factor))
    return with_places(defined_where(arithmetic.operation("*", a, b), guards), places)


def _half_away_from_zero(number: "Fraction") -> int:
    size = floor((2 * abs(number) + 1) / 2)
    return size if number >= 0 else -size


ROUNDINGS: dict[str, Callable[["Fraction"], int]] = {
    "floor": floor,
    "ceil": ceil,
    "round": _half_away_from_zero,
}


def rounded(name: str, value: Value) -> int:
    from fractions import Fraction

    numerator, places = value if type(value) is Scaled else (value, 0)
    if is_collection(value):
        raise ClpError(f"expected a number, found {describe(value)}")
    if not isinstance(numerator, int):
        raise ClpError(
            f"`{name}` takes a constant, and this depends on a variable; scale it to an integer "
            "and use `div`, as in `(15 * x) div 10`"
        )
    return arithmetic.exact(ROUNDINGS[name](Fraction(numerator, 10**places)))
