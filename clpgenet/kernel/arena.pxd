cimport cython

from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

@cython.final
cdef class Arena:
    cdef RefArray blocks

    cdef Ref allocate(self, Int count, Int item_size) except NULL
    cdef Ints zeros(self, Int count) except NULL
    cdef Ints copy(self, object values) except NULL
    cdef Int mark(self) noexcept nogil
    cdef void release(self, Int mark) noexcept nogil
