"""The violations of `alldifferent`, `table` and `circuit`."""

import cython
from cython.cimports.clpgenet.gates.base import (
    Gate,
    Gates,
    bounds_of,
    worst,
)
from cython.cimports.clpgenet.kernel.intmap import IntMap
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints
from cython.cimports.clpgenet.kernel.work import Work

from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.circuit import Circuit
from clpgenet.model.constraints.table import Table


@cython.no_gc
@cython.final
@cython.cclass
class AllDifferentGate(Gate):
    """How many operands repeat an earlier one's value."""

    counts: IntMap

    def __init__(self, gates: Gates, constraint: AllDifferent, /) -> None:
        self.counts = IntMap(len(constraint.operands))
        self.output.high = worst()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for slot in range(self.arity):
            self.counts.put(
                self.operands[slot].value, self.counts.get(self.operands[slot].value) + 1
            )

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self.counts.put(old, self.counts.get(old) - 1)
        self.counts.put(new, self.counts.get(new) + 1)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.arity - self.counts.size


@cython.no_gc
@cython.final
@cython.cclass
class TableGate(Gate):
    """In how many places the operands differ from the nearest row."""

    work: Work
    row_count: Int
    cells: Ints  # column by column
    next_alike: Ints  # for each cell, the next row with that value in that column, from 1
    first_rows: IntMap  # the head of such a chain, by `_key`
    mismatches: Ints
    rows_at: Ints  # how many rows have each number of mismatches

    def __init__(self, gates: Gates, constraint: Table, /) -> None:
        rows = sorted(constraint.rows)
        arity: Int = len(constraint.operands)
        self.work, self.row_count = gates.work, len(rows)
        self.cells = gates.arena.zeros(self.row_count * arity)
        self.next_alike = gates.arena.zeros(self.row_count * arity)
        self.mismatches = gates.arena.zeros(self.row_count)
        self.rows_at = gates.arena.zeros(arity + 1)
        self.rows_at[arity] = self.row_count
        for row in range(self.row_count):
            self.mismatches[row] = arity
            for slot in range(arity):
                self.cells[slot * self.row_count + row] = rows[row][slot]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        self.first_rows = IntMap(self.arity)
        for slot in range(self.arity):
            for cell in range(slot * self.row_count, (slot + 1) * self.row_count):
                key = self._key(slot, self.cells[cell])
                self.first_rows.reserve(self.first_rows.size + 1)
                self.next_alike[cell] = self.first_rows.get(key)
                self.first_rows.put(key, cell + 1)
            self._adjust(slot, self.operands[slot].value, -1)

    @cython.cfunc
    @cython.nogil
    def _key(self, slot: Int, value: Int) -> Int:
        """Huge values may share a key, so a chain's cells are checked as it is followed."""
        return value * self.arity + slot

    @cython.cfunc
    @cython.nogil
    def _adjust(self, slot: Int, value: Int, change: Int) -> cython.void:
        cell = self.first_rows.get(self._key(slot, value)) - 1
        while cell >= 0:
            row = cell - slot * self.row_count
            if 0 <= row < self.row_count and self.cells[cell] == value:
                self.rows_at[self.mismatches[row]] -= 1
                self.mismatches[row] += change
                self.rows_at[self.mismatches[row]] += 1
            self.work.done += 4
            cell = self.next_alike[cell] - 1

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self._adjust(slot, old, 1)
        self._adjust(slot, new, -1)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        distance: Int = 0
        while distance < self.arity and self.rows_at[distance] == 0:
            distance += 1
        return distance

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        for row in range(self.row_count):
            self.work.done += 4
            for slot in range(self.arity):
                bounds = bounds_of(self.operands[slot])
                if not bounds.low <= self.cells[slot * self.row_count + row] <= bounds.high:
                    break
            else:
                return Interval(0, worst())
        return Interval(1, worst())


@cython.no_gc
@cython.final
@cython.cclass
class CircuitGate(Gate):
    """The nodes that nothing leads to, and the pieces of the graph beyond the first."""

    work: Work
    first: Int
    arrivals: Ints
    walk_of: Ints

    def __init__(self, gates: Gates, constraint: Circuit, /) -> None:
        self.work, self.first = gates.work, constraint.first
        self.arrivals = gates.arena.zeros(len(constraint.operands))
        self.walk_of = gates.arena.zeros(len(constraint.operands))
        self.output.high = worst()

    @cython.cfunc
    @cython.nogil
    def _successor(self, node: Int) -> Int:
        value = self.operands[node].value
        return value - self.first if self.first <= value < self.first + self.arity else -1

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        self.work.done += 8 * self.arity
        for node in range(self.arity):
            self.arrivals[node], self.walk_of[node] = 0, -1
        unreached, pieces = self.arity, 0
        for start in range(self.arity):
            node = start
            while node >= 0 and self.walk_of[node] < 0:
                self.walk_of[node] = start
                node = self._successor(node)
                if node >= 0:
                    unreached -= 1 if self.arrivals[node] == 0 else 0
                    self.arrivals[node] += 1
            if self.walk_of[start] == start and (node < 0 or self.walk_of[node] == start):
                pieces += 1
        return unreached + pieces - 1
