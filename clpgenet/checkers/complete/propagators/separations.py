"""Binary relations that forbid a band of differences, as `x != y` and `abs(x - y) > 5` do."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    as_literal,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import is_false, is_true, width_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    QUICK,
    Agenda,
    Propagator,
    because,
    conclude,
    wake,
)
from cython.cimports.clpgenet.checkers.complete.propagators.encoding import (
    literal_at,
    position_from,
    value_at,
    values_for,
    values_of,
)
from cython.cimports.clpgenet.checkers.complete.propagators.separations import Band, append_band
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small, gap_between
from cython.cimports.libc.stdlib import free

_OWN = cython.declare(Small, -2)  # its slot; a band's condition has the band's number


class Separations(Propagator):
    """The bands around one variable. Each is also to be given to the other, reversed.

    Bounds and bands must stay within a quarter of 64 bits.
    """

    def __init__(self, agenda: Agenda, own: Small) -> None:
        self.own = own
        self.subscribe_bounds(own, _OWN)
        self.start(QUICK, always())

    def __dealloc__(self) -> None:
        free(self.bands.items)

    def add(self, other: Small, low: Int, high: Int, condition: tuple[int, int]) -> None:
        """Only in the scope that it was made in."""
        band = Band(as_literal(condition), low, high, other)
        self.subscribe(band.condition.side, self.bands.size)
        append_band(self.bands, band)
        if self.agenda.auditor is not None:
            self.agenda.auditor.extended(self, (other, low, high, condition))
        self.widest = max(self.widest, gap_between(low, high))
        wake(self)

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        if slot != _OWN:
            return self.revise(self.own, self.bands.items[slot])
        is_narrow: Flag = width_of(self.state, self.own) <= self.widest
        if is_narrow or values_of(self.agenda, self.own) == cython.NULL:
            wake(self)
        return True

    def propagate(self) -> Flag:
        self.state.work += 6 * self.bands.size
        has_no_holes: Flag = values_of(self.agenda, self.own) == cython.NULL
        for index in range(self.bands.size):
            band = self.bands.items[index]
            if not self.revise(self.own, band):
                return False
            # A bound may have moved onto a value that could not be removed from the middle.
            reverse = Band(band.condition, -band.high, -band.low, self.own)
            if has_no_holes and not self.revise(band.other, reverse):
                return False
        return True

    def revise(self, x: Small, band: Band) -> Flag:
        """Remove the values of the band's other variable that no value of x goes with."""
        lows, y = self.state.lows.items, band.other
        low, high = lows[y], -lows[y ^ 1]
        first, last = max(band.low - lows[x ^ 1], low), min(band.high + lows[x], high)
        if first > last:
            return True
        if not is_true(self.state, band.condition):
            is_hopeless: Flag = first == low and last == high
            if not is_hopeless or is_false(self.state, band.condition):
                return True
            start = self.state.reasons.size
            self.because_within(x, last - band.high, first - band.low)
            self.because_within(y, first, last)
            return conclude(self, negation(band.condition), start)
        values = values_for(self, y)
        if values == cython.NULL:
            if first == low:
                return self.exclude(x, band, first, last, Literal(last + 1, y))
            return last < high or self.exclude(x, band, first, last, Literal(1 - first, y ^ 1))
        for position in range(position_from(values, first), values.count):
            value, removal = value_at(values, position), negation(literal_at(values, position))
            if value > last:
                break
            if not (is_true(self.state, removal) or self.exclude(x, band, value, value, removal)):
                return False
        return True

    def exclude(self, x: Small, band: Band, first: Int, last: Int, literal: Literal) -> Flag:
        """Infer a literal that rules out `first..last`."""
        start = self.state.reasons.size
        if band.condition.side >= 2:
            because(self, band.condition)
        self.because_within(x, last - band.high, first - band.low)
        if literal.side == band.other:
            because(self, Literal(first, band.other))
        elif literal.side == band.other ^ 1:
            because(self, Literal(-last, band.other ^ 1))
        return conclude(self, literal, start)

    def because_within(self, side: Small, low: Int, high: Int) -> cython.int:
        values = values_for(self, side) if low == high else cython.NULL
        if values != cython.NULL:
            position = position_from(values, low)
            is_value: Flag = position < values.count and value_at(values, position) == low
            if is_value and is_true(self.state, literal_at(values, position)):
                return because(self, literal_at(values, position))
        because(self, Literal(low, side))
        because(self, Literal(-high, side ^ 1))
