cimport cython

from clpgenet.checkers.genet.clusters cimport (
    AllDifferentNode, AllDifferentRecord, Cluster, Clusters, Member, Slot
)
from clpgenet.kernel.arena cimport Arena, zero_smalls
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.trail cimport Trail
from clpgenet.kernel.types cimport *

cdef struct AllDifferentArray:
    AllDifferentNode* items
    int size
    int capacity

cdef extern from *:
    int append_alldifferent "CLP_APPEND"(
        AllDifferentArray array, AllDifferentNode item
    ) except -1 nogil

@cython.final
cdef class AllDifferents:
    cdef Clusters clusters
    cdef Trail trail
    cdef AllDifferentArray all

    cdef AllDifferentNode add(
        self, object ids, object shifts, object constant_slots, Int width
    ) except NULL
    cdef void move(self, Cluster cluster, Int value) noexcept nogil
    cdef void add_inputs(self, Cluster cluster, Ints inputs) noexcept nogil
    cdef Int input_of(self, Cluster cluster, Int value) noexcept nogil
    cdef void learn(self) noexcept nogil

cdef inline AllDifferentNode new_alldifferent(Arena arena, Int arity, Int width) except NULL:
    cdef AllDifferentNode node = <AllDifferentNode>arena.allocate(1, sizeof(AllDifferentRecord))
    node.arity, node.width = arity, width
    node.members = <Member*>arena.allocate(arity, sizeof(Member))
    node.slots = <Slot*>arena.allocate(width, sizeof(Slot))
    node.penalties = arena.zeros(width)
    node.crowded = zero_smalls(arena, width)
    return node

cdef inline void reweigh_slot(AllDifferentNode node, Int index, Int weight) noexcept nogil:
    node.slots[index].weight = weight
    node.penalties[index] = weight * node.slots[index].count
