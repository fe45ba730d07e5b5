cimport cython

from clpgenet.checkers.guided.routes.lists cimport *
from clpgenet.checkers.guided.routes.visits cimport *
from clpgenet.kernel.types cimport *

cdef enum:
    MOST_PLACES = 8

cdef struct Place:
    Int after
    Real price

@cython.final
cdef class Places:
    cdef Routes routes
    cdef Place[MOST_PLACES] best  # the cheapest first
    cdef Int count
    cdef Int wanted
    cdef Real limit  # a place must be cheaper, to be among them
    cdef Int node
    cdef Ints lengths_in
    cdef Ints lengths_out
    cdef Real* least  # by route: what putting the node in adds to the penalty, at least
    cdef Ints roomy  # the routes where that is nothing

    cdef void begin(self, Int node, Int wanted, Real limit) noexcept nogil
    cdef void look_everywhere(self) noexcept nogil
    cdef void bound_penalties(self) noexcept nogil
    cdef void look_along(self, Int route) noexcept nogil
    cdef Int look_nearby(self, Int count) noexcept nogil
    cdef void look_after(self, Int after, Real least) noexcept nogil
    cdef void consider(self, Int after, Int detour) noexcept nogil
