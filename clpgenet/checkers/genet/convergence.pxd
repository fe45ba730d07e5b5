from clpgenet.checkers.genet.clusters cimport *
from clpgenet.checkers.genet.consistency cimport ConsistentNetwork
from clpgenet.checkers.genet.history cimport History
from clpgenet.kernel.layout cimport *

cdef class Genet(ConsistentNetwork):
    cdef readonly Int cycles
    cdef History history
    cdef Int cursor
    cdef Flag converged

    cdef void assign(self, Cluster cluster, Int value) noexcept nogil
    cdef Int network_converge(self, Int cycle_limit, Int work_limit) noexcept nogil
    cdef Flag state_update(self, Cluster cluster) noexcept nogil
    cdef Flag move_to_best(self, Cluster cluster) noexcept nogil
    cdef Int best_value(self, Cluster cluster) noexcept nogil
    cdef void learn(self) noexcept nogil
    cdef void learn_node(self, Node node) noexcept nogil
