"""The violation of `cumulative`."""

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates, shortfall, worst
from cython.cimports.clpgenet.gates.constraints.narrowings import Narrowings
from cython.cimports.clpgenet.gates.constraints.profile import Block, Profile
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Flag, Int

from clpgenet.model.constraints.cumulative import Cumulative


@cython.no_gc
@cython.final
@cython.cclass
class CumulativeGate(Gate):
    """The overload summed over time, and how far below 0 the durations, uses and capacity are."""

    tasks: Int
    load: Profile
    negative: Int
    compulsory: Profile  # of the parts that tasks cover wherever they start
    narrowings: Narrowings  # of the tasks, and after them the capacity
    stays_negative: Int  # trailed

    def __init__(self, gates: Gates, constraint: Cumulative, /) -> None:
        tasks = self.tasks = constraint.task_count
        most = [max(operand.high, 0) for operand in constraint.operands]
        energy = sum([most[tasks + task] * most[2 * tasks + task] for task in range(tasks)])
        # Huge areas are scaled down, as a violation that stays at its limit would guide nothing.
        self.load = Profile(gates, tasks, min(1.0, worst() / (energy + 1.0)))
        self.compulsory = Profile(gates, tasks, 1.0)
        self.narrowings = Narrowings(gates.arena, tasks + 1)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for slot in range(self.tasks, self.arity):
            self.negative += shortfall(self.operands[slot].value)
            self.stays_negative |= self.operands[slot].high < 0
        for item in range(self.tasks + 1):
            self._read_values(item)
            self._read_bounds(item)

    @cython.cfunc
    @cython.nogil
    def _item(self, slot: Int) -> Int:
        return self.tasks if slot == self.arity - 1 else slot % self.tasks

    @cython.cfunc
    @cython.nogil
    def _read_values(self, item: Int) -> cython.void:
        if item == self.tasks:
            self.load.set_capacity(self.operands[self.arity - 1].value)
        else:
            start, duration = self.operands[item], self.operands[self.tasks + item]
            use = self.operands[2 * self.tasks + item]
            self.load.place(item, Block(start.value, start.value + duration.value, use.value))

    @cython.cfunc
    @cython.nogil
    def _read_bounds(self, item: Int) -> cython.void:
        if item == self.tasks:
            self.compulsory.set_capacity(self.operands[self.arity - 1].high)
        else:
            start, duration = self.operands[item], self.operands[self.tasks + item]
            use = self.operands[2 * self.tasks + item]
            self.compulsory.place(item, Block(start.high, start.low + duration.low, use.low))

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        if slot >= self.tasks:
            self.negative += shortfall(new) - shortfall(old)
        self._read_values(self._item(slot))
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return min(self.load.overload + self.negative, worst())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        item = self.narrowings.take_undone()
        while item >= 0:
            self._read_bounds(item)
            item = self.narrowings.take_undone()
        self.narrowings.note(trail, self._item(slot))
        self._read_bounds(self._item(slot))
        if slot >= self.tasks and new.high < 0:
            trail.store(cython.address(self.stays_negative), True)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.stays_negative or self.compulsory.overload > 0, worst())

    @cython.cfunc
    @cython.nogil
    def is_blameless(self, slot: Int) -> Flag:
        return slot < self.tasks and self.load.fits(slot)

    @cython.cfunc
    @cython.nogil
    def escape(self, slot: Int, direction: Int) -> Int:
        return self.load.distance_to_fit(slot, direction) if slot < self.tasks else 0


GATE = CumulativeGate
