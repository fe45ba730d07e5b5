"""The gates of sums, comparisons and the other integer expressions."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates, Wires, bounds_of, worst
from cython.cimports.clpgenet.gates.terms import RunningSum, SumPointer
from cython.cimports.clpgenet.kernel.operators import Interval, apply, image
from cython.cimports.clpgenet.kernel.spans import (
    Spans,
    copy_spans,
    covers,
    is_member,
    next_member,
    span_reaching,
)
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Ints, Word, gap_between

from clpgenet.model.constant_array import ConstantArray
from clpgenet.model.intset import IntSet


@cython.cfunc
def _start_sum(running: SumPointer, operands: Wires, arity: Int) -> cython.void:
    for slot in range(arity):
        coefficient, operand = running.coefficients[slot], operands[slot]
        running.total += coefficient * operand.value
        running.low += min(coefficient * operand.low, coefficient * operand.high)
        running.high += max(coefficient * operand.low, coefficient * operand.high)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _narrow_sum(
    running: SumPointer, trail: Trail, slot: Int, old: Interval, new: Interval
) -> cython.int:
    coefficient = running.coefficients[slot]
    rise, fall = coefficient * (new.low - old.low), coefficient * (new.high - old.high)
    if coefficient < 0:
        rise, fall = fall, rise
    trail.store(cython.address(running.low), running.low + rise)
    trail.store(cython.address(running.high), running.high + fall)


@cython.final
@cython.cclass
class SumGate(Gate):
    sum: RunningSum

    def __init__(self, gates: Gates, coefficients: Sequence[int], offset: Int, /) -> None:
        self.sum = RunningSum(gates.arena.copy(coefficients), offset, offset, offset)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        _start_sum(cython.address(self.sum), self.operands, self.arity)

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self.sum.total += self.sum.coefficients[slot] * (new - old)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.sum.total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        return _narrow_sum(cython.address(self.sum), trail, slot, old, new)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.sum.low, self.sum.high)


@cython.final
@cython.cclass
class DistanceGate(Gate):
    """The violation of `sum in allowed`: the distance to the nearest allowed value."""

    sum: RunningSum
    allowed: Spans

    def __init__(self, gates: Gates, coefficients: Sequence[int], allowed: IntSet, /) -> None:
        self.sum = RunningSum(gates.arena.copy(coefficients), 0, 0, 0)
        self.allowed = copy_spans(gates.arena, allowed)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        _start_sum(cython.address(self.sum), self.operands, self.arity)

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self.sum.total += self.sum.coefficients[slot] * (new - old)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        spans, total = self.allowed.items, self.sum.total
        index = span_reaching(self.allowed, total)
        distance: Word = worst() if self.allowed.size > 0 else 1
        if index < self.allowed.size:
            if spans[index].low <= total:
                return 0
            distance = min(distance, gap_between(total, spans[index].low))
        if index > 0:
            distance = min(distance, gap_between(spans[index - 1].high, total))
        return distance

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        return _narrow_sum(cython.address(self.sum), trail, slot, old, new)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        if next_member(self.allowed, self.sum.low) > self.sum.high:
            return Interval(1, worst())
        return Interval(0, 0 if covers(self.allowed, self.sum.low, self.sum.high) else worst())


@cython.final
@cython.cclass
class CountGate(Gate):
    """How many operands are in a set. Counting one violation in {0} gives a truth value."""

    counted: Spans
    found: Int
    certain: Int
    possible: Int

    def __init__(self, gates: Gates, counted: IntSet, /) -> None:
        self.counted = copy_spans(gates.arena, counted)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for slot in range(self.arity):
            self.found += is_member(self.counted, self.operands[slot].value)
            self.certain += self._must_count(bounds_of(self.operands[slot]))
            self.possible += self._may_count(bounds_of(self.operands[slot]))

    @cython.cfunc
    @cython.nogil
    def _must_count(self, bounds: Interval) -> Int:
        return covers(self.counted, bounds.low, bounds.high)

    @cython.cfunc
    @cython.nogil
    def _may_count(self, bounds: Interval) -> Int:
        return next_member(self.counted, bounds.low) <= bounds.high

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        change: Int = is_member(self.counted, new) - is_member(self.counted, old)
        self.found += change
        return change != 0

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        gained: Int = self._must_count(new) - self._must_count(old)
        lost = self._may_count(old) - self._may_count(new)
        trail.store(cython.address(self.certain), self.certain + gained)
        trail.store(cython.address(self.possible), self.possible - lost)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.certain, self.possible)


@cython.final
@cython.cclass
class OperationGate(Gate):
    """An operator on the first and last operands, which for `abs` are the same one."""

    operator: Int

    def __init__(self, operator: Int, /) -> None:
        self.operator = operator

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return apply(self.operator, self.operands[0].value, self.operands[self.arity - 1].value)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        a, b = bounds_of(self.operands[0]), bounds_of(self.operands[self.arity - 1])
        return image(self.operator, a.low, a.high, b.low, b.high)


@cython.final
@cython.cclass
class LeastGate(Gate):
    """The least operand, or with a `sign` of -1 the greatest. Over violations it is `or`."""

    sign: Int
    best: Int
    holders: Int  # how many operands are at `best`; with none, it must be looked for again

    def __init__(self, sign: Int, /) -> None:
        self.sign, self.best = sign, -INFINITY

    @cython.cfunc
    @cython.nogil
    def _offer(self, value: Int) -> cython.void:
        if value < self.best:
            self.best, self.holders = value, 0
        self.holders += value == self.best

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self.holders -= self.sign * old == self.best
        self._offer(self.sign * new)
        return self.holders == 0 or self.sign * self.best != self.output.value

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        if self.holders == 0:
            self.best = INFINITY
            for slot in range(self.arity):
                self._offer(self.sign * self.operands[slot].value)
        return self.sign * self.best

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        low, high = INFINITY + 0, INFINITY + 0
        for slot in range(self.arity):
            bounds = bounds_of(self.operands[slot])
            low, high = min(low, self.sign * bounds.low), min(high, self.sign * bounds.high)
        return Interval(self.sign * low, self.sign * high)


@cython.final
@cython.cclass
class ElementGate(Gate):
    first: Int

    def __init__(self, first: Int, /) -> None:
        self.first = first

    @cython.cfunc
    @cython.nogil
    def _slot(self, index: Int) -> Int:
        return 1 + min(max(index, self.first), self.first + self.arity - 2) - self.first

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        return slot == 0 or slot == self._slot(self.operands[0].value)

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.operands[self._slot(self.operands[0].value)].value

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        index, hull = bounds_of(self.operands[0]), Interval(INFINITY, -INFINITY)
        for slot in range(self._slot(index.low), self._slot(index.high) + 1):
            bounds = bounds_of(self.operands[slot])
            hull.low, hull.high = min(hull.low, bounds.low), max(hull.high, bounds.high)
        return hull


@cython.final
@cython.cclass
class LookupGate(Gate):
    packed: object  # which owns `table`
    table: Ints
    size: Int
    first: Int
    hull: Interval

    def __init__(self, array: ConstantArray, first: Int, /) -> None:
        self.packed, self.first, self.hull = array.packed, first, Interval(array.low, array.high)
        address: cython.size_t
        address, self.size = array.packed.buffer_info()
        self.table = cython.cast(Ints, address)

    @cython.cfunc
    @cython.nogil
    def _place(self, index: Int) -> Int:
        return min(max(index, self.first), self.first + self.size - 1) - self.first

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.table[self._place(self.operands[0].value)]

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        index, hull = bounds_of(self.operands[0]), Interval(INFINITY, -INFINITY)
        start, end = self._place(index.low), self._place(index.high) + 1
        if end - start == self.size:
            return self.hull
        for place in range(start, end):
            value = self.table[place]
            hull.low, hull.high = min(hull.low, value), max(hull.high, value)
        return hull
