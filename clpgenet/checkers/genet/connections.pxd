cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster, Clusters
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.intmap cimport IntMap
from clpgenet.kernel.relation cimport RulePointer
from clpgenet.kernel.trail cimport Trail
from clpgenet.kernel.types cimport *
from clpgenet.kernel.work cimport Work

# Two clusters that binary constraints join.
cdef struct PairRecord:
    Cluster x
    Cluster y
    Small arc_of_x
    Small arc_of_y
    Flag listed  # among the pairs that may be violated
    Flag learned  # some of its weights may differ from -1

ctypedef PairRecord* Pair

cdef struct Pairs:
    PairRecord* items
    int size
    int capacity

cdef struct Replacement:
    Int pair
    RulePointer earlier  # NULL if the pair was new

cdef struct Replacements:
    Replacement* items
    int size
    int capacity

cdef extern from *:
    int append_pair "CLP_APPEND"(Pairs array, PairRecord item) except -1 nogil
    int append_replacement "CLP_APPEND"(Replacements array, Replacement item) except -1 nogil

@cython.final
cdef class Connections:
    cdef Clusters clusters
    cdef Trail trail
    cdef Work work
    cdef Pairs pairs
    cdef IntMap pair_numbers
    cdef Replacements replacements
    cdef SmallArray violated
    cdef SmallArray conflicts

    cdef Int find_pair(self, Cluster x, Cluster y) noexcept nogil
    cdef RulePointer rule_between(self, Cluster x, Cluster y) noexcept nogil
    cdef int connect(self, Cluster x, Cluster y, RulePointer rule) except -1
    cdef int new_pair(self, Cluster x, Cluster y) except -1
    cdef int cut_back(self, Int replacements) except -1
    cdef int attach(self, Int number, RulePointer rule) except -1
    cdef void detach(self, Int number, RulePointer successor) noexcept nogil
    cdef int move(self, Cluster cluster, Int position) except -1 nogil
    cdef int note_violated(self, Int number) except -1 nogil
    cdef Flag is_violated(self, Int number) noexcept nogil
    cdef Int count_violated(self) noexcept nogil
