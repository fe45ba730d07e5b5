"""The propagator for `table`, by simple tabular reduction."""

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
    Ints,
    Ref,
    Refs,
    Words,
    contains,
    is_fixed,
)


@cython.cclass
class Table(Propagator):
    """`result <-> xs in rows`. The rows that still fit come first in `order`."""

    cells: Ints
    order: Ints
    fitting: Int  # trailed
    marks: Refs

    def __init__(
        self, engine: Propagation, result: Int, xs: Sequence[int], rows: Sequence[tuple[int, ...]]
    ) -> None:
        self.priority = 1
        self.cells = engine.copy([cell for row in rows for cell in row])
        self.order, self.fitting = engine.copy(range(len(rows))), len(rows)
        self.attach(engine, result, xs, HOLE)
        self.marks = cython.cast(Refs, engine.allocate(self.arity, cython.sizeof(Ref)))
        for column in range(self.arity):
            self.marks[column] = self.new_marks(self.xs[column])

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        self._drop_rows()
        open_count, last_open = 0, 0
        for column in range(self.arity):
            if not is_fixed(self.xs[column]):
                open_count, last_open = open_count + 1, column
        if self.fitting == 0 or open_count == 0:
            return self.decide(self.fitting > 0)
        if self.result.low == 1:
            for column in range(self.arity):
                if not is_fixed(self.xs[column]) and not self._keep_supported(column):
                    return False
        elif self.result.high == 0 and open_count == 1:
            for entry in range(self.fitting):
                value = self.cells[self.order[entry] * self.arity + last_open]
                if not self.domains.remove(self.xs[last_open], value):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    def _drop_rows(self) -> cython.void:
        fitting = self.fitting
        self.domains.work += 4 * fitting * self.arity
        for entry in range(fitting - 1, -1, -1):
            row = self.cells + self.order[entry] * self.arity
            for column in range(self.arity):
                if not contains(self.xs[column], row[column]):
                    fitting -= 1
                    self.order[entry], self.order[fitting] = self.order[fitting], self.order[entry]
                    break
        self.domains.store(cython.address(self.fitting), fitting)

    @cython.cfunc
    @cython.nogil
    def _keep_supported(self, column: Int) -> Flag:
        x, marks = self.xs[column], cython.cast(Words, self.marks[column])
        low, high = INFINITY + 0, -INFINITY
        clear_marks(x, marks)
        for entry in range(self.fitting):
            value = self.cells[self.order[entry] * self.arity + column]
            mark_value(x, marks, value)
            low, high = min(low, value), max(high, value)
        if not self.domains.keep_between(x, low, high):
            return False
        return x.bits == cython.NULL or self.domains.keep_marked(x, marks)
