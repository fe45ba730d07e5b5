cimport cython

from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *
from clpgenet.kernel.work cimport Work

cdef struct SavedCell:
    Ints cell
    Int value

cdef struct SavedCells:
    SavedCell* items
    int size
    int capacity

cdef struct SavedSize:
    Smalls cell
    Small value

cdef struct SavedSizes:
    SavedSize* items
    int size
    int capacity

cdef struct TrailMark:
    int cells
    int sizes

cdef extern from *:
    int append_saved_cell "CLP_APPEND"(SavedCells array, SavedCell item) except -1 nogil
    int append_saved_size "CLP_APPEND"(SavedSizes array, SavedSize item) except -1 nogil

cdef inline Ints word_as_cell(Words word) noexcept nogil:
    return <Ints>word

@cython.final
cdef class Trail:
    cdef Work work
    cdef SavedCells cells
    cdef SavedSizes sizes
    cdef Int stamp  # differs after every `save` and `restore`

    cdef int remember(self, Ints cell) except -1 nogil
    cdef int store(self, Ints cell, Int value) except -1 nogil
    cdef int remember_size(self, Smalls size) except -1 nogil
    cdef TrailMark save(self) noexcept nogil
    cdef void restore(self, TrailMark mark) noexcept nogil
