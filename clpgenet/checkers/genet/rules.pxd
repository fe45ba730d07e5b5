cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster, Node
from clpgenet.checkers.genet.consistency cimport Consistency
from clpgenet.checkers.genet.network cimport Network
from clpgenet.kernel.types cimport *

cdef class Rules:
    cdef Network network
    cdef Consistency consistency

    cdef Flag state_update(self, Cluster cluster) except -1 nogil
    cdef int learn(self) except -1 nogil

@cython.final
cdef class GenetRules(Rules):
    pass

cdef Flag move_to(Network network, Cluster cluster, Int value) except -1 nogil
cdef Int best_value(Network network, Cluster cluster) noexcept nogil
cdef Int count_ties(Network network, Cluster cluster, Int input) noexcept nogil
cdef int learn_values(Network network) except -1 nogil
cdef int learn_node(Network network, Node node) except -1 nogil
