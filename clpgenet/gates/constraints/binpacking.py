"""The violation of `binpacking`."""

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates, bounds_of, worst
from cython.cimports.clpgenet.gates.constraints.indices import (
    distance_to_places,
    names_none,
    place_of,
)
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints

from clpgenet.model.constraints.binpacking import BinPacking


@cython.no_gc
@cython.final
@cython.cclass
class BinPackingGate(Gate):
    """How far each bin's contents are from its load, and each item from a bin.

    Contents beyond the load's declared range count far more. Otherwise an item would never leave a
    bin that is too full, since that upsets the load of the bin that it enters.
    """

    first: Int
    items: Int
    bins: Int
    sizes: Ints
    contents: Ints
    lowest: Ints
    highest: Ints
    emphasis: Int
    costs: Ints
    violation: Int
    # For `bound`, and trailed:
    least_contents: Ints  # the items that are fixed there, and all of negative size
    spare: Int  # the sum of the loads' high bounds, less that of the sizes
    unclaimed: Int  # the sum of the sizes, less that of the loads' low bounds
    refuted: Int

    def __init__(self, gates: Gates, constraint: BinPacking, /) -> None:
        arena, sizes = gates.arena, constraint.sizes
        loads = constraint.operands[len(sizes) :]
        self.first, self.items, self.bins = constraint.first, len(sizes), len(loads)
        self.sizes = arena.copy(sizes)
        self.contents, self.costs = arena.zeros(self.bins), arena.zeros(self.bins)
        self.lowest = arena.copy([load.low for load in loads])
        self.highest = arena.copy([load.high for load in loads])
        magnitudes = [1, *map(abs, sizes)]
        self.emphasis = max(1, min(2 * max(magnitudes) + 1, worst() // sum(magnitudes)))
        self.least_contents = arena.copy([sum([min(size, 0) for size in sizes])] * len(loads))
        self.spare, self.unclaimed = -sum(sizes), sum(sizes)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for item in range(self.items):
            self._shift(item, self.operands[item].value, 1)
            bounds = bounds_of(self.operands[item])
            self.refuted |= names_none(bounds, self.first, self.bins)
            bin = place_of(bounds.low, self.first, self.bins)
            if bin >= 0 and bounds.low == bounds.high:
                self.least_contents[bin] += max(self.sizes[item], 0)
        for bin in range(self.bins):
            self._price(bin)
            load = self.operands[self.items + bin]
            self.spare += load.high
            self.unclaimed -= load.low
            self.refuted |= self.least_contents[bin] > load.high

    @cython.cfunc
    @cython.nogil
    def _price(self, bin: Int) -> cython.void:
        contents, load = self.contents[bin], self.operands[self.items + bin].value
        beyond = min(max(self.lowest[bin] - contents, contents - self.highest[bin], 0), worst())
        cost = min(max(contents - load, load - contents) + self.emphasis * beyond, worst())
        self.violation += cost - self.costs[bin]
        self.costs[bin] = cost

    @cython.cfunc
    @cython.nogil
    def _shift(self, item: Int, value: Int, sign: Int) -> cython.void:
        """Put an item in (1), or take it out (-1)."""
        bin, size = place_of(value, self.first, self.bins), self.sizes[item]
        if bin >= 0:
            self.contents[bin] += sign * size
            self._price(bin)
        else:
            # Being in no bin must cost more than overfilling one.
            unpacked = (self.emphasis + 2) * min(max(size, -size), worst())
            distance = distance_to_places(value, self.first, self.bins, worst())
            self.violation += sign * min(unpacked + distance, worst())

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        if slot < self.items:
            self._shift(slot, old, -1)
            self._shift(slot, new, 1)
        else:
            self._price(slot - self.items)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return min(self.violation, worst())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        bin = slot - self.items
        if bin >= 0:
            trail.store(cython.address(self.spare), self.spare + new.high - old.high)
            trail.store(cython.address(self.unclaimed), self.unclaimed + old.low - new.low)
        elif names_none(new, self.first, self.bins):
            trail.store(cython.address(self.refuted), True)
        elif new.low == new.high:
            bin = new.low - self.first
            least = self.least_contents + bin
            trail.store(least, least[0] + max(self.sizes[slot], 0))
        if bin >= 0 and self.least_contents[bin] > self.operands[self.items + bin].high:
            trail.store(cython.address(self.refuted), True)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.refuted or self.spare < 0 or self.unclaimed < 0, worst())

    @cython.cfunc
    @cython.nogil
    def escape(self, slot: Int, direction: Int) -> Int:
        if slot < self.items:
            return 0
        return max(direction * (self.contents[slot - self.items] - self.operands[slot].value), 0)


GATE = BinPackingGate
