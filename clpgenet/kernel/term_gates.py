"""The gates of sums, comparisons and the other integer expressions."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.kernel.gates import Gate, worst
from cython.cimports.clpgenet.kernel.layout import (
    INFINITY,
    Flag,
    Int,
    Ints,
    Spans,
    Word,
    gap_between,
    is_member,
    next_member,
    span_reaching,
)
from cython.cimports.clpgenet.kernel.operators import Interval, apply, image
from cython.cimports.clpgenet.kernel.trail import Trail

from clpgenet.model.intset import IntSet


@cython.cfunc
@cython.nogil
def _covers(spans: Spans, bounds: Interval) -> Flag:
    span = span_reaching(spans, bounds.high)
    return span <= spans[0] and spans[2 * span - 1] <= bounds.low


@cython.cclass
class SumGate(Gate):
    coefficients: Ints
    total: Int
    total_low: Int
    total_high: Int

    def __init__(self, trail: Trail, coefficients: Sequence[int], offset: Int) -> None:
        self.coefficients = trail.copy(coefficients)
        self.total = self.total_low = self.total_high = offset

    def start(self) -> None:
        for slot in range(self.arity):
            coefficient, bounds = self.coefficients[slot], self.bounds_of(slot)
            self.total += coefficient * self.value_of(slot)
            self.total_low += min(coefficient * bounds.low, coefficient * bounds.high)
            self.total_high += max(coefficient * bounds.low, coefficient * bounds.high)

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self.total += self.coefficients[slot] * (new - old)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.total

    @cython.cfunc
    @cython.nogil
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.void:
        coefficient = self.coefficients[slot]
        rise, fall = coefficient * (new.low - old.low), coefficient * (new.high - old.high)
        if coefficient < 0:
            rise, fall = fall, rise
        trail.store(cython.address(self.total_low), self.total_low + rise)
        trail.store(cython.address(self.total_high), self.total_high + fall)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.total_low, self.total_high)


@cython.cclass
class DistanceGate(SumGate):
    """The violation of `sum in allowed`: the distance to the nearest allowed value."""

    allowed: Spans

    def __init__(self, trail: Trail, coefficients: Sequence[int], allowed: IntSet) -> None:
        SumGate.__init__(self, trail, coefficients, 0)
        self.allowed = trail.spans(allowed)

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        allowed, span = self.allowed, span_reaching(self.allowed, self.total)
        distance: Word = worst() if allowed[0] > 0 else 1
        if span <= allowed[0]:
            if allowed[2 * span - 1] <= self.total:
                return 0
            distance = min(distance, gap_between(self.total, allowed[2 * span - 1]))
        if span > 1:
            distance = min(distance, gap_between(allowed[2 * span - 2], self.total))
        return distance

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        if next_member(self.allowed, self.total_low) > self.total_high:
            return Interval(1, worst())
        certain = _covers(self.allowed, Interval(self.total_low, self.total_high))
        return Interval(0, 0 if certain else worst())


@cython.cclass
class CountGate(Gate):
    """How many operands are in a set. Counting one violation in {0} gives a truth value."""

    counted: Spans
    found: Int
    certain: Int
    possible: Int

    def __init__(self, trail: Trail, counted: IntSet) -> None:
        self.counted = trail.spans(counted)

    def start(self) -> None:
        for slot in range(self.arity):
            self.found += is_member(self.counted, self.value_of(slot))
            self.certain += _covers(self.counted, self.bounds_of(slot))
            self.possible += self._may_count(self.bounds_of(slot))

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
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.void:
        gained: Int = _covers(self.counted, new) - _covers(self.counted, old)
        lost = self._may_count(old) - self._may_count(new)
        trail.store(cython.address(self.certain), self.certain + gained)
        trail.store(cython.address(self.possible), self.possible - lost)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.certain, self.possible)


@cython.cclass
class OperationGate(Gate):
    """An operator on the first and last operands, which for `abs` are the same one."""

    operator: Int

    def __init__(self, operator: Int) -> None:
        self.operator = operator

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return apply(self.operator, self.value_of(0), self.value_of(self.arity - 1))

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        a, b = self.bounds_of(0), self.bounds_of(self.arity - 1)
        return image(self.operator, a.low, a.high, b.low, b.high)


@cython.cclass
class LeastGate(Gate):
    """The least operand, or with a `sign` of -1 the greatest. Over violations it is `or`."""

    sign: Int
    best: Int
    holders: Int  # how many operands are at `best`; with none, it must be looked for again

    def __init__(self, sign: Int) -> None:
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
        return self.holders == 0 or self.sign * self.best != self.value

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        if self.holders == 0:
            self.best = INFINITY
            for slot in range(self.arity):
                self._offer(self.sign * self.value_of(slot))
        return self.sign * self.best

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        low, high = INFINITY + 0, INFINITY + 0
        for slot in range(self.arity):
            bounds = self.bounds_of(slot)
            low, high = min(low, self.sign * bounds.low), min(high, self.sign * bounds.high)
        return Interval(self.sign * low, self.sign * high)


@cython.cclass
class ElementGate(Gate):
    first: Int

    def __init__(self, first: Int) -> None:
        self.first = first

    @cython.cfunc
    @cython.nogil
    def _slot(self, index: Int) -> Int:
        return 1 + min(max(index, self.first), self.first + self.arity - 2) - self.first

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        return slot == 0 or slot == self._slot(self.value_of(0))

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.value_of(self._slot(self.value_of(0)))

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        index, hull = self.bounds_of(0), Interval(INFINITY, -INFINITY)
        for slot in range(self._slot(index.low), self._slot(index.high) + 1):
            bounds = self.bounds_of(slot)
            hull.low, hull.high = min(hull.low, bounds.low), max(hull.high, bounds.high)
        return hull
