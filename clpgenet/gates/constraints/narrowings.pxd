cimport cython

from clpgenet.kernel.trail cimport Trail
from clpgenet.kernel.types cimport *

@cython.final
cdef class Narrowings:
    cdef Int depth  # how many narrowings are in force; trailed
    cdef Int ends  # the list's sentinel
    cdef Ints depths  # for each item, at least the depth of its last narrowing
    cdef Ints older
    cdef Ints newer
    cdef Int cursor

    cdef Int take_undone(self) noexcept nogil
    cdef int note(self, Trail trail, Int item) except -1 nogil
