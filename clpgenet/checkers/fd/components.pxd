from clpgenet.kernel.layout cimport *
from clpgenet.kernel.trail cimport Trail

cdef class Components:
    cdef Int node_count
    cdef Int edge_count
    cdef Ints starts
    cdef Smalls targets
    cdef Ints component
    cdef Ints order
    cdef Ints lowest
    cdef Ints cursor
    cdef Ints path
    cdef Ints unplaced

    cdef void clear(self) noexcept nogil
    cdef void end_node(self) noexcept nogil
    cdef Int find(self) noexcept nogil
