"""The violations of `alldifferent`, `table` and `circuit`."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.kernel.gates import Gate, worst
from cython.cimports.clpgenet.kernel.intmap import IntMap
from cython.cimports.clpgenet.kernel.layout import Flag, Int, Ints
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail


@cython.cclass
class AllDifferentGate(Gate):
    """How many operands repeat an earlier one's value."""

    counts: IntMap

    def __init__(self) -> None:
        self.low, self.high = 0, worst()

    def start(self) -> None:
        self.counts = IntMap(self.arity)
        for slot in range(self.arity):
            self.counts.put(self.value_of(slot), self.counts.get(self.value_of(slot)) + 1)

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


@cython.cclass
class TableGate(Gate):
    """In how many places the operands differ from the nearest row."""

    trail: Trail
    row_count: Int
    cells: Ints  # column by column
    next_alike: Ints  # for each cell, the next row with that value in that column, from 1
    first_rows: IntMap  # the head of such a chain, by `_key`
    mismatches: Ints
    rows_at: Ints  # how many rows have each number of mismatches

    def __init__(self, trail: Trail, rows: Sequence[tuple[int, ...]]) -> None:
        self.trail = trail
        self.row_count = len(rows)
        self.cells = trail.copy([cell for column in zip(*rows, strict=True) for cell in column])

    def start(self) -> None:
        cells = self.row_count * self.arity
        self.next_alike = cython.cast(Ints, self.trail.allocate(cells, cython.sizeof(Int)))
        self.mismatches = self.trail.copy([self.arity] * self.row_count)
        self.rows_at = self.trail.copy([0] * self.arity + [self.row_count])
        self.first_rows = IntMap(self.arity)
        for slot in range(self.arity):
            for cell in range(slot * self.row_count, (slot + 1) * self.row_count):
                key = self._key(slot, self.cells[cell])
                self.first_rows.reserve(self.first_rows.size + 1)
                self.next_alike[cell] = self.first_rows.get(key)
                self.first_rows.put(key, cell + 1)
            self._adjust(slot, self.value_of(slot), -1)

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
            self.trail.work += 4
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
            self.trail.work += 4
            for slot in range(self.arity):
                bounds = self.bounds_of(slot)
                if not bounds.low <= self.cells[slot * self.row_count + row] <= bounds.high:
                    break
            else:
                return Interval(0, worst())
        return Interval(1, worst())


@cython.cclass
class CircuitGate(Gate):
    """The nodes that nothing leads to, and the pieces of the graph beyond the first."""

    trail: Trail
    first: Int
    reached: Ints
    walk_of: Ints

    def __init__(self, trail: Trail, first: Int) -> None:
        self.trail, self.first = trail, first
        self.low, self.high = 0, worst()

    def start(self) -> None:
        self.reached = self.trail.copy([0] * self.arity)
        self.walk_of = self.trail.copy([0] * self.arity)

    @cython.cfunc
    @cython.nogil
    def _successor(self, node: Int) -> Int:
        value = self.value_of(node)
        return value - self.first if self.first <= value < self.first + self.arity else -1

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        self.trail.work += 8 * self.arity
        for node in range(self.arity):
            self.reached[node], self.walk_of[node] = False, -1
        unreached, pieces = self.arity, 0
        for start in range(self.arity):
            node = start
            while node >= 0 and self.walk_of[node] < 0:
                self.walk_of[node] = start
                node = self._successor(node)
                if node >= 0 and not self.reached[node]:
                    self.reached[node] = True
                    unreached -= 1
            if self.walk_of[start] == start and (node < 0 or self.walk_of[node] == start):
                pieces += 1
        return unreached + pieces - 1
