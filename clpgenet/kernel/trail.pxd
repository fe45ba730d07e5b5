from clpgenet.kernel.layout cimport *

cdef class Trail:
    cdef Vector cells
    cdef Vector blocks
    cdef Int stamp
    cdef Word random_state
    cdef readonly Int work
    cdef Flag exhausted

    cdef Ref allocate(self, Int count, Int item_size) except NULL
    cdef Ints copy(self, object values) except NULL
    cdef Spans spans(self, object integers) except NULL
    cdef int adopt(self, Ref pointer_address) except -1
    cdef int extend(self, VectorPointer vector, Int item) except -1
    cdef Flag room(self, VectorPointer vector, Int more) noexcept nogil
    cdef void release(self, Int blocks) noexcept nogil
    cdef void remember(self, Ints cell) noexcept nogil
    cdef void store(self, Ints cell, Int value) noexcept nogil
    cdef Int save(self) noexcept nogil
    cdef void restore(self, Int mark) noexcept nogil
    cdef Int below(self, Int bound) noexcept nogil
