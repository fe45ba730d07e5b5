from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef struct Column:
    Real value  # at the latest optimum
    Int low  # the bounds that the solver was last given
    Int high
    Int coefficient  # in the latest combination
    Small side

cdef struct Entry:
    Int coefficient
    Small column

# `lower <= sum of its entries <= upper`, where an end may be INFINITY or its negative
cdef struct Row:
    Int lower
    Int upper
    Int magnitude  # no less than its ends, or than its entries can add up to
    Small first_entry
    Small end_entry

cdef struct EntryArray:
    Entry* items
    int size
    int capacity

cdef struct RowArray:
    Row* items
    int size
    int capacity

ctypedef Column* Columns

cdef extern from *:
    int append_entry "CLP_APPEND"(EntryArray array, Entry item) except -1 nogil
    int append_row "CLP_APPEND"(RowArray array, Row item) except -1 nogil

cdef class ExactRows(Propagator):
    cdef Columns columns
    cdef Small count
    cdef RowArray rows
    cdef EntryArray entries
    cdef Int limit
    cdef Int negligible
    cdef object solve
    cdef Flag has_point
    cdef readonly Flag is_refuted

    cdef Flag consult(self) except -1 nogil
    cdef Flag point_is_inside(self) noexcept nogil
    cdef Int counted_low(self, Small side, Int weight) noexcept nogil
    cdef int give_reason(self, Int spare) except -1 nogil
