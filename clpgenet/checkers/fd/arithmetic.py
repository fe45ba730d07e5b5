"""Propagators for the non-linear operators, `min` and `max`."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.propagation import (
    Propagation,
    Propagator,
    clear_marks,
    mark_value,
)
from cython.cimports.clpgenet.kernel.layout import (
    BOUND,
    HOLE,
    INFINITY,
    Flag,
    Int,
    Var,
    Words,
    contains,
    gap_between,
    has_between,
    is_fixed,
    next_live,
    value_at,
)
from cython.cimports.clpgenet.kernel.operators import apply, image

_MOST_PAIRS_TO_TRY = cython.declare(Int, 1024)


@cython.cclass
class Operation(Propagator):
    """`result = a operator b`: exactly on small domains, and otherwise on bounds."""

    operator: Int
    a_marks: Words
    b_marks: Words
    result_marks: Words

    def __init__(self, engine: Propagation, result: Int, a: Int, b: Int, operator: Int) -> None:
        self.operator, self.priority = operator, 1
        self.attach(engine, result, [a, b], HOLE)
        self.a_marks, self.b_marks = self.new_marks(self.xs[0]), self.new_marks(self.xs[1])
        self.result_marks = self.new_marks(self.result)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        a, b = self.xs[0], self.xs[1]
        bounds = image(self.operator, a.low, a.high, b.low, b.high)
        if not self.domains.keep_between(self.result, bounds.low, bounds.high):
            return False
        enumerated: Flag = a.bits != cython.NULL and b.bits != cython.NULL
        if enumerated and a.size * b.size <= _MOST_PAIRS_TO_TRY:
            return self._try_all_pairs(a, b, self.result)
        return self._shave(0) and self._shave(1)

    @cython.cfunc
    @cython.nogil
    def _try_all_pairs(self, a: Var, b: Var, z: Var) -> Flag:
        clear_marks(a, self.a_marks)
        clear_marks(b, self.b_marks)
        clear_marks(z, self.result_marks)
        self.domains.work += 10 * a.size * b.size
        low, high, i = INFINITY + 0, -INFINITY, a.first
        while i < a.count:
            j = b.first
            while j < b.count:
                value = apply(self.operator, value_at(a, i), value_at(b, j))
                if contains(z, value):
                    mark_value(a, self.a_marks, value_at(a, i))
                    mark_value(b, self.b_marks, value_at(b, j))
                    mark_value(z, self.result_marks, value)
                    low, high = min(low, value), max(high, value)
                j = next_live(b, j + 1)
            i = next_live(a, i + 1)
        return (
            self.domains.keep_between(z, low, high)
            and self.domains.keep_marked(a, self.a_marks)
            and self.domains.keep_marked(b, self.b_marks)
            and (z.bits == cython.NULL or self.domains.keep_marked(z, self.result_marks))
        )

    @cython.cfunc
    @cython.nogil
    def _may_reach(self, side: Int, low: Int, high: Int) -> Flag:
        """Whether the result can be had with one operand in `low..high`."""
        other = self.xs[1 - side]
        self.domains.work += 40
        if side == 0:
            bounds = image(self.operator, low, high, other.low, other.high)
        else:
            bounds = image(self.operator, other.low, other.high, low, high)
        return has_between(self.result, bounds.low, bounds.high)

    @cython.cfunc
    @cython.nogil
    def _shave(self, side: Int) -> Flag:
        """Cut from each end of an operand the longest stretch that cannot give the result."""
        x = self.xs[side]
        if is_fixed(x):
            return True
        return self.domains.raise_low(
            x, self._first_hope(side, x.low, x.high)
        ) and self.domains.lower_high(x, self._first_hope(side, x.high, x.low))

    @cython.cfunc
    @cython.nogil
    def _first_hope(self, side: Int, end: Int, far: Int) -> Int:
        """By bisection: every value from `end` to just short of the one returned is hopeless."""
        if end == far or self._may_reach(side, end, end):
            return end
        hopeless = end
        while gap_between(min(hopeless, far), max(hopeless, far)) > 1:
            half: Int = gap_between(min(hopeless, far), max(hopeless, far)) >> 1
            middle = min(hopeless, far) + half
            if self._may_reach(side, min(hopeless, middle), max(hopeless, middle)):
                far = middle
            else:
                hopeless = middle
        return far


@cython.cclass
class Greatest(Propagator):
    """`result = max(xs)`, or with a `sign` of -1, `min(xs)`. On bounds."""

    sign: Int

    def __init__(self, engine: Propagation, result: Int, xs: Sequence[int], sign: Int) -> None:
        self.sign, self.priority = sign, len(xs) > 3
        self.attach(engine, result, xs, BOUND)

    @cython.cfunc
    @cython.nogil
    def _top(self, x: Var) -> Int:
        return x.high if self.sign > 0 else -x.low

    @cython.cfunc
    @cython.nogil
    def _bottom(self, x: Var) -> Int:
        return x.low if self.sign > 0 else -x.high

    @cython.cfunc
    @cython.nogil
    def _keep(self, x: Var, bottom: Int, top: Int) -> Flag:
        if self.sign > 0:
            return self.domains.keep_between(x, bottom, top)
        return self.domains.keep_between(x, -top, -bottom)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        z, bottom, top = self.result, -INFINITY, -INFINITY
        for index in range(self.arity):
            bottom, top = (
                max(bottom, self._bottom(self.xs[index])),
                max(top, self._top(self.xs[index])),
            )
        if not self._keep(z, bottom, top):
            return False
        able, last_able = 0, 0
        for index in range(self.arity):
            if not self._keep(self.xs[index], -INFINITY, self._top(z)):
                return False
            if self._top(self.xs[index]) >= self._bottom(z):
                able, last_able = able + 1, index
        return able > 1 or self._keep(self.xs[last_able], self._bottom(z), INFINITY)
