"""The propagator for a variable index."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.propagation import (
    Propagation,
    Propagator,
    clear_marks,
    mark_value,
)
from cython.cimports.clpgenet.kernel.layout import (
    HOLE,
    INFINITY,
    Flag,
    Int,
    Var,
    Words,
    contains,
    has_between,
    is_fixed,
    next_live,
    value_at,
)

_MOST_VALUES_TO_MARK = cython.declare(Int, 256)


@cython.cclass
class Element(Propagator):
    """`xs[0]` picks among the other operands. An index out of range picks the nearest end."""

    first: Int
    marks: Words

    def __init__(self, engine: Propagation, result: Int, xs: Sequence[int], first: Int) -> None:
        self.first, self.priority = first, 1
        self.attach(engine, result, xs, HOLE)
        self.marks = self.new_marks(self.result)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        index, z, first = self.xs[0], self.result, self.first
        last = first + self.arity - 2
        low, high, options, chosen = INFINITY + 0, -INFINITY, 0, z
        exact: Flag = z.bits != cython.NULL
        clear_marks(z, self.marks)
        for place in range(min(max(index.low, first), last), min(max(index.high, first), last) + 1):
            start, end = (
                -INFINITY if place == first else place,
                INFINITY if place == last else place,
            )
            if not has_between(index, start, end):
                continue
            item = self.xs[1 + place - first]
            self.domains.work += 8
            if exact and item.bits != cython.NULL and item.size <= _MOST_VALUES_TO_MARK:
                possible = self._mark_common(item, z)
            else:
                exact, possible = False, has_between(z, item.low, item.high)
            if possible:
                low, high = min(low, item.low), max(high, item.high)
                options, chosen = options + 1, item
            elif not self.domains.remove_between(index, start, end):
                return False
        if not self.domains.keep_between(z, low, high):
            return False
        if exact and not self.domains.keep_marked(z, self.marks):
            return False
        return options > 1 or self._keep_in_result(chosen, z)

    @cython.cfunc
    @cython.nogil
    def _mark_common(self, item: Var, z: Var) -> Flag:
        found: Flag = False
        position = item.first
        self.domains.work += 4 * item.size
        while position < item.count:
            if contains(z, value_at(item, position)):
                mark_value(z, self.marks, value_at(item, position))
                found = True
            position = next_live(item, position + 1)
        return found

    @cython.cfunc
    @cython.nogil
    def _keep_in_result(self, item: Var, z: Var) -> Flag:
        if not self.domains.keep_between(item, z.low, z.high):
            return False
        if is_fixed(item) or item.bits == cython.NULL or item.size > _MOST_VALUES_TO_MARK:
            return True
        position = item.first
        while position < item.count:
            value = value_at(item, position)
            if not contains(z, value) and not self.domains.remove(item, value):
                return False
            position = next_live(item, position + 1)
        return True
