from clpgenet.kernel.types cimport *

cdef class IntMap:
    cdef Ints slots
    cdef Int mask
    cdef Int size

    cdef int reserve(self, Int keys) except -1
    cdef Int home(self, Int key) noexcept nogil
    cdef Int find(self, Int key) noexcept nogil
    cdef Int get(self, Int key) noexcept nogil
    cdef void put(self, Int key, Int value) noexcept nogil
    cdef void vacate(self, Int slot) noexcept nogil
