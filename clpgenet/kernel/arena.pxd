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

cdef inline Words zero_words(Arena arena, Int count) except NULL:
    return <Words>arena.allocate(count, sizeof(Word))

cdef inline Smalls zero_smalls(Arena arena, Int count) except NULL:
    return <Smalls>arena.allocate(count, sizeof(Small))
