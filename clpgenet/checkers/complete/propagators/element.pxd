from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef class Element(Propagator):
    cdef View result
    cdef Literals choices
    cdef Views items
    cdef Small count
    cdef Small lowest

    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
