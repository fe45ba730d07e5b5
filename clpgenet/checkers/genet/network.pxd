from clpgenet.checkers.genet.alldifferent cimport AllDifferentNode
from clpgenet.checkers.genet.clusters cimport *
from clpgenet.kernel.gates cimport Gate, Gates
from clpgenet.kernel.graph cimport Graph
from clpgenet.kernel.layout cimport *

cdef class Network(Graph):
    cdef readonly Gates gates
    cdef Vector nodes
    cdef Vector alldifferents
    cdef Vector violated_pairs
    cdef Vector violated_nodes
    cdef Vector active
    cdef Int active_count
    cdef Vector inputs
    cdef Vector candidates
    cdef Vector conflicts
    cdef Vector positions
    cdef readonly Int stored_inputs
    cdef readonly Int moves

    cdef Cluster cluster(self, Int id) noexcept nogil
    cdef int prepare_inputs(self, Cluster cluster) except -1
    cdef Int random_value(self, Var x) noexcept nogil
    cdef void activate(self, Int id) noexcept nogil
    cdef void deactivate(self, Int id) noexcept nogil
    cdef Int next_active(self, Int id) noexcept nogil
    cdef void note_violated_pair(self, Int number) noexcept nogil
    cdef void review_node(self, Node node) noexcept nogil
    cdef void reweigh(self, Node node, Int weight) noexcept nogil
    cdef void assign(self, Cluster cluster, Int value) noexcept nogil
    cdef Flag in_conflict(self, Cluster cluster) noexcept nogil
    cdef Ints gather_inputs(self, Cluster cluster) noexcept nogil
    cdef Int input_of(self, Cluster cluster, Int value) noexcept nogil
    cdef Int gain(self, Cluster cluster, Int value) noexcept nogil
    cdef Int count_violated_pairs(self) noexcept nogil
    cdef Int count_violated_nodes(self) noexcept nogil
