"""Incremental evaluation. Each expression is a gate, and a change flows up from a variable's leaf.

The gate of a formula holds its violation: 0 when it is true, and otherwise how far it is from true.
Gates also carry bounds over the live domains, which is how a constraint tests a value for support.
"""

import cython
from cython.cimports.clpgenet.kernel.layout import (
    INFINITY,
    Flag,
    Int,
    Ref,
    Refs,
    as_item,
    as_pointer,
    make_room,
    push,
)
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.libc.stdlib import free


class Gate:
    """As it stands, a leaf or a constant. `Gates.add` finishes the setting up of any gate."""

    def __init__(self, value: Int, low: Int, high: Int) -> None:
        self.value, self.low, self.high = value, low, high

    def __dealloc__(self) -> None:
        free(self.readers.items)

    def start(self) -> None:
        """Set up any running totals from the operands' present values and bounds."""

    def value_of(self, slot: Int) -> Int:
        return cython.cast(Gate, self.operands[slot]).value

    def bounds_of(self, slot: Int) -> Interval:
        operand = self.operands[slot]
        return Interval(cython.cast(Gate, operand).low, cython.cast(Gate, operand).high)

    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        """An operand has changed. Returns whether this gate's value may have."""
        return True

    def compute(self) -> Int:
        return self.value

    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.void:
        """An operand's bounds have narrowed. Any total kept for them must go on the trail."""

    def bound(self) -> Interval:
        return Interval(self.low, self.high)


class Gates:
    """`cost` is the sum of weight times violation over the gates that are posted constraints."""

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.lowest_level: Int = INFINITY
        self.waiting = 0
        self.cost = 0
        self.refuted = False

    def __dealloc__(self) -> None:
        free(self.levels.items)

    def add(self, gate: Gate, operands: list[Gate]) -> Gate:
        """Wire a gate to its operands. The caller keeps it alive until the trail is restored."""
        operand: Gate
        gate.operands = cython.cast(Refs, self.trail.allocate(len(operands), cython.sizeof(Ref)))
        for operand in operands:
            gate.level = max(gate.level, operand.level + 1)
            self.trail.extend(cython.address(operand.readers), as_item(cython.cast(Ref, gate)))
            self.trail.extend(cython.address(operand.readers), gate.arity)
            gate.operands[gate.arity] = cython.cast(Ref, operand)
            gate.arity += 1
        while self.levels.size <= gate.level:
            if not make_room(cython.address(self.levels), 1):
                raise MemoryError
            push(cython.address(self.levels), 0)
        gate.start()
        bounds = gate.bound()
        gate.value, gate.low, gate.high = gate.compute(), bounds.low, bounds.high
        return gate

    def schedule(self, gate: Gate) -> cython.void:
        if not gate.scheduled:
            gate.scheduled = True
            gate.next_scheduled = as_pointer(self.levels.items[gate.level])
            self.levels.items[gate.level] = as_item(cython.cast(Ref, gate))
            self.lowest_level = min(self.lowest_level, gate.level)
            self.waiting += 1

    def take_scheduled(self) -> Ref:
        """A waiting gate of the lowest level, so one whose operands are all up to date."""
        while self.levels.items[self.lowest_level] == 0:
            self.lowest_level += 1
        gate = as_pointer(self.levels.items[self.lowest_level])
        self.levels.items[self.lowest_level] = as_item(cython.cast(Gate, gate).next_scheduled)
        cython.cast(Gate, gate).scheduled = False
        self.waiting -= 1
        if self.waiting == 0:
            self.lowest_level = INFINITY
        return gate

    def publish(self, gate: Gate, value: Int) -> cython.void:
        old = gate.value
        if value == old:
            return
        gate.value = value
        self.cost += gate.weight * (value - old)
        gate.least = min(gate.least, value)
        self.trail.work += 8 + 3 * gate.readers.size
        for index in range(0, gate.readers.size, 2):
            reader = as_pointer(gate.readers.items[index])
            if cython.cast(Gate, reader).notify(gate.readers.items[index + 1], old, value):
                self.schedule(cython.cast(Gate, reader))

    def assign(self, leaf: Gate, value: Int) -> cython.void:
        self.publish(leaf, value)
        while self.waiting > 0:
            gate = self.take_scheduled()
            self.publish(cython.cast(Gate, gate), cython.cast(Gate, gate).compute())

    def publish_bounds(self, gate: Gate, bounds: Interval) -> cython.void:
        old = Interval(gate.low, gate.high)
        new = Interval(max(old.low, bounds.low), min(old.high, bounds.high))
        if new.low == old.low and new.high == old.high:
            return
        self.trail.store(cython.address(gate.low), new.low)
        self.trail.store(cython.address(gate.high), new.high)
        if gate.weight > 0 and new.low > 0:
            self.refuted = True
        self.trail.work += 16 + 4 * gate.readers.size
        for index in range(0, gate.readers.size, 2):
            reader, slot = as_pointer(gate.readers.items[index]), gate.readers.items[index + 1]
            cython.cast(Gate, reader).notify_bounds(self.trail, slot, old, new)
            self.schedule(cython.cast(Gate, reader))

    def narrow(self, leaf: Gate, low: Int, high: Int) -> Flag:
        """Narrow a leaf's bounds. Returns False if a posted constraint can no longer hold."""
        self.refuted = False
        self.publish_bounds(leaf, Interval(low, high))
        while self.waiting > 0:
            gate = self.take_scheduled()
            self.publish_bounds(cython.cast(Gate, gate), cython.cast(Gate, gate).bound())
        return not self.refuted

    def supports(self, leaf: Gate, value: Int) -> Flag:
        """Whether, going by bounds, every posted constraint can hold with this value."""
        mark = self.trail.save()
        supported = self.narrow(leaf, value, value)
        self.trail.restore(mark)
        return supported
