from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

# `from + gap <= to`, in the list of the side `from`.
cdef struct Link:
    Int gap
    Small source
    Small target
    Small next

cdef struct LinkArray:
    Link* items
    int size
    int capacity

# A task as the best solution has it.
cdef struct Placed:
    Int begin
    Int end
    Int use
    Small member

cdef struct PlacedArray:
    Placed* items
    int size
    int capacity

ctypedef Placed* Placements

cdef extern from *:
    int append_link "CLP_APPEND"(LinkArray array, Link item) except -1 nogil
    int append_placed "CLP_APPEND"(PlacedArray array, Placed item) except -1 nogil

cdef class KeptOrder(Propagator):
    cdef Views ends
    cdef Ints first_link
    cdef LinkArray links
    cdef PlacedArray placed

    cdef void clear(self) noexcept nogil
    cdef int chain(self, Int capacity) except -1 nogil
    cdef int link(self, Small before, Int gap, Small after) except -1 nogil
    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Flag follow(self, Int index) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
