from clpgenet.checkers.genet.clusters cimport *
from clpgenet.kernel.layout cimport *

cdef class AllDifferentNode:
    cdef Int width
    cdef Int arity
    cdef Ints members
    cdef Ints shifts
    cdef Ints counts
    cdef Ints weights
    cdef Ints penalties
    cdef Ints holders
    cdef Ints pinned_by
    cdef Ints crowded
    cdef Ints listed
    cdef Int crowded_count

    cdef Int enter(self, Int id, Int slot) noexcept nogil
    cdef void leave(self, Int id, Int slot) noexcept nogil
    cdef void add_inputs(self, Cluster cluster, Int shift, Ints inputs) noexcept nogil
    cdef Int input_of(self, Cluster cluster, Int shift, Int value) noexcept nogil
    cdef Int count_crowded(self) noexcept nogil
    cdef void reweigh(self, Int slot, Int weight) noexcept nogil
    cdef void learn(self) noexcept nogil
    cdef void halve(self) noexcept nogil
