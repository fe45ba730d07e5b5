cimport cython

from clpgenet.checkers.guided.routes.visits cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.random_numbers cimport RandomNumbers, random_below, random_word
from clpgenet.kernel.types cimport *

cdef enum:
    OUT = -1  # the route of a node that is in none

# A set of small numbers, in the order that they came.
cdef struct Marks:
    Ints items
    Int size
    Ints is_in

cdef struct TotalRecord:
    Ints weights
    Ints taken  # the weight of each node's arc
    Int value
    Int low
    Int high
    Real weight

ctypedef TotalRecord* Total

@cython.final
cdef class Routes:
    cdef Arena arena
    cdef list arrays
    cdef RandomNumbers random
    cdef Int work

    cdef Int size
    cdef Ints lengths
    cdef Ints transposed
    cdef Ints costs
    cdef Int forbidden
    cdef Ints is_optional
    cdef Ints is_depot
    cdef Ints stops
    cdef Int stop_count
    cdef Ints neighbours
    cdef Int neighbour_count

    cdef Int route_count
    cdef Ints heads
    cdef Ints tails
    cdef Ints permits  # by node, and then by route
    cdef Ints counts  # of each route's stops

    cdef Ints next
    cdef Ints previous
    cdef Ints route_of  # a depot's is the one that it starts
    cdef Ints length_from
    cdef Ints cost_from
    cdef Int length
    cdef Int cost
    cdef Int forbidden_count
    cdef Real forbidden_weight  # beyond their length

    cdef Quantity quantities
    cdef Int quantity_count
    cdef Int limited_count  # those that can be late come first
    cdef Total totals
    cdef Int total_count

    cdef Marks moved  # nodes, since `keep`
    cdef Ints kept_next
    cdef Ints kept_route
    cdef Marks stale  # routes, since `refresh`
    cdef Marks untold_nodes  # since the side constraints were told
    cdef Marks untold_routes

    cdef Ints hold(self, object array) except NULL
    cdef Marks new_marks(self, Int count) except *
    cdef Ints spans(self, object values) except? NULL
    cdef int add_quantity(self, object source) except -1
    cdef void link(self, Int node, Int following, Int route) noexcept nogil
    cdef void insert(self, Int node, Int after) noexcept nogil
    cdef void remove(self, Int node) noexcept nogil
    cdef void load(self, Ints following) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void refresh(self) noexcept nogil
    cdef Int go_forward(self, Quantity quantity, Int route) noexcept nogil
    cdef void go_backward(self, Quantity quantity, Int route) noexcept nogil
    cdef Real penalty(self) noexcept nogil
    cdef Flag is_feasible(self) noexcept nogil

cdef inline void mark(Marks* marks, Int item) noexcept nogil:
    if not marks.is_in[item]:
        marks.is_in[item] = True
        marks.items[marks.size] = item
        marks.size += 1

cdef inline void clear(Marks* marks) noexcept nogil:
    while marks.size > 0:
        marks.size -= 1
        marks.is_in[marks.items[marks.size]] = False

cdef inline Int overrun(Total total, Int value) noexcept nogil:
    return max(max(total.low - value, value - total.high), 0)

cdef inline Int length_of(Routes routes, Int tail, Int head) noexcept nogil:
    return routes.lengths[tail * routes.size + head]

cdef inline Flag may_visit(Routes routes, Int route, Int node) noexcept nogil:
    return routes.permits[node * routes.route_count + route] != 0

cdef inline Int below(Routes routes, Int bound) noexcept nogil:
    return random_below(&routes.random, bound)

cdef inline Real uniform(Routes routes) noexcept nogil:
    """Above 0, and below 1."""
    return ((random_word(&routes.random) >> 12) + 0.5) / 4503599627370496.0
