from clpgenet.checkers.genet.clusters cimport *
from clpgenet.checkers.genet.network cimport Network
from clpgenet.kernel.layout cimport *

cdef class ConsistentNetwork(Network):
    cdef Flag lazy
    cdef Flag full
    cdef Int epoch
    cdef Vector unfiltered
    cdef Int filtered_members

    cdef Int settle(self, Int work_limit) noexcept nogil
    cdef Flag absorb_change(self, Var x, Int events) noexcept nogil
    cdef Flag arc_consistent(self, Var x, Int events) noexcept nogil
    cdef void queue_node(self, Node node) noexcept nogil
    cdef Flag filter_next_member(self) noexcept nogil
    cdef Flag remove_from_members(self, Ref node, Int slot, Int holder) noexcept nogil
    cdef Flag remove_if_inconsistent(self, Cluster cluster) noexcept nogil
    cdef Flag nodes_support(self, Cluster cluster) noexcept nogil
    cdef void mark_unsupported_neighbours(self, Cluster cluster) noexcept nogil
