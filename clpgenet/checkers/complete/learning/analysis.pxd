cimport cython

from clpgenet.checkers.complete.learning.reasons cimport Reasons
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef enum:  # what is known of an event
    BLAMED = 1  # its literal, as far as `Mark.needed`, is in the nogood
    IMPLIED = 2  # the nogood implies the whole of it
    ESSENTIAL = 4  # that could not be shown
    NOT_IMPLIED = 0x7fffffff  # in place of a scope

cdef struct Mark:
    Int needed
    Small known
    Small scope  # on which IMPLIED rests

cdef struct MarkArray:
    Mark* items
    int size
    int capacity

cdef extern from *:
    int append_mark "CLP_APPEND"(MarkArray array, Mark item) except -1 nogil

@cython.final
cdef class Analysis:
    cdef State state
    cdef Reasons reasons
    cdef MarkArray marks
    cdef SmallArray marked
    cdef SmallArray earlier
    cdef SmallArray level_stamps
    cdef Small stamp
    cdef Small open_events
    cdef Small last_event
    cdef LiteralArray involved
    cdef Small conflict_size
    cdef LiteralArray clause
    cdef Small level
    cdef Small scope
    cdef Small glue
    cdef Small backjump_level
    cdef readonly Int minimised

    cdef Small take_conflict(self) except -1 nogil
    cdef int blame(self, Small start) except -1 nogil
    cdef int resolve(self, Small event) except -1 nogil
    cdef Flag learn(self) except -1 nogil
    cdef Flag is_too_long(self) noexcept nogil
    cdef int minimise(self) except -1 nogil
    cdef Small implying_scope(self, Small event, Int bound, Small depth) except -1 nogil
    cdef int write_clause(self, Small unique) except -1 nogil
    cdef Flag is_subsumed(self, Small event) noexcept nogil
    cdef Flag find_assumptions(self) except -1 nogil
