from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.operators cimport Interval
from clpgenet.kernel.types cimport *

cdef enum:  # the places in a box
    LEFT = 0
    RIGHT = 1
    RESULT = 2
    PLACES = 3

cdef struct Box:
    Interval bounds[PLACES]

ctypedef Box* BoxPointer

cdef class Operation(Propagator):
    cdef Int operator
    cdef View views[PLACES]
    cdef Small explained_at  # the moment of the latest reason
    cdef Small half_way
    cdef Box at_half_way

    cdef Flag propagate(self) except -1 nogil
    cdef Flag has_crept(self, Int patience) noexcept nogil
    cdef Box half_way_box(self) noexcept nogil
    cdef Box root_box(self) noexcept nogil
    cdef Box box_at(self, Small moment) noexcept nogil
    cdef Interval image_of(self, BoxPointer box) noexcept nogil
    cdef Flag is_empty(self, BoxPointer box) noexcept nogil
    cdef Int first_hope(self, Box box, Small place, Int end, Int far) noexcept nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
    cdef Int gain(self, Cause cause, Small side, Int rise) noexcept nogil
    cdef Int slope(self, Small place, Flag is_from_below) noexcept nogil
