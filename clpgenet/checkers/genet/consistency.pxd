cimport cython

from clpgenet.checkers.genet.clusters cimport AllDifferentNode, Cluster, Node, NodeArray
from clpgenet.checkers.genet.network cimport Network
from clpgenet.kernel.types cimport *

cdef class Consistency:
    cdef Network network
    cdef Flag has_backlog

    cdef Flag node_added(self, Node node) except -1 nogil
    cdef Flag alldifferent_added(self, AllDifferentNode node) except -1 nogil
    cdef Flag domain_changed(self, Cluster cluster, Int events) except -1 nogil
    cdef Flag work_off_backlog(self) except -1 nogil
    cdef Flag before_update(self, Cluster cluster) except -1 nogil
    cdef Int marked_position(self, Cluster cluster) noexcept nogil
    cdef void roll_back(self) noexcept nogil

@cython.final
cdef class NoConsistency(Consistency):
    pass

@cython.final
cdef class LazyConsistency(Consistency):
    cdef Int epoch  # a mark holds only until the next backtrack

    cdef Flag remove_if_inconsistent(self, Cluster cluster) except -1 nogil
    cdef void lazy_test(self, Cluster cluster) noexcept nogil
    cdef Flag nodes_support(self, Cluster cluster) except -1 nogil

@cython.final
cdef class FullConsistency(Consistency):
    cdef NodeArray unfiltered
    cdef Int filtered_members  # of the node on top

    cdef Flag revise_neighbours(self, Cluster cluster, Int events) except -1 nogil
    cdef Flag remove_from_members(
        self, AllDifferentNode node, Int slot, Cluster holder
    ) except -1 nogil
    cdef int queue_node(self, Node node) except -1 nogil
