"""A table too large to be clauses: it scans its rows, and needs no literal for any of them."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    as_literal,
    as_view,
    at_least,
    at_most,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    Cause,
    high_of,
    is_false,
    low_before,
    low_of,
    was_true,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    MODERATE,
    Agenda,
    Propagator,
    because,
    infer,
    wake,
)
from cython.cimports.clpgenet.checkers.complete.propagators.table import (
    CellsRecord,
    Column,
    ColumnPointer,
    append_column,
    first_from,
    value_in,
)
from cython.cimports.clpgenet.kernel.arena import Arena, zero_smalls
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Small
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memset

# What was inferred of a column, in place of the position that was removed.
_LOWER = cython.declare(Small, -1)
_UPPER = cython.declare(Small, -2)


class Cells:
    """Many tables may share these. Their values must be moderate."""

    def __init__(self, by_row: tuple[int, ...]) -> None:
        values = sorted(set(by_row))
        position_of = {value: position for position, value in enumerate(values)}
        arena, height, count = Arena(), len(by_row), len(values)
        positions, rows = zero_smalls(arena, height), zero_smalls(arena, height)
        starts = zero_smalls(arena, count + 1)
        for row in range(height):
            positions[row] = position_of[by_row[row]]
            starts[positions[row]] += 1
        for position in range(count):
            starts[position + 1] += starts[position]
        for row in reversed(range(height)):
            starts[positions[row]] -= 1
            rows[starts[positions[row]]] = row
        self.record = CellsRecord(arena.copy(values), positions, rows, starts, count)
        self.arena, self.by_row = arena, by_row


class Table(Propagator):
    """Some row is live: each of its cells is a value that the column's view can still take.

    A row that supported a value is tried first the next time, so there is nothing to undo. When
    one has died, the column with the fewest rows left is scanned. A mark is on a value that has no
    support yet, or whose absence is in the reason.
    """

    def __init__(self, agenda: Agenda, condition: tuple[int, int]) -> None:
        self.held: list[Cells] = []
        self.has_long_reasons = True
        self.start(MODERATE, as_literal(condition))

    def __dealloc__(self) -> None:
        free(self.columns.items)

    def add(
        self, view: tuple[int, int], cells: Cells, literals: Sequence[tuple[int, int]] | None
    ) -> None:
        """A column. With a literal for each of its values, in rising order, it loses any of them;
        without, just those at its ends."""
        if self.agenda.auditor is not None:
            self.agenda.auditor.extended(self, (view, cells, literals))
        x = cython.declare(Column)
        memset(cython.address(x), 0, cython.sizeof(Column))
        x.cells, x.view = cells.record, as_view(view)
        x.supports = zero_smalls(self.agenda.arena, len(literals) if literals else 2)
        if literals:
            x.literals = self.agenda.copy_literals(literals)
            x.marks = zero_smalls(self.agenda.arena, x.cells.count)
            for position in range(x.cells.count):
                x.supports[position] = x.cells.rows[x.cells.starts[position]]
                self.subscribe(x.literals[position].side ^ 1, 0)
        else:
            self.subscribe_bounds(x.view.side, 0)
        self.held.append(cells)
        append_column(self.columns, x)
        wake(self)

    def propagate(self) -> Flag:
        for number in range(self.columns.size):
            x = self.columns.items + number
            x.low, x.high = low_of(self.state, x.view), high_of(self.state, x.view)
        self.unsupported, shortest = 0, self.columns.items
        fewest: Int = INFINITY
        for number in range(self.columns.size):
            rows = self.doubt_supports(self.columns.items + number)
            if rows < fewest:
                fewest, shortest = rows, self.columns.items + number
        if self.unsupported > 0:
            self.seek_supports(shortest)
        for number in range(self.columns.size if self.unsupported > 0 else 0):
            if not self.remove_unsupported(number):
                return False
        return True

    def is_live(self, row: Small) -> Flag:
        for number in range(self.columns.size):
            x = self.columns.items + number
            self.state.work += 1
            if x.literals == cython.NULL:
                if not x.low <= value_in(x, row) <= x.high:
                    return False
            elif is_false(self.state, x.literals[x.cells.positions[row]]):
                return False
        return True

    def doubt_supports(self, x: ColumnPointer) -> Int:
        """Count the values that need a new support. Returns how many rows the column has left."""
        starts = x.cells.starts
        if x.literals == cython.NULL:
            has_low: Flag = value_in(x, x.supports[0]) == x.low and self.is_live(x.supports[0])
            has_high: Flag = value_in(x, x.supports[1]) == x.high and self.is_live(x.supports[1])
            x.least, x.most = x.low if has_low else x.high + 1, x.high if has_high else x.low - 1
            self.unsupported += 2 - has_low - has_high
            return starts[first_from(x.cells, x.high + 1)] - starts[first_from(x.cells, x.low)]
        rows: Int = 0
        self.state.work += x.cells.count
        for position in range(x.cells.count):
            x.marks[position] = False
            if not is_false(self.state, x.literals[position]):
                rows += starts[position + 1] - starts[position]
                x.marks[position] = not self.is_live(x.supports[position])
                self.unsupported += x.marks[position]
        return rows

    def seek_supports(self, x: ColumnPointer) -> cython.void:
        first, stop = 0, x.cells.count
        if x.literals == cython.NULL:
            first, stop = first_from(x.cells, x.low), first_from(x.cells, x.high + 1)
        for position in range(first, stop):
            if x.literals != cython.NULL and is_false(self.state, x.literals[position]):
                continue
            for place in range(x.cells.starts[position], x.cells.starts[position + 1]):
                if self.is_live(x.cells.rows[place]):
                    self.support_with(x.cells.rows[place])
                    if self.unsupported == 0:
                        return

    def support_with(self, row: Small) -> cython.void:
        self.state.work += self.columns.size
        for number in range(self.columns.size):
            x = self.columns.items + number
            position = x.cells.positions[row]
            if x.literals != cython.NULL:
                self.unsupported -= x.marks[position]
                x.marks[position], x.supports[position] = False, row
                continue
            value = x.cells.values[position]
            if value < x.least:
                x.least, x.supports[0] = value, row
                self.unsupported -= value == x.low
            if value > x.most:
                x.most, x.supports[1] = value, row
                self.unsupported -= value == x.high

    def remove_unsupported(self, number: Small) -> Flag:
        x = self.columns.items + number
        if x.literals == cython.NULL:
            return infer(self, at_least(x.view, x.least), number, _LOWER) and infer(
                self, at_most(x.view, x.most), number, _UPPER
            )
        for position in range(x.cells.count):
            if x.marks[position] and not infer(
                self, negation(x.literals[position]), number, position
            ):
                return False
        return True

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        for number in range(self.columns.size):
            x = self.columns.items + number
            x.low = x.view.offset + low_before(self.state, x.view.side, moment)
            x.high = x.view.offset - low_before(self.state, x.view.side ^ 1, moment)
            x.least, x.most, x.chosen = -INFINITY, INFINITY, -1
            if x.literals != cython.NULL:
                memset(x.marks, 0, x.cells.count * cython.sizeof(Small))
                position = min(first_from(x.cells, x.low), x.cells.count - 1)
                x.chosen = position if was_true(self.state, x.literals[position], moment) else -1
        own = self.columns.items + cause.index
        first, stop = cause.detail, cause.detail + 1
        if cause.detail == _LOWER:
            first, stop = 0, first_from(own.cells, literal.bound + own.view.offset)
        elif cause.detail == _UPPER:
            first = first_from(own.cells, own.view.offset - literal.bound + 1)
            stop = own.cells.count
        for place in range(own.cells.starts[first], own.cells.starts[stop]):
            if not self.is_ruled_out(own.cells.rows[place]):
                self.rule_out(own.cells.rows[place], moment)
        for number in range(self.columns.size):
            x = self.columns.items + number
            if x.least != -INFINITY:
                because(self, at_least(x.view, x.least))
            if x.most != INFINITY:
                because(self, at_most(x.view, x.most))
        return self.scope

    def is_ruled_out(self, row: Small) -> Flag:
        """By the reason so far."""
        for number in range(self.columns.size):
            x = self.columns.items + number
            self.state.work += 1
            if x.literals == cython.NULL:
                if not x.least <= value_in(x, row) <= x.most:
                    return True
            elif x.marks[x.cells.positions[row]]:
                return True
        return False

    def rule_out(self, row: Small, moment: Small) -> cython.int:
        """A chosen value is best, since it rules out every row with another."""
        self.state.work += 3 * self.columns.size
        for number in range(self.columns.size):
            x = self.columns.items + number
            if x.chosen >= 0 and x.chosen != x.cells.positions[row]:
                for position in range(x.cells.count):
                    x.marks[position] = position != x.chosen
                return because(self, x.literals[x.chosen])
        for number in range(self.columns.size):
            x = self.columns.items + number
            position, value = x.cells.positions[row], value_in(x, row)
            if x.literals != cython.NULL:
                if was_true(self.state, negation(x.literals[position]), moment):
                    x.marks[position] = True
                    return because(self, negation(x.literals[position]))
            elif value < x.low:
                x.least = value + 1
                return 0
            elif value > x.high:
                x.most = value - 1
                return 0
