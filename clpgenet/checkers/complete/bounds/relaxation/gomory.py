"""Gomory's mixed-integer cuts, in exact arithmetic.

Floating point only proposes a multiplier for each row, and the bound to measure each variable from.
The cut is true whatever those are.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from clpgenet.checkers.complete.bounds.relaxation.integer_sums import Inequality
from clpgenet.checkers.complete.bounds.relaxation.rows import Row, Rows
from clpgenet.model.intset import INFINITY

_ONE = 2**48  # as a multiplier
_LEAST_FRACTION = _ONE // 100  # nearer to a whole number, the cut's weights are too uneven
_WEIGHT_BITS = 16
_LEAST_DISTANCE = 1e-4  # from the point to the cut
_MOST_TERMS_IN_A_CUT, _MOST_TERMS_IN_A_ROUND = 25, 250  # denser cuts cost more than they gave
# Cuts slow each later solve. So rounds go on only while a few together close this much of the gap,
# and their cuts stay only if all together have closed this much.
_FEW_ROUNDS, _LEAST_PROGRESS, _LEAST_GAIN = 3, 0.05, 0.25
_MOST_ROUNDS = 20


class Rounds:
    """Judges the rounds of cuts by the gap between the relaxation's value and the best cost."""

    def __init__(self) -> None:
        self.is_over = False
        self._values: list[float] = []

    def goes_on(self, value: float, best: int) -> bool:
        self._values.append(value)
        if len(self._values) <= _FEW_ROUNDS:
            return True
        before = self._values[-1 - _FEW_ROUNDS]
        is_rising = value - before >= _LEAST_PROGRESS * (best - before)
        return is_rising and len(self._values) <= _MOST_ROUNDS

    def has_paid(self, best: int) -> bool:
        return self._values[-1] - self._values[0] >= _LEAST_GAIN * (best - self._values[0])


def sparsest(cuts: Iterable[Row]) -> list[Row]:
    """As many as one round may add."""
    chosen, room = [], _MOST_TERMS_IN_A_ROUND
    for cut in sorted(dict.fromkeys(cuts), key=lambda cut: len(cut.terms)):
        room -= len(cut.terms)
        if room >= 0 and len(cut.terms) <= _MOST_TERMS_IN_A_CUT:
            chosen.append(cut)
    return chosen


def gomory_cut(
    multiplied: Iterable[tuple[float, Row]], rows: Rows, point: Mapping[int, float]
) -> Row | None:
    """One that the point breaks, if these multiples of the rows give one."""

    def is_low(side: int) -> bool:
        return 2 * point[side] <= sum(rows.bounds((side, 0)))

    # A distance is `sign * (terms - end)`: a whole number, and not negative. The rows add up to
    # `sum(weight * distance) = total`.
    distances, total = [], 0
    weights = defaultdict[int, int](int)
    for multiplier, row in multiplied:
        factor = round(multiplier * _ONE)
        for weight, side in row.terms:
            weights[side] += factor * weight
        value = sum(weight * point[side] for weight, side in row.terms)
        is_lower = row.upper == INFINITY or (
            row.lower != -INFINITY and 2 * value <= row.lower + row.upper
        )
        sign, end = (1, row.lower) if is_lower else (-1, row.upper)
        total += factor * end
        if row.lower < row.upper:
            distances.append((-factor * sign, sign, row.terms, end))
    for side, weight in weights.items():
        sign = 1 if is_low(side) else -1
        end = rows.bounds((side, 0))[sign < 0]
        total -= weight * end
        distances.append((weight * sign, sign, ((1, side),), end))

    fraction = total % _ONE
    if not _LEAST_FRACTION < fraction < _ONE - _LEAST_FRACTION:
        return None
    # The distances' fractional parts must make up that fraction, or what it lacks.
    weights, limit = defaultdict[int, int](int), -fraction * (_ONE - fraction)
    for weight, sign, terms, end in distances:
        share = sign * min(weight % _ONE * (_ONE - fraction), -weight % _ONE * fraction)
        limit -= share * end
        for own, side in terms:
            weights[side] -= share * own
    divisor = max(max(map(abs, weights.values()), default=0) >> _WEIGHT_BITS, 1)
    cut = Inequality(weights, limit).divided(divisor, rows, is_low)
    excess = sum(weight * point[side] for side, weight in cut.weights.items()) - cut.limit
    if excess <= _LEAST_DISTANCE * sum(weight**2 for weight in cut.weights.values()) ** 0.5:
        return None
    return rows.sum_row([(w, (side, 0)) for side, w in cut.weights.items()], -INFINITY, cut.limit)
