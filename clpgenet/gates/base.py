"""Incremental evaluation. Each expression is a gate, and a change flows up from a variable's leaf.

The gate of a formula holds its violation: 0 when it is true, and otherwise how far it is from true.
Gates also carry bounds over the live domains, which is how a constraint tests a value for support.
"""

import cython
from cython.cimports.clpgenet.gates.base import (
    Reader,
    Wire,
    append_reader,
    append_wire,
    bounds_of,
    computed_bounds,
    computed_value,
    new_wires,
    notify_reader,
    notify_reader_of_bounds,
    strain_of,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Ref
from cython.cimports.libc.stdlib import free


class Gate:
    """As it stands, a leaf or a constant. `Gates.add` finishes the setting up of any other."""

    def __init__(self, value: Int, low: Int, high: Int, /) -> None:
        self.output.value, self.output.low, self.output.high = value, low, high

    def __dealloc__(self) -> None:
        free(self.output.readers.items)

    @property
    def value(self) -> int:
        return self.output.value

    def start(self) -> cython.int:
        """Set up any running totals from the operands' present values and bounds."""

    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        """An operand has changed. Returns whether this gate's value may have."""
        return True

    def compute(self) -> Int:
        return self.output.value

    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        """An operand's bounds have narrowed. Any total kept for them must go on the trail."""

    def bound(self) -> Interval:
        return bounds_of(cython.address(self.output))

    def is_blameless(self, slot: Int) -> Flag:
        """Whether it is certain that no other value of this operand would lessen the violation."""
        return False

    def escape(self, slot: Int, direction: Int) -> Int:
        """How far an operand should go, up (1) or down (-1), to be out of conflict. 0 if it is in
        none, or the gate cannot tell."""
        return 0


@cython.no_gc
@cython.cclass
class Gates:
    """`cost` is the sum of weight times violation over the gates that are posted constraints, and
    `strain` that of weight times strain. Only the changes in each mean anything."""

    def __init__(self, trail: Trail, arena: Arena, /) -> None:
        self.trail, self.arena, self.work = trail, arena, trail.work
        self.lowest_level = INFINITY

    def __dealloc__(self) -> None:
        free(self.levels.items)

    def add(self, gate: Gate, operands: list[Gate], /) -> Gate:
        """Wire a gate to its operands. The caller keeps it alive until the trail is restored."""
        output = cython.address(gate.output)
        output.gate = cython.cast(Ref, gate)
        gate.operands = new_wires(self.arena, len(operands))
        operand: Gate
        for operand in operands:
            wire = gate.operands[gate.arity] = cython.address(operand.output)
            output.level = max(output.level, wire.level + 1)
            self.trail.remember_size(cython.address(wire.readers.size))
            append_reader(wire.readers, Reader(output, gate.arity))
            gate.arity += 1
        while self.levels.size <= output.level:
            append_wire(self.levels, cython.NULL)
        gate.start()
        bounds = gate.bound()
        output.value, output.low, output.high = gate.compute(), bounds.low, bounds.high
        return gate

    def schedule(self, wire: Wire) -> cython.void:
        if not wire.scheduled:
            wire.scheduled = True
            wire.next_scheduled = self.levels.items[wire.level]
            self.levels.items[wire.level] = wire
            self.lowest_level = min(self.lowest_level, wire.level)
            self.waiting += 1

    def take_scheduled(self) -> Wire:
        """A waiting wire of the lowest level, so one whose gate's operands are all up to date."""
        while self.levels.items[self.lowest_level] == cython.NULL:
            self.lowest_level += 1
        wire = self.levels.items[self.lowest_level]
        self.levels.items[self.lowest_level] = wire.next_scheduled
        wire.scheduled = False
        self.waiting -= 1
        if self.waiting == 0:
            self.lowest_level = INFINITY
        return wire

    def publish(self, wire: Wire, value: Int) -> cython.void:
        old = wire.value
        if value == old:
            return
        wire.value = value
        if wire.weight != 0:
            self.cost += wire.weight * (value - old)
            self.strain += wire.weight * (strain_of(value) - strain_of(old))
        wire.least = min(wire.least, value)
        self.work.done += 8 + 6 * wire.readers.size
        for index in range(wire.readers.size):
            reader = wire.readers.items[index]
            if notify_reader(reader, old, value):
                self.schedule(reader.output)

    def assign(self, leaf: Wire, value: Int) -> cython.void:
        self.publish(leaf, value)
        while self.waiting > 0:
            wire = self.take_scheduled()
            self.publish(wire, computed_value(wire))

    def publish_bounds(self, wire: Wire, bounds: Interval) -> cython.int:
        old = bounds_of(wire)
        new = Interval(max(old.low, bounds.low), min(old.high, bounds.high))
        if new.low == old.low and new.high == old.high:
            return 0
        self.trail.store(cython.address(wire.low), new.low)
        self.trail.store(cython.address(wire.high), new.high)
        if wire.weight > 0 and new.low > 0:
            self.refuted = True
        self.work.done += 16 + 8 * wire.readers.size
        for index in range(wire.readers.size):
            reader = wire.readers.items[index]
            notify_reader_of_bounds(reader, self.trail, old, new)
            self.schedule(reader.output)

    def narrow(self, leaf: Wire, low: Int, high: Int) -> Flag:
        """Narrow a leaf's bounds. Returns False if a posted constraint can no longer hold."""
        self.refuted = False
        self.publish_bounds(leaf, Interval(low, high))
        while self.waiting > 0:
            wire = self.take_scheduled()
            self.publish_bounds(wire, computed_bounds(wire))
        return not self.refuted

    def supports(self, leaf: Wire, value: Int) -> Flag:
        """Whether, going by bounds, every posted constraint can hold with this value."""
        mark = self.trail.save()
        supported = self.narrow(leaf, value, value)
        self.trail.restore(mark)
        return supported
