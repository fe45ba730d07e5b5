cimport cython

from clpgenet.checkers.genet.clusters cimport AllDifferentNode, Arc, Cluster, Node
from clpgenet.checkers.genet.network cimport Network
from clpgenet.gates.base cimport Wire, Wish
from clpgenet.kernel.types cimport *

cdef struct Move:
    Cluster cluster  # NULL where there is no move
    Int value

cdef struct Moves:
    Move* items
    int size
    int capacity

# A constraint that a compound move has broken. One of `node`, `arc` and `crowded` is set.
cdef struct Flaw:
    Node node
    Arc* arc
    AllDifferentNode crowded
    Int slot  # of `crowded`
    Cluster cause

cdef struct Flaws:
    Flaw* items
    int size
    int capacity

ctypedef Arc* ArcPointer

cdef extern from *:
    int append_move "CLP_APPEND"(Moves array, Move item) except -1 nogil
    int append_flaw "CLP_APPEND"(Flaws array, Flaw item) except -1 nogil

cdef Move toward(Network network, Wire wire, Real low, Real high, Moves left) noexcept nogil
cdef Move mending(Network network, Flaw flaw, Moves left, Smalls headings) noexcept nogil
cdef Move at_random(Network network, Cluster cluster) noexcept nogil
cdef Cluster neighbour_of(Network network, Cluster cluster) noexcept nogil
