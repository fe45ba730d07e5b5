"""Sums of rows in integers of any size, and their rounding to ones that the engine can hold."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from clpgenet.checkers.complete.bounds.relaxation.rows import Row, Rows
from clpgenet.model.intset import INFINITY

_SCALE = 2**100  # of the multipliers
_ROOM = 2**62 - 1
_NOISE_BITS = 24  # a weight this near to a whole number was meant to be it


class Inequality(NamedTuple):
    """`sum(weight * side) <= limit`, with the weights by side."""

    weights: dict[int, int]
    limit: int

    def magnitude(self, rows: Rows) -> int:
        return sum(abs(w) * max(1, *map(abs, rows.bounds((x, 0)))) for x, w in self.weights.items())

    def divided(self, divisor: int, rows: Rows, is_low: Callable[[int], bool]) -> "Inequality":
        """Chvátal and Gomory's rounding. It is true whichever bound a side is measured from, and
        loses nothing where the side is at that bound: its lower one, if it `is_low`."""
        rounded, slack, offset = {}, self.limit, 0
        for side, weight in self.weights.items():
            sign = 1 if is_low(side) else -1
            if -sign * weight % divisor < divisor >> _NOISE_BITS:
                sign = -sign
            end = rows.bounds((side, 0))[sign < 0]
            slack -= weight * end
            if own := sign * (sign * weight // divisor):
                rounded[side] = own
                offset += own * end
        return Inequality(rounded, slack // divisor + offset)


class Combination(NamedTuple):
    """The rows, each times its factor, added up and then divided."""

    factors: list[int]
    divisor: int
    result: Inequality


def combination(
    multipliers: Sequence[float], added: Sequence[Row], rows: Rows
) -> Combination | None:
    """As `ExactRows.combine`, for rows so large that 64 bits would not do. None if it says nothing,
    or cannot be made to fit them."""
    factors = [round(Fraction(own) * _SCALE) if own else 0 for own in multipliers]
    weights, limit = defaultdict[int, int](int), 0
    for factor, row in zip(factors, added, strict=True):
        end = row.lower if factor > 0 else row.upper
        if factor and abs(end) != INFINITY:
            limit -= factor * end
            for weight, side in row.terms:
                weights[side] -= factor * weight
    total = Inequality(weights, limit)
    divisor = 1 << (total.magnitude(rows) // _ROOM).bit_length()
    total = total.divided(divisor, rows, lambda side: weights[side] > 0)
    if max(total.magnitude(rows), total.limit) >= _ROOM:
        return None
    return Combination(factors, divisor, total._replace(limit=max(total.limit, -_ROOM)))
