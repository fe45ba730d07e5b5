cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster, Clusters, Node, NodeArray, NodeRecord
from clpgenet.kernel.arena cimport Arena
from clpgenet.gates.base cimport Gates, Wire
from clpgenet.kernel.trail cimport Trail
from clpgenet.kernel.types cimport *

@cython.final
cdef class Nodes:
    cdef Clusters clusters
    cdef Gates gates
    cdef Trail trail
    cdef NodeArray all
    cdef NodeArray violated

    cdef Node add(self, Wire violation, object ids) except NULL
    cdef void cut_back(self, Int count) noexcept nogil
    cdef int move(self, Cluster cluster) except -1 nogil
    cdef int review(self, Node node) except -1 nogil
    cdef void add_inputs(self, Cluster cluster, Ints inputs) noexcept nogil
    cdef Int input_of(self, Cluster cluster, Int value) noexcept nogil
    cdef Int count_violated(self) noexcept nogil

cdef inline Node new_node(Arena arena, Int arity) except NULL:
    cdef Node node = <Node>arena.allocate(1, sizeof(NodeRecord))
    node.scope, node.arity = <Cluster*>arena.allocate(arity, sizeof(Cluster)), arity
    return node

cdef inline void reweigh(Node node, Int weight) noexcept nogil:
    node.violation.weight += weight - node.weight  # constraints that are alike share a gate
    node.weight = weight
