from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.propagators.components cimport Digraph
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

ctypedef Cause* Causes

cdef class Matching(Propagator):
    cdef Digraph graph
    cdef Ints arc_of
    cdef Ints holder_of
    cdef Ints reached_by
    cdef Ints reached_from
    cdef Ints queue
    cdef Small queued
    cdef Ints has_room
    cdef Causes reasons

    cdef Flag propagate(self) except -1 nogil
    cdef Flag augment(self, Small start) noexcept nogil
    cdef Int explore(self, Small start) noexcept nogil
    cdef int because_of_hall_set(self) except -1 nogil
    cdef Flag remove_unmatchable(self) except -1 nogil
