cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster
from clpgenet.checkers.genet.consistency cimport Consistency
from clpgenet.checkers.genet.network cimport Network
from clpgenet.checkers.genet.rules cimport Rules
from clpgenet.kernel.types cimport *

@cython.final
cdef class Engine:
    cdef readonly Network network
    cdef Consistency consistency
    cdef Rules rules
    cdef Int cursor  # where the sweep has got to
    cdef Flag converged  # nothing has changed in this sweep so far

    cdef int network_converge(self, Int cycle_limit, Int work_limit) except -1 nogil
    cdef Flag visit(self, Cluster cluster) except -1 nogil
    cdef Flag is_settled(self) noexcept nogil
    cdef int settle(self, Int work_limit) except -1 nogil
