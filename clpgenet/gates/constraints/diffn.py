"""The violation of `diffn`."""

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates, scaled_area, shortfall, worst
from cython.cimports.clpgenet.gates.constraints.diffn import Box, Boxes
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real
from cython.cimports.clpgenet.kernel.work import Work

from clpgenet.model.constraints.diffn import Diffn

_MOST_SLIDES = cython.declare(Int, 32)


@cython.cfunc
@cython.nogil
@cython.inline
def _shared(a: Boxes, b: Boxes, axis: Int) -> Int:
    return min(a.high[axis], b.high[axis]) - max(a.low[axis], b.low[axis])


@cython.cfunc
@cython.nogil
@cython.inline
def _meet(a: Boxes, b: Boxes) -> Flag:
    return min(_shared(a, b, 0), _shared(a, b, 1)) > 0


@cython.no_gc
@cython.final
@cython.cclass
class DiffnGate(Gate):
    """The area that each pair shares, and how far below 0 the sizes are."""

    work: Work
    count: Int
    boxes: Boxes
    scale: Real  # keeps huge areas graded, below the limit on a violation
    most_for_a_pair: Int  # so that their sum cannot overflow
    violation: Int
    last_moved: Int
    last_overlap: Int  # of that rectangle, which is likely to be priced again
    cores: Boxes  # what each covers wherever it goes; trailed
    refuted: Int  # trailed

    def __init__(self, gates: Gates, constraint: Diffn, /) -> None:
        count = self.count = constraint.rectangle_count
        most = [max(operand.high, 0) for operand in constraint.operands[2 * count :]]
        area = sum([most[index] * most[count + index] for index in range(count)])
        self.work, self.scale = gates.work, min(1.0, worst() / (4.0 * area + 1.0))
        self.most_for_a_pair = INFINITY // (self.count * self.count + 1)
        self.boxes = cython.cast(Boxes, gates.arena.allocate(count, cython.sizeof(Box)))
        self.cores = cython.cast(Boxes, gates.arena.allocate(count, cython.sizeof(Box)))
        self.last_moved = -1

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for slot in range(2 * self.count, self.arity):
            self.violation += shortfall(self.operands[slot].value)
            self.refuted |= self.operands[slot].high < 0
        for index in range(self.count):
            self._read_box(index)
            self.violation += self._overlap(index, index)
            self.cores[index] = self._core(index)
            self.refuted |= self._core_collides(index)

    @cython.cfunc
    @cython.nogil
    def _read_box(self, index: Int) -> cython.void:
        box = self.boxes + index
        for axis in range(2):
            box.low[axis] = self.operands[axis * self.count + index].value
            box.high[axis] = box.low[axis] + self.operands[(2 + axis) * self.count + index].value

    @cython.cfunc
    @cython.nogil
    def _overlap(self, index: Int, others: Int) -> Int:
        """Of a rectangle with the first so many."""
        box = self.boxes + index
        total: Int = 0
        self.work.done += others
        for position in range(others):
            other = self.boxes + position
            if _meet(box, other) and position != index:
                area = scaled_area(_shared(box, other, 0), _shared(box, other, 1), self.scale)
                total += min(area, self.most_for_a_pair)
        return total

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        index = slot % self.count
        if slot >= 2 * self.count:
            self.violation += shortfall(new) - shortfall(old)
        before = self.last_overlap if index == self.last_moved else self._overlap(index, self.count)
        self._read_box(index)
        self.last_moved, self.last_overlap = index, self._overlap(index, self.count)
        self.violation += self.last_overlap - before
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return min(self.violation, worst())

    @cython.cfunc
    @cython.nogil
    def _core(self, index: Int) -> Box:
        core = cython.declare(Box)
        for axis in range(2):
            place = self.operands[axis * self.count + index]
            core.low[axis] = place.high
            core.high[axis] = place.low + self.operands[(2 + axis) * self.count + index].low
        return core

    @cython.cfunc
    @cython.nogil
    def _core_collides(self, index: Int) -> Flag:
        core = self.cores + index
        if not _meet(core, core):
            return False
        self.work.done += self.count
        for other in range(self.count):
            if _meet(core, self.cores + other) and other != index:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        index = slot % self.count
        core = self._core(index)
        for axis in range(2):
            trail.store(cython.address(self.cores[index].low[axis]), core.low[axis])
            trail.store(cython.address(self.cores[index].high[axis]), core.high[axis])
        if (slot >= 2 * self.count and new.high < 0) or self._core_collides(index):
            trail.store(cython.address(self.refuted), True)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.refuted, worst())

    @cython.cfunc
    @cython.nogil
    def is_blameless(self, slot: Int) -> Flag:
        return slot < 2 * self.count and self._overlap(slot % self.count, self.count) == 0

    @cython.cfunc
    @cython.nogil
    def escape(self, slot: Int, direction: Int) -> Int:
        """Slide past whatever is in the way, until nothing is."""
        index, axis = slot % self.count, slot // self.count
        if axis >= 2:
            return 0
        box = self.boxes[index]
        for _ in range(_MOST_SLIDES):
            before = box.low[axis]
            self.work.done += self.count
            for position in range(self.count):
                other = self.boxes + position
                if _meet(cython.address(box), other) and position != index:
                    size = box.high[axis] - box.low[axis]
                    box.low[axis] = other.high[axis] if direction > 0 else other.low[axis] - size
                    box.high[axis] = box.low[axis] + size
            if box.low[axis] == before:
                break
        return direction * (box.low[axis] - self.boxes[index].low[axis])


GATE = DiffnGate
