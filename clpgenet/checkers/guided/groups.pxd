cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster, Node
from clpgenet.checkers.genet.network cimport MoveListener, Network
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

# A count whose bounds are plain, kept in a form that prices a change without the gates.
cdef struct TallyRecord:
    Int found
    Word counted  # a bit for each value, modulo 64
    Int fewest
    Int most
    Node node

ctypedef TallyRecord* Tally

cdef struct Tallies:
    Tally* items
    int size
    int capacity

# What swaps need to know about one variable.
cdef struct SwapperRecord:
    Cluster cluster
    SwapperRecord** group
    Int group_size  # 0 if it is in none; trailed
    Int balances  # trailed
    Tallies tallies

ctypedef SwapperRecord* Swapper

cdef struct Swappers:
    Swapper* items
    int size
    int capacity

cdef extern from *:
    int append_tally "CLP_APPEND"(Tallies array, Tally item) except -1 nogil
    int append_swapper "CLP_APPEND"(Swappers array, Swapper item) except -1 nogil

@cython.final
cdef class Groups(MoveListener):
    # Never released: the trail blanks a swapper, and the next variable with its id reuses it.
    cdef Arena arena
    cdef Swappers swappers  # by id, as far as any is needed
    cdef SwapperRecord blank  # stands for the rest
    cdef SmallArray balance_flags  # by the node's id, as far as the last balance

    cdef Swapper enrol(self, Cluster cluster) except NULL

cdef inline Swapper new_swapper(Arena arena) except NULL:
    return <Swapper>arena.allocate(1, sizeof(SwapperRecord))

cdef inline Swapper* new_group(Arena arena, Int size) except NULL:
    return <Swapper*>arena.allocate(size, sizeof(Swapper))

cdef inline Tally new_tally(Arena arena) except NULL:
    return <Tally>arena.allocate(1, sizeof(TallyRecord))

cdef inline Swapper swapper_of(Groups groups, Cluster cluster) noexcept nogil:
    cdef Int id = cluster.domain.id
    return groups.swappers.items[id] if id < groups.swappers.size else &groups.blank

cdef inline Flag is_balance(Groups groups, Node node) noexcept nogil:
    return node.id < groups.balance_flags.size and groups.balance_flags.items[node.id]

cdef inline Int counts(Tally tally, Int value) noexcept nogil:
    return (tally.counted >> (value & 63)) & 1

cdef inline void recount(Swapper swapper, Int old, Int new) noexcept nogil:
    cdef Tally tally
    for tally in swapper.tallies.items[:swapper.tallies.size]:
        tally.found += counts(tally, new) - counts(tally, old)
