cimport cython

from clpgenet.checkers.guided.routes.lists cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

@cython.final
cdef class Tour:
    cdef Routes routes
    cdef Int size
    cdef Flag is_symmetric
    cdef Ints sources
    cdef Int source_count
    cdef Ints order
    cdef Ints places
    cdef Flag is_backward  # the tour is `order` from its end
    cdef Int length
    cdef Marks active  # the nodes to look for a move from
    cdef IntArray flips  # since `keep`: the first place and the count of each
    cdef Flag kept_backward
    cdef Int kept_length

    cdef void read(self) noexcept nogil
    cdef void write(self) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef int kick(self) except -1 nogil
    cdef int descend(self, Int work) except -1 nogil
    cdef int improve(self, Int a) except -1 nogil
    cdef int improve_by_reversing(self, Int a, Int b, Int c, Int gain) except -1 nogil
    cdef int improve_by_moving(self, Int a, Int b, Int c, Int gain) except -1 nogil
    cdef int swap_segments(self, Int first, Int last, Int second, Int end) except -1 nogil
    cdef int flip(self, Int first, Int last) except -1 nogil
    cdef void reverse_places(self, Int start, Int count) noexcept nogil

cdef inline Int node_beside(Tour tour, Int node, Flag is_backward) noexcept nogil:
    cdef Int place = tour.places[node]
    if is_backward:
        return tour.order[(place if place > 0 else tour.size) - 1]
    return tour.order[place + 1 if place + 1 < tour.size else 0]

cdef inline Int after(Tour tour, Int node) noexcept nogil:
    return node_beside(tour, node, tour.is_backward)

cdef inline Int before(Tour tour, Int node) noexcept nogil:
    return node_beside(tour, node, not tour.is_backward)

cdef inline Int steps_between(Tour tour, Int first, Int last) noexcept nogil:
    cdef Int steps = tour.places[last] - tour.places[first]
    steps = -steps if tour.is_backward else steps
    return steps if steps >= 0 else steps + tour.size

cdef inline Int arc(Tour tour, Int tail, Int head) noexcept nogil:
    return tour.routes.transposed[head * tour.size + tail]
