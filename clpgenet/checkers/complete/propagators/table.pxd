cimport cython

from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

# The constants of a column. A position is a place in `values`, which rise and are distinct.
cdef struct CellsRecord:
    Ints values
    Smalls positions  # by row
    Smalls rows  # in order of their positions
    Smalls starts  # by position, where its rows begin in `rows`; and then their number
    Small count

@cython.final
cdef class Cells:
    cdef Arena arena
    cdef CellsRecord record
    cdef readonly tuple by_row

cdef struct Column:
    CellsRecord cells
    View view
    Literals literals  # by position; NULL where only the view's bounds are kept
    Smalls supports  # the row that last supported each position, or else each of the two bounds
    Smalls marks  # by position
    # In one propagation or one reason: the view's bounds, and those that are found or needed.
    Int low
    Int high
    Int least
    Int most
    Small chosen  # in a reason: the position whose literal was true, or -1

cdef struct ColumnArray:
    Column* items
    int size
    int capacity

ctypedef Column* ColumnPointer

cdef extern from *:
    int append_column "CLP_APPEND"(ColumnArray array, Column item) except -1 nogil

cdef class Table(Propagator):
    cdef ColumnArray columns
    cdef list held
    cdef Small unsupported

    cdef Flag propagate(self) except -1 nogil
    cdef Flag is_live(self, Small row) noexcept nogil
    cdef Int doubt_supports(self, ColumnPointer x) noexcept nogil
    cdef void seek_supports(self, ColumnPointer x) noexcept nogil
    cdef void support_with(self, Small row) noexcept nogil
    cdef Flag remove_unsupported(self, Small number) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
    cdef int rule_out(self, Small row, Small moment) except -1 nogil
    cdef Flag is_ruled_out(self, Small row) noexcept nogil

cdef inline Small first_from(CellsRecord cells, Int value) noexcept nogil:
    """The position of the least value that is at least this; `count` if there is none."""
    cdef Small low = 0, high = cells.count, middle
    while low < high:
        middle = (low + high) >> 1
        if cells.values[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low

cdef inline Int value_in(Column* x, Small row) noexcept nogil:
    return x.cells.values[x.cells.positions[row]]
