"""Propagators for weighted sums."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.propagation import Propagation, Propagator
from cython.cimports.clpgenet.kernel.layout import (
    BOUND,
    Flag,
    Int,
    Ints,
    Spans,
    Var,
    Word,
    contains,
    gap_between,
    is_fixed,
    next_member,
    previous_member,
    span_reaching,
)

from clpgenet.model.intset import IntSet


@cython.cclass
class Sum(Propagator):
    """`result = offset + sum(coefficients * xs)`, on bounds."""

    coefficients: Ints
    offset: Int
    least: Int
    most: Int
    open_count: Int
    last_open: Int
    added: Var  # of the operands with coefficient 1, the one at the end of most pushes
    subtracted: Var  # the same for -1

    def __init__(
        self,
        engine: Propagation,
        result: Int,
        xs: Sequence[int],
        coefficients: Sequence[int],
        offset: Int,
    ) -> None:
        self.coefficients, self.offset = engine.copy(coefficients), offset
        self.priority = len(xs) > 3
        self.attach(engine, result, xs, BOUND)

    @cython.cfunc
    @cython.nogil
    def _is_further(self, x: Var, other: Var) -> Flag:
        return other == cython.NULL or x.hops > other.hops

    @cython.cfunc
    @cython.nogil
    def measure(self) -> cython.void:
        least, most, open_count = self.offset, self.offset, 0
        self.added = self.subtracted = cython.NULL
        for index in range(self.arity):
            x, coefficient = self.xs[index], self.coefficients[index]
            least += coefficient * (x.low if coefficient > 0 else x.high)
            most += coefficient * (x.high if coefficient > 0 else x.low)
            if not is_fixed(x):
                open_count += 1
                self.last_open = index
                if coefficient == 1 and self._is_further(x, self.added):
                    self.added = x
                elif coefficient == -1 and self._is_further(x, self.subtracted):
                    self.subtracted = x
        self.least, self.most, self.open_count = least, most, open_count

    @cython.cfunc
    @cython.nogil
    def _raise(self, x: Var, low: Int, coefficient: Int) -> Flag:
        """With unit coefficients, this is `x >= y + c` for each y of the other sign. Saying so
        lets a cycle such as `x + y < z < x` fail at once."""
        cause = self.added if coefficient == -1 else self.subtracted
        if cause == cython.NULL or (coefficient != 1 and coefficient != -1):
            return self.domains.raise_low(x, low)
        return self.domains.push_low(x, cause, low - cause.low)

    @cython.cfunc
    @cython.nogil
    def confine(self, low: Int, high: Int) -> Flag:
        """Keep the sum in `low..high`, which lies within `least..most`."""
        if low == self.least and high == self.most:
            return True
        rise, fall = gap_between(self.least, high), gap_between(low, self.most)
        for index in range(self.arity):
            x, coefficient = self.xs[index], self.coefficients[index]
            size: Word = max(coefficient, -coefficient)
            up, down = (rise, fall) if coefficient > 0 else (fall, rise)
            x_low, x_high, width = x.low, x.high, gap_between(x.low, x.high) * size
            if width > up and not self.domains.lower_high(x, x_low + cython.cast(Int, up // size)):
                return False
            if width > down and not self._raise(
                x, x_high - cython.cast(Int, down // size), coefficient
            ):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        self.measure()
        z = self.result
        if not (self._raise(z, self.least, -1) and self.domains.lower_high(z, self.most)):
            return False
        return self.confine(z.low, z.high)


@cython.cclass
class SumWithin(Sum):
    """`result <-> sum(coefficients * xs) in allowed`: on bounds, and exactly on a last variable."""

    allowed: Spans
    forbidden: Spans

    def __init__(
        self,
        engine: Propagation,
        result: Int,
        xs: Sequence[int],
        coefficients: Sequence[int],
        allowed: IntSet,
    ) -> None:
        self.allowed, self.forbidden = engine.spans(allowed), engine.spans(~allowed)
        Sum.__init__(self, engine, result, xs, coefficients, 0)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        self.measure()
        if next_member(self.allowed, self.least) > self.most:
            return self.decide(False)
        if next_member(self.forbidden, self.least) > self.most:
            return self.decide(True)
        if not is_fixed(self.result):
            if self._misses(self.allowed):
                return self.decide(False)
            return self.decide(True) if self._misses(self.forbidden) else True
        wanted = self.allowed if self.result.low else self.forbidden
        if self.open_count == 1:
            return self._remove_from_last(self.forbidden if self.result.low else self.allowed)
        return self.confine(next_member(wanted, self.least), previous_member(wanted, self.most))

    @cython.cfunc
    @cython.nogil
    def _misses(self, totals: Spans) -> Flag:
        """Whether the one total in reach needs a value that the last variable does not have."""
        total = next_member(totals, self.least)
        if self.open_count > 1 or total != previous_member(totals, self.most):
            return False
        x, coefficient = self.xs[self.last_open], self.coefficients[self.last_open]
        size: Word = max(coefficient, -coefficient)
        steps: Int = gap_between(self.least, total) // size
        if gap_between(self.least, total) % size != 0:
            return True
        return not contains(x, x.low + steps if coefficient > 0 else x.high - steps)

    @cython.cfunc
    @cython.nogil
    def _remove_from_last(self, totals: Spans) -> Flag:
        x, coefficient = self.xs[self.last_open], self.coefficients[self.last_open]
        size: Word = max(coefficient, -coefficient)
        x_low, x_high = x.low, x.high
        span = span_reaching(totals, self.least)
        while span <= totals[0] and totals[2 * span - 1] <= self.most:
            # The span, as steps of the variable away from the end that gives the least total.
            start = gap_between(self.least, max(totals[2 * span - 1], self.least))
            near: Int = start // size + (start % size != 0)
            far: Int = gap_between(self.least, min(totals[2 * span], self.most)) // size
            low, high = x_low + near, x_low + far
            if coefficient < 0:
                low, high = x_high - far, x_high - near
            if not self.domains.remove_between(x, low, high):
                return False
            span += 1
        if x.bits != cython.NULL:
            self.retire()
        return True


@cython.cclass
class Ordering(Propagator):
    """`result <-> x + gap <= y`, the two halves of a scheduling disjunction."""

    gap: Int

    def __init__(self, engine: Propagation, result: Int, x: Int, y: Int, gap: Int) -> None:
        self.gap = gap
        self.attach(engine, result, [x, y], BOUND)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        x, y, gap = self.xs[0], self.xs[1], self.gap
        if x.high + gap <= y.low:
            return self.decide(True)
        if x.low + gap > y.high:
            return self.decide(False)
        if not is_fixed(self.result):
            return True
        if not self.result.low:
            x, y, gap = y, x, 1 - gap
        return self.domains.push_low(y, x, gap) and self.domains.lower_high(x, y.high - gap)
