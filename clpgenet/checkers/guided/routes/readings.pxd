cimport cython

from clpgenet.checkers.guided.routes.lists cimport *
from clpgenet.checkers.guided.routes.visits cimport *
from clpgenet.gates.pricing cimport Pricing
from clpgenet.kernel.types cimport *

cdef enum:  # as in structure/routes/slots.py
    NEXT = 0
    PREVIOUS = 1
    LABEL = 2
    ENDED_LABEL = 3
    ARRIVAL = 4
    DEPARTURE = 5

cdef enum:  # as in structure/routes/quantities.py
    EARLIEST = 0
    UNBROKEN = 1
    LATEST = 2

cdef struct SlotRecord:
    Int variable
    Int reading
    Int shift
    Int source
    Int sign
    Int idle
    Int low
    Int high
    Ints labels

ctypedef SlotRecord* Slot

@cython.final
cdef class Readings:
    cdef Routes routes
    cdef Pricing pricing
    cdef Ints values
    cdef Slot slots
    cdef Ints starts  # of each node's slots, for those read off the lists and then for each quantity
    cdef Ints is_read  # by quantity
    cdef Ints origins  # by quantity: a route to begin at if it goes on through depots, or else OUT
    cdef Ints mirrors  # by quantity, if it is unbroken
    cdef Ints mirror_sums  # by quantity, and then by node
    cdef Ints is_watched  # by node

    cdef void update(self) noexcept nogil
    cdef void read_links(self, Int node) noexcept nogil
    cdef void read_quantity(self, Int place, Int route) noexcept nogil
    cdef Int least_departure(self, Int place, Int node, Int following) noexcept nogil
    cdef void read_visit(self, Int place, Int node, Int reading, Int time) noexcept nogil
    cdef void write(self, Slot slot, Int value) noexcept nogil
