from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef class AtMostOne(Propagator):
    cdef Literals literals
    cdef Small count

    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Flag rule_out_others(self, Small chosen) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
