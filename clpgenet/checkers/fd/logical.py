"""Propagators for `and`, `or`, membership and counting."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.propagation import Propagation, Propagator
from cython.cimports.clpgenet.kernel.layout import FIXED, HOLE, Flag, Int, Spans, is_fixed, meets

from clpgenet.model.intset import IntSet


@cython.cclass
class Junction(Propagator):
    """`result <-> or(xs)` if the decisive truth value is 1, and `and(xs)` if it is 0."""

    decisive: Int
    passed: Int  # how many leading operands are known not to decide it; trailed

    def __init__(self, engine: Propagation, result: Int, xs: Sequence[int], decisive: Int) -> None:
        self.decisive = decisive
        self.attach(engine, result, xs, FIXED)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        decisive, open_count, first_open = self.decisive, 0, self.arity
        for index in range(self.passed, self.arity):
            x = self.xs[index]
            if not is_fixed(x):
                open_count, first_open = open_count + 1, min(first_open, index)
            elif x.low == decisive:
                return self.decide(decisive)
        if open_count == 0:
            return self.decide(1 - decisive)
        self.domains.store(cython.address(self.passed), first_open)
        if not is_fixed(self.result) or (self.result.low == decisive and open_count > 1):
            return True
        self.retire()
        for index in range(first_open, self.arity):
            if not is_fixed(self.xs[index]):
                self.domains.keep_between(self.xs[index], self.result.low, self.result.low)
        return True


@cython.cclass
class Count(Propagator):
    """`result` is how many of `xs` are in a set. Over one operand, that is a reified membership."""

    counted: Spans
    others: Spans

    def __init__(
        self, engine: Propagation, result: Int, xs: Sequence[int], counted: IntSet
    ) -> None:
        self.counted, self.others = engine.spans(counted), engine.spans(~counted)
        self.priority = len(xs) > 3
        self.attach(engine, result, xs, HOLE)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        certain, possible = 0, 0
        self.domains.work += 6 * self.arity
        for index in range(self.arity):
            if meets(self.xs[index], self.counted):
                possible += 1
                certain += not meets(self.xs[index], self.others)
        if certain == possible:
            return self.decide(certain)
        if not self.domains.keep_between(self.result, certain, possible):
            return False
        if self.result.high > certain and self.result.low < possible:
            return True
        kept = self.others if self.result.high == certain else self.counted
        for index in range(self.arity):
            x = self.xs[index]
            undecided: Flag = meets(x, self.counted) and meets(x, self.others)
            if undecided and not self.domains.keep_within(x, kept):
                return False
        return True
