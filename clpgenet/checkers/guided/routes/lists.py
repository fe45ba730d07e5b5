"""The routes: a doubly linked list of stops for each, and what they add up to.

A node that is in no route leads to itself. A move makes its changes, and calls `keep` or `undo`.
"""

import cython
import numpy as np
from cython.cimports.clpgenet.checkers.guided.routes.lists import (
    OUT,
    Marks,
    Total,
    TotalRecord,
    clear,
    mark,
    overrun,
)
from cython.cimports.clpgenet.checkers.guided.routes.visits import (
    Quantity,
    QuantityRecord,
    Visit,
    VisitRecord,
    departure_after,
    lifted,
    lowered,
    travel_time,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Ints, Real, Word
from numpy.typing import ArrayLike

from clpgenet.checkers.guided.routes.terrain import Terrain
from clpgenet.model.intset import IntSet
from clpgenet.structure.routes import quantities
from clpgenet.structure.routes.graph import Numbers


class Routes:
    def __init__(self, terrain: Terrain, seed: Word, /) -> None:
        routing = terrain.routing
        arena = self.arena = Arena()
        self.arrays, self.random.state = list[Numbers](), seed
        size = self.size = len(routing.allowed)
        self.lengths, self.transposed = self.hold(terrain.lengths), self.hold(terrain.transposed)
        self.costs, self.forbidden = self.hold(terrain.costs), terrain.forbidden
        self.is_optional = self.hold(routing.allowed.diagonal())
        self.is_depot = self.hold(np.isin(np.arange(size), routing.heads))
        self.stops, self.stop_count = self.hold(terrain.stops), len(terrain.stops)
        self.neighbours = self.hold(terrain.neighbours)
        self.neighbour_count = terrain.neighbours.shape[1]

        count = self.route_count = len(routing.heads)
        self.heads, self.tails = self.hold(routing.heads), self.hold(routing.tails)
        self.permits, self.counts = self.hold(routing.permits.T), arena.copy([-1] * count)

        self.next, self.previous = arena.copy(range(size)), arena.copy(range(size))
        self.route_of = arena.copy([OUT] * size)
        self.length_from, self.cost_from = arena.zeros(size), arena.zeros(size)
        self.kept_next, self.kept_route = arena.zeros(size), arena.zeros(size)
        self.moved, self.untold_nodes = self.new_marks(size), self.new_marks(size)
        self.stale, self.untold_routes = self.new_marks(count), self.new_marks(count)

        room = arena.allocate(len(routing.quantities), cython.sizeof(QuantityRecord))
        self.quantities = cython.cast(Quantity, room)
        for quantity in terrain.quantities:
            self.add_quantity(quantity)
        self.limited_count, self.total_count = terrain.limited_count, len(routing.totals)
        self.totals = cython.cast(
            Total, arena.allocate(self.total_count, cython.sizeof(TotalRecord))
        )
        for place in range(self.total_count):
            total = self.totals + place
            weights, total.low, total.high = routing.totals[place]
            total.weights, total.taken = self.hold(weights), arena.zeros(size)

        for node in range(size):
            self.link(node, node, OUT)
        for route in range(count):
            self.link(self.heads[route], self.tails[route], route)
        self.refresh()
        self.keep()

    def hold(self, array: ArrayLike) -> Ints:
        """It is shared, and must only be read."""
        self.arrays.append(np.ascontiguousarray(array, np.int64))
        return cython.cast(Ints, cython.cast(cython.size_t, self.arrays[-1].ctypes.data))

    def new_marks(self, count: Int) -> Marks:
        return Marks(self.arena.zeros(count), 0, self.arena.zeros(count))

    def spans(self, values: IntSet | None) -> Ints:
        if values is None:
            return cython.NULL
        return self.arena.copy([len(values.spans), *[end for span in values.spans for end in span]])

    def add_quantity(self, source: quantities.Quantity) -> cython.int:
        arena, quantity = self.arena, self.quantities + self.quantity_count
        self.quantity_count += 1
        quantity.visits = cython.cast(Visit, arena.allocate(self.size, cython.sizeof(VisitRecord)))
        quantity.size, quantity.timing = self.size, source.timing
        quantity.closes = self.hold(source.closes.copy())
        quantity.stride = self.size if len(source.closes) > 1 else 0
        if source.travel is not None:
            quantity.travel = self.hold(source.travel)
        quantity.floor, quantity.ceilings = INFINITY, arena.copy([-INFINITY] * self.route_count)
        quantity.rooms = arena.zeros(self.route_count)
        quantity.excesses = arena.zeros(self.route_count)
        for node in range(self.size):
            visit = quantity.visits + node
            visit.opens, visit.stay = source.opens[node], source.stay[node]
            visit.due, visit.restarts = source.due[node], source.restarts[node]
            visit.arrivals = self.spans(source.arrivals.get(node))
            visit.departures = self.spans(source.departures.get(node))
            visit.departure = visit.ready = lifted(visit.departures, source.ready[node])
            for route in range(self.route_count):
                closes = quantity.closes + route * quantity.stride + node
                closes[0] = lowered(visit.arrivals, closes[0])
                if not self.is_depot[node]:
                    quantity.floor = min(quantity.floor, visit.opens)
                    ceiling = departure_after(visit, closes[0])
                    quantity.ceilings[route] = max(quantity.ceilings[route], ceiling)

    def link(self, node: Int, following: Int, route: Int) -> cython.void:
        """Every change is made of these."""
        if not self.moved.is_in[node]:
            mark(cython.address(self.moved), node)
            self.kept_next[node], self.kept_route[node] = self.next[node], self.route_of[node]
        if self.route_of[node] != OUT:
            self.counts[self.route_of[node]] -= 1
        if route != OUT:
            self.counts[route] += 1
            mark(cython.address(self.stale), route)
        self.next[node], self.previous[following], self.route_of[node] = following, node, route
        mark(cython.address(self.untold_nodes), node)
        mark(cython.address(self.untold_nodes), following)

        arc = node * self.size + following
        length, cost, before = self.lengths[arc], self.costs[arc], self.length_from[node]
        self.forbidden_count += (length == self.forbidden) - (before == self.forbidden)
        self.length += length - before
        self.cost += cost - self.cost_from[node]
        self.length_from[node], self.cost_from[node] = length, cost
        for place in range(self.total_count):
            total = self.totals + place
            total.value += total.weights[arc] - total.taken[node]
            total.taken[node] = total.weights[arc]
        self.work += 25

    def insert(self, node: Int, after: Int) -> cython.void:
        self.link(node, self.next[after], self.route_of[after])
        self.link(after, node, self.route_of[after])

    def remove(self, node: Int) -> cython.void:
        self.link(self.previous[node], self.next[node], self.route_of[node])
        self.link(node, node, OUT)

    def load(self, following: Ints) -> cython.void:
        """Each route takes the stops that follow its depot."""
        for node in self.stops[: self.stop_count]:
            self.link(node, node, OUT)
        for route in range(self.route_count):
            node = self.heads[route]
            while not self.is_depot[following[node]]:
                self.link(node, following[node], route)
                node = following[node]
            self.link(node, self.tails[route], route)
        self.refresh()
        self.keep()

    def keep(self) -> cython.void:
        clear(cython.address(self.moved))

    def undo(self) -> cython.void:
        for node in self.moved.items[: self.moved.size]:
            self.link(node, self.kept_next[node], self.kept_route[node])
        self.refresh()
        self.keep()

    def refresh(self) -> cython.void:
        """Bring the quantities that can be late up to date."""
        for route in self.stale.items[: self.stale.size]:
            mark(cython.address(self.untold_routes), route)
            for place in range(self.limited_count):
                quantity = self.quantities + place
                excess = self.go_forward(quantity, route)
                quantity.excess += excess - quantity.excesses[route]
                quantity.excesses[route] = excess
                self.go_backward(quantity, route)
        clear(cython.address(self.stale))

    def go_forward(self, quantity: Quantity, route: Int) -> Int:
        """Sets the earliest arrivals, and the stops' departures. Returns the excess."""
        node, closes = self.heads[route], quantity.closes + route * quantity.stride
        time = quantity.visits[node].departure
        excess: Int = 0
        self.work += 20 + 8 * self.counts[route]
        for _ in range(self.counts[route] + 1):
            time += travel_time(quantity, node, self.next[node])
            node = self.next[node]
            visit = quantity.visits + node
            excess += max(time - closes[node], 0)
            visit.arrival = lifted(visit.arrivals, min(max(time, visit.opens), closes[node]))
            time = visit.departure = departure_after(visit, visit.arrival)
            visit.excess_before = excess
        quantity.visits[node].excess_before = 0
        return 0 if self.next[node] == node else excess

    def go_backward(self, quantity: Quantity, route: Int) -> cython.void:
        """Sets the latest arrivals, and the route's room."""
        node, closes = self.tails[route], quantity.closes + route * quantity.stride
        latest = quantity.visits[node].latest = closes[node]
        ceiling = quantity.ceilings[route]
        room: Int = 0
        excess: Int = 0
        self.work += 20 + 8 * self.counts[route]
        while True:
            following, node = node, self.previous[node]
            visit = quantity.visits + node
            room = max(room, min(latest, ceiling) - max(visit.departure, quantity.floor))
            if self.is_depot[node]:
                break
            latest = lowered(visit.departures, latest - travel_time(quantity, node, following))
            excess += max(visit.ready - latest, 0)
            latest = closes[node] if visit.restarts else max(latest, visit.ready) - visit.stay
            latest = visit.latest = lowered(visit.arrivals, min(latest, closes[node]))
            visit.excess_after = excess
        quantity.rooms[route] = room

    def penalty(self) -> Real:
        penalty = self.forbidden_weight * self.forbidden_count
        for place in range(self.limited_count):
            penalty += self.quantities[place].weight * self.quantities[place].excess
        for place in range(self.total_count):
            total = self.totals + place
            penalty += total.weight * overrun(total, total.value)
        return penalty

    def is_feasible(self) -> Flag:
        """As long as the weights are above 0."""
        return self.penalty() == 0
