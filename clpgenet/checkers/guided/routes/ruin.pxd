cimport cython

from clpgenet.checkers.guided.routes.lists cimport *
from clpgenet.checkers.guided.routes.sides cimport Sides
from clpgenet.kernel.types cimport *

@cython.final
cdef class Ruin:
    cdef Routes routes
    cdef Sides sides
    cdef Marks removed
    cdef Marks ruined  # routes

    cdef void ruin(self) noexcept nogil
    cdef void remove_string(self, Int node, Real longest) noexcept nogil
    cdef void remove_related(self) noexcept nogil
