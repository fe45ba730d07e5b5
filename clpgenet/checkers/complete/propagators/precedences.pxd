from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef struct Edge:
    Literal condition
    Int gap
    Small target

cdef struct EdgeArray:
    Edge* items
    int size
    int capacity

cdef extern from *:
    int append_edge "CLP_APPEND"(EdgeArray array, Edge item) except -1 nogil

cdef class Precedences(Propagator):
    cdef Small source
    cdef EdgeArray edges

    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Flag follow(self, Small first, Small stop) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
    cdef Int gain(self, Cause cause, Small side, Int rise) noexcept nogil
