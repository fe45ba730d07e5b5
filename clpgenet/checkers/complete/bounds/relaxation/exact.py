"""The relaxation's rows in integers, and what follows from adding them up.

Floating point only proposes a multiplier for each row. Those are rounded, and the rows are added
exactly, so the sum is a true inequality whatever the multipliers were.
"""

from collections.abc import Callable, Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.bounds.relaxation.exact import (
    Column,
    Columns,
    Entry,
    Row,
    append_entry,
    append_row,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, never
from cython.cimports.clpgenet.checkers.complete.core.state import width_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    Agenda,
    Propagator,
    because,
    conclude,
    stored_since,
)
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real, Small, Word
from cython.cimports.libc.math import fabs, isfinite, llround
from cython.cimports.libc.stdlib import free

_ROOM = cython.declare(Int, 1 << 60)  # for the magnitude of a combination
_FINEST_SCALE = cython.declare(Real, 1 << 40)
_TOLERANCE = cython.declare(Real, 1e-6)


class ExactRows(Propagator):
    """It never joins the queue: the search consults it, in runs that the relaxation guides.

    The latest combination is `sum(coefficient * column) <= limit`.
    """

    def __init__(self, agenda: Agenda, sides: Sequence[int]) -> None:
        self.count, self.has_point, self.is_refuted = len(sides), False, False
        self.columns = cython.cast(
            Columns, agenda.arena.allocate(self.count, cython.sizeof(Column))
        )
        for index in range(self.count):
            self.columns[index] = Column(0, 1, 0, 0, sides[index])

    def __dealloc__(self) -> None:
        free(self.rows.items)
        free(self.entries.items)

    def solve_with(self, solve: Callable[[], object] | None) -> None:
        """`solve` is to call `tighten` and `set_point`, if it can."""
        self.solve = solve

    def withdraw(self) -> cython.void:
        self.solve = None

    def add(self, terms: Sequence[tuple[int, int]], lower: Int, upper: Int, magnitude: Int) -> None:
        """The terms are columns and their coefficients."""
        first = self.entries.size
        for column, coefficient in terms:
            append_entry(self.entries, Entry(coefficient, column))
        append_row(self.rows, Row(lower, upper, magnitude, first, self.entries.size))
        if self.agenda.auditor is not None:
            sides = [(weight, self.columns[column].side) for column, weight in terms]
            self.agenda.auditor.extended(self, (sides, lower, upper))

    def changed_bounds(self) -> tuple[list[int], list[int], list[int]]:
        """The columns whose bounds have changed since this was last asked, and those bounds."""
        changed, lows, highs = [], [], []
        for index in range(self.count):
            column = self.columns + index
            low, high = self.state.lows.items[column.side], -self.state.lows.items[column.side ^ 1]
            if low != column.low or high != column.high:
                column.low, column.high = low, high
                changed.append(index)
                lows.append(low)
                highs.append(high)
        return changed, lows, highs

    def set_point(self, values: Sequence[float]) -> None:
        for index in range(self.count):
            self.columns[index].value = values[index]
        self.has_point = True

    def combine(self, multipliers: Sequence[float]) -> bool:
        """Add up the rows: a positive multiplier takes a row's lower end, and a negative its upper.
        False if the multipliers are of no use."""
        size: Real = 0
        multiplier: Real
        if len(multipliers) != self.rows.size:
            return False
        for index in range(self.rows.size):
            multiplier = multipliers[index]
            size += fabs(multiplier) * self.rows.items[index].magnitude
        if not (isfinite(size) and size > 0):
            return False
        scale: Real = min(_ROOM / 2 / size, _FINEST_SCALE)
        room = _ROOM
        self.limit, self.negligible = 0, llround(scale * _TOLERANCE)
        for index in range(self.count):
            self.columns[index].coefficient = 0
        for index in range(self.rows.size):
            row, multiplier = self.rows.items + index, multipliers[index]
            weight: Int = llround(multiplier * scale)
            end = row.lower if weight > 0 else row.upper
            size_of_weight = max(weight, -weight)
            if weight == 0 or max(end, -end) == INFINITY or size_of_weight > room // row.magnitude:
                continue
            room -= size_of_weight * row.magnitude
            self.limit -= weight * end
            for place in range(row.first_entry, row.end_entry):
                entry = self.entries.items[place]
                self.columns[entry.column].coefficient -= weight * entry.coefficient
        if self.agenda.auditor is not None:
            self.agenda.auditor.combined(self, multipliers, scale, *self.combination())
        return True

    def adopt(
        self, terms: Sequence[tuple[int, int]], limit: Int, factors: Sequence[int], divisor: int
    ) -> None:
        """A combination that was made in larger integers, and divided. The terms are columns and
        coefficients, and neither their magnitude nor the limit's may reach 2^62."""
        self.limit, self.negligible = limit, 0
        for index in range(self.count):
            self.columns[index].coefficient = 0
        for column, coefficient in terms:
            self.columns[column].coefficient = coefficient
        if self.agenda.auditor is not None:
            self.agenda.auditor.rounded(self, factors, divisor, *self.combination())

    def combination(self) -> tuple[list[tuple[int, int]], int]:
        """Its terms, each a coefficient and a side, and its limit."""
        columns = self.columns
        return [
            (columns[index].coefficient, columns[index].side)
            for index in range(self.count)
            if columns[index].coefficient != 0
        ], self.limit

    def tighten(self) -> bool:
        """Tighten the bounds by the latest combination. False on a conflict."""
        slack, start = self.limit, self.state.reasons.size
        for index in range(self.count):
            column = self.columns + index
            weight = max(column.coefficient, -column.coefficient)
            slack -= weight * self.counted_low(column.side ^ (column.coefficient < 0), weight)
        if slack < 0:
            self.give_reason(-slack - 1)
            self.is_refuted = not conclude(self, never(), start)
            return False
        self.give_reason(0)
        cause, events = stored_since(self, start), self.state.events.size
        for index in range(self.count):
            column = self.columns + index
            weight = max(column.coefficient, -column.coefficient)
            side: Small = column.side ^ (column.coefficient < 0)
            if weight > 0 and cython.cast(Word, slack // weight) < width_of(self.state, side):
                self.state.enforce(
                    Literal(-self.state.lows.items[side] - slack // weight, side ^ 1), cause
                )
        if self.state.events.size == events:
            self.state.reasons.size = start
        return True

    def counted_low(self, side: Small, weight: Int) -> Int:
        """A rise that only rounding has given any weight is left out, to keep reasons short."""
        low, root_low = self.state.lows.items[side], self.state.sides.items[side].root_low
        return root_low if weight == 0 or weight * (low - root_low) <= self.negligible else low

    def give_reason(self, spare: Int) -> cython.int:
        for index in range(self.count):
            column = self.columns + index
            weight = max(column.coefficient, -column.coefficient)
            side: Small = column.side ^ (column.coefficient < 0)
            if weight == 0 or self.state.sides.items[side].latest < 0:
                continue
            low = self.counted_low(side, weight)
            fall = min(low - self.state.sides.items[side].root_low, spare // weight)
            spare -= fall * weight
            because(self, Literal(low - fall, side))

    def consult(self) -> Flag:
        """Solve again, unless the latest optimum still stands. False on a conflict."""
        self.is_refuted = False
        if self.has_point and self.point_is_inside():
            return True
        self.has_point = False
        with cython.gil:
            if self.solve is not None:
                self.solve()
        return not self.is_refuted

    def point_is_inside(self) -> Flag:
        self.state.work += 2 * self.count
        for index in range(self.count):
            column = self.columns + index
            if column.value < self.state.lows.items[column.side] - _TOLERANCE:
                return False
            if column.value > _TOLERANCE - self.state.lows.items[column.side ^ 1]:
                return False
        return True
