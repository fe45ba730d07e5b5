"""The propagator for `alldifferent` that removes taken values."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.propagation import Propagation, Propagator
from cython.cimports.clpgenet.kernel.intmap import IntMap
from cython.cimports.clpgenet.kernel.layout import (
    BOUND,
    FIXED,
    INFINITY,
    Flag,
    Int,
    Ints,
    Word,
    gap_between,
    is_fixed,
)


@cython.cclass
class AllDifferent(Propagator):
    """`result <-> alldifferent(xs + offsets)`. The fixed operands are moved to the front."""

    offsets: Ints
    fixed: Int  # trailed
    spread: Int  # how many of the fixed values have been removed from the others; trailed
    taken: IntMap
    taken_in_order: Ints  # so that `taken` can follow a backtrack
    has_intervals: Flag

    def __init__(
        self, engine: Propagation, result: Int, xs: Sequence[int], offsets: Sequence[int]
    ) -> None:
        self.offsets, self.taken_in_order = engine.copy(offsets), engine.copy(offsets)
        self.taken, self.priority = IntMap(len(xs)), len(xs) > 16
        for id in xs:
            self.has_intervals |= engine.at(id).bits == cython.NULL
        self.attach(engine, result, xs, BOUND if self.has_intervals else FIXED)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        if not self._collect_fixed():
            return self.decide(False)
        if self.fixed == self.arity:
            return self.decide(True)
        if self.result.low == 1:
            return self._remove_taken()
        if self.result.high == 0 and self.fixed == self.arity - 1:
            return self._repeat_a_value()
        return True

    @cython.cfunc
    @cython.nogil
    def _collect_fixed(self) -> Flag:
        """False if two are equal, or if the operands' bounds leave too few values."""
        xs, offsets, fixed = self.xs, self.offsets, self.fixed
        while self.taken.size > fixed:
            self.taken.put(self.taken_in_order[self.taken.size - 1], 0)
        low, high = INFINITY + 0, -INFINITY
        for index in range(fixed, self.arity):
            value = xs[index].low + offsets[index]
            low, high = min(low, value), max(high, xs[index].high + offsets[index])
            if is_fixed(xs[index]):
                if self.taken.get(value):
                    return False
                self.taken.put(value, 1)
                self.taken_in_order[fixed] = value
                xs[index], xs[fixed] = xs[fixed], xs[index]
                offsets[index], offsets[fixed] = offsets[fixed], offsets[index]
                fixed += 1
        needed: Word = max(self.arity - self.fixed - 1, 0)
        self.domains.store(cython.address(self.fixed), fixed)
        return gap_between(low, high) >= needed

    @cython.cfunc
    @cython.nogil
    def _remove_taken(self) -> Flag:
        self.domains.work += 4 * (self.arity - self.fixed) * (self.fixed - self.spread)
        for index in range(self.fixed, self.arity):
            x, offset = self.xs[index], self.offsets[index]
            for entry in range(self.spread, self.fixed if x.bits != cython.NULL else 0):
                value = self.taken_in_order[entry]
                within: Flag = x.low + offset <= value <= x.high + offset
                if within and not self.domains.remove(x, value - offset):
                    return False
            while x.bits == cython.NULL and self.taken.get(x.low + offset):
                if not self.domains.remove(x, x.low):
                    return False
            while x.bits == cython.NULL and self.taken.get(x.high + offset):
                if not self.domains.remove(x, x.high):
                    return False
        self.domains.store(cython.address(self.spread), self.fixed)
        return True

    @cython.cfunc
    @cython.nogil
    def _repeat_a_value(self) -> Flag:
        x, offset = self.xs[self.fixed], self.offsets[self.fixed]
        low, high = INFINITY + 0, -INFINITY
        for entry in range(self.fixed):
            value = self.taken_in_order[entry]
            if x.low + offset <= value <= x.high + offset:
                low, high = min(low, value - offset), max(high, value - offset)
        return self.domains.keep_between(x, low, high)
