cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster, Node
from clpgenet.checkers.genet.consistency cimport LazyConsistency
from clpgenet.checkers.genet.rules cimport Rules
from clpgenet.checkers.guided.groups cimport Groups, Swapper
from clpgenet.kernel.types cimport *

@cython.final
cdef class GuidedRules(Rules):
    cdef LazyConsistency lazy
    cdef Groups groups
    cdef public Flag optimizing
    cdef Flag decays_quickly
    cdef Int phase_end  # in cycles
    cdef Int decay_due  # in work

    cdef Flag move(self, Cluster cluster, Swapper swapper) except -1 nogil
    cdef Flag only_permutes(self, Swapper swapper) noexcept nogil
    cdef int drift(self, Cluster cluster) except -1 nogil
    cdef Flag is_within_balances(self, Node node) noexcept nogil
    cdef void decay(self) noexcept nogil
    cdef void halve_nodes(self, Flag within_balances_too) noexcept nogil
    cdef void halve_pairs_and_values(self) noexcept nogil
