# A quantity along the routes. structure/routes/quantities.py says what its limits mean.
#
# A route that comes too late is set back to the closing time, and what it is set back by adds up to
# its excess. So the excess of two parts that are joined takes constant time (Nagata and others, 2010).

from clpgenet.kernel.types cimport *

cdef struct VisitRecord:
    Int opens
    Int stay
    Int ready
    Int due
    Flag restarts
    Ints arrivals  # NULL if there are no holes; or the number of spans, and the two ends of each
    Ints departures
    # As the routes stand:
    Int arrival
    Int departure
    Int latest  # arrival that adds no excess further on
    Int excess_before  # up to and including this visit
    Int excess_after

ctypedef VisitRecord* Visit

cdef struct QuantityRecord:
    Visit visits  # by node
    Int size
    Ints closes
    Int stride  # from one route's closing times to the next's
    Ints travel  # NULL if there is none
    Int floor  # no stop opens earlier
    Ints ceilings  # by route: no stop is left later
    Ints rooms  # by route: a longer stay cannot be put in anywhere without excess
    Ints excesses  # by route
    Int excess
    Real weight
    Int timing

ctypedef QuantityRecord* Quantity

cdef inline Int lifted(Ints spans, Int value) noexcept nogil:
    if spans != NULL:
        for span in range(spans[0]):
            if value <= spans[2 * span + 2]:
                return max(value, spans[2 * span + 1])
    return value

cdef inline Int lowered(Ints spans, Int value) noexcept nogil:
    if spans != NULL:
        for span in range(spans[0] - 1, -1, -1):
            if value >= spans[2 * span + 1]:
                return min(value, spans[2 * span + 2])
    return value

cdef inline Int travel_time(Quantity quantity, Int tail, Int head) noexcept nogil:
    return 0 if quantity.travel == NULL else quantity.travel[tail * quantity.size + head]

cdef inline Int departure_after(Visit visit, Int arrival) noexcept nogil:
    if visit.restarts:
        return visit.ready
    return lifted(visit.departures, max(arrival + visit.stay, visit.ready))

cdef inline Int excess_with(Quantity quantity, Int route, Int a, Int node, Int b) noexcept nogil:
    """Of the route, if the node came between `a` and `b`."""
    cdef Visit visit = quantity.visits + node
    cdef Int closes = quantity.closes[route * quantity.stride + node]
    cdef Int time = quantity.visits[a].departure + travel_time(quantity, a, node)
    cdef Int excess = quantity.visits[a].excess_before + max(time - closes, 0)
    time = departure_after(visit, lifted(visit.arrivals, min(max(time, visit.opens), closes)))
    time += travel_time(quantity, node, b)
    return excess + max(time - quantity.visits[b].latest, 0) + quantity.visits[b].excess_after
