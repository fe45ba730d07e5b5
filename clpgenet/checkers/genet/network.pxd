cimport cython

from clpgenet.checkers.genet.alldifferent cimport AllDifferents
from clpgenet.checkers.genet.clusters cimport Cluster, Clusters
from clpgenet.checkers.genet.connections cimport Connections
from clpgenet.checkers.genet.history cimport History
from clpgenet.checkers.genet.nodes cimport Nodes
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.domains cimport Domains, Var
from clpgenet.gates.base cimport Gates
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.trail cimport Trail, TrailMark
from clpgenet.kernel.types cimport *
from clpgenet.kernel.work cimport Work

cdef struct Mark:
    TrailMark trail
    Int arena
    Int clusters
    Int connections
    Int nodes
    Int history
    Flag was_satisfied

cdef struct Marks:
    Mark* items
    int size
    int capacity

cdef extern from *:
    int append_mark "CLP_APPEND"(Marks array, Mark item) except -1 nogil

cdef class MoveListener:
    cdef void before_move(self, Cluster cluster, Int value) noexcept nogil

@cython.final
cdef class Network:
    cdef Work work
    cdef Trail trail
    cdef Arena arena
    cdef RandomNumbers random
    cdef Domains domains
    cdef readonly Gates gates
    cdef Clusters clusters
    cdef Connections connections
    cdef AllDifferents alldifferents
    cdef Nodes nodes
    cdef History history
    cdef MoveListener listener  # or None
    cdef Marks marks
    cdef IntArray inputs  # scratch space, with room for any domain's positions
    cdef IntArray ties  # likewise
    cdef Int failed  # what is posted has no solution; trailed
    cdef readonly Int moves
    cdef readonly Int cycles

    cdef Cluster cluster(self, Int id) noexcept nogil
    cdef int fail(self) except -1 nogil
    cdef int mark(self) except -1
    cdef int roll_back(self, Int depth) except -1
    cdef Int random_below(self, Int bound) noexcept nogil
    cdef Int random_value(self, Var x) noexcept nogil
    cdef int assign(self, Cluster cluster, Int value) except -1 nogil
    cdef int switch_node(self, Cluster cluster, Int value) except -1 nogil
    cdef int put(self, Cluster cluster, Int value) except -1 nogil
    cdef Flag in_conflict(self, Cluster cluster) noexcept nogil
    cdef Ints gather_inputs(self, Cluster cluster) noexcept nogil
    cdef Int input_of(self, Cluster cluster, Int value) noexcept nogil
