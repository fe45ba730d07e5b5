cimport cython

from clpgenet.checkers.guided.routes.lists cimport *
from clpgenet.checkers.guided.routes.readings cimport Readings
from clpgenet.gates.pricing cimport Pricing
from clpgenet.kernel.types cimport *

@cython.final
cdef class Sides:
    cdef Routes routes
    cdef Readings readings
    cdef Pricing pricing
    cdef Flag is_empty
    cdef Flag has_cost
    cdef Flag reads_quantities
    cdef Real scale
    cdef Real level  # the sum of the prices since `begin`, as a length
    cdef Flag was_told  # since `begin`
    cdef Ints homes  # by variable: a node, or OUT
    cdef Ints related  # the nodes of each, from `related_starts`
    cdef Ints related_starts
    cdef Ints free  # the variables that are read, and are not the routes'
    cdef Int free_count
    cdef Ints* domains  # by variable, of those: as a visit's holes are

    cdef void begin(self) noexcept nogil
    cdef Flag can_gain(self) noexcept nogil
    cdef int update(self) except -1 nogil
    cdef int undo(self) except -1 nogil
    cdef Int culprit(self) noexcept nogil
    cdef int change_variable(self, Real limit) except -1 nogil
