from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.intmap cimport IntMap
from clpgenet.kernel.types cimport *

cdef class DistinctBounds(Propagator):
    cdef Views members
    cdef Small count
    cdef IntMap holders
    cdef Ints taken

    cdef Flag propagate(self) except -1 nogil
    cdef Flag leave_taken(self, Small member, View view, Int sign) except -1 nogil
