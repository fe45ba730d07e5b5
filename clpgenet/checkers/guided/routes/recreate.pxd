cimport cython

from clpgenet.checkers.guided.routes.lists cimport *
from clpgenet.checkers.guided.routes.places cimport Place, Places
from clpgenet.checkers.guided.routes.sides cimport Sides
from clpgenet.kernel.types cimport *

@cython.final
cdef class Recreate:
    cdef Routes routes
    cdef Sides sides
    cdef Places places
    cdef Real* keys  # by node
    cdef Place chosen  # of the places tried on the gates, with their price too
    cdef Real floor  # the gates' level cannot be lower

    cdef int recreate(self, Ints nodes, Int count) except -1 nogil
    cdef void arrange(self, Ints nodes, Int count) noexcept nogil
    cdef void insert(self, Int node, Real limit) noexcept nogil
    cdef Flag concerns_sides(self, Int node, Flag is_thorough) noexcept nogil
    cdef int insert_by_gates(self, Int node, Real limit) except -1 nogil
    cdef int try_route(self, Int route, Int count) except -1 nogil
    cdef int try_beside(self, Int other) except -1 nogil
    cdef int try_places(self) except -1 nogil
