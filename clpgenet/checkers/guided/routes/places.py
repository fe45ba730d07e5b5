"""Finds the cheapest places for a stop, by the quick price: length, and limits that are overrun."""

import cython
from cython.cimports.clpgenet.checkers.guided.routes.lists import (
    OUT,
    Routes,
    below,
    may_visit,
    overrun,
)
from cython.cimports.clpgenet.checkers.guided.routes.places import Place
from cython.cimports.clpgenet.checkers.guided.routes.visits import excess_with
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real, Reals
from cython.cimports.libc.math import HUGE_VAL

_BLINK = cython.declare(Int, 100)  # one place in so many is overlooked
_MOST_TO_WALK = cython.declare(Int, 100)  # with more places than this, only those nearby are tried
_NEARBY = cython.declare(Int, 30)
_NEARBY_IF_TIGHT = cython.declare(Int, 12)  # for the routes that have no room


class Places:
    def __init__(self, routes: Routes, /) -> None:
        self.routes, self.roomy = routes, routes.arena.zeros(routes.route_count)
        self.least = cython.cast(
            Reals, routes.arena.allocate(routes.route_count, cython.sizeof(Real))
        )

    def begin(self, node: Int, wanted: Int, limit: Real) -> cython.void:
        """The node is out. A price does not count what that costs."""
        self.node, self.wanted, self.limit, self.count = node, wanted, limit, 0
        self.lengths_in = self.routes.transposed + node * self.routes.size
        self.lengths_out = self.routes.lengths + node * self.routes.size

    def look_everywhere(self) -> cython.void:
        """Along the routes that have room, if those are short, and beside the nearest stops."""
        self.bound_penalties()
        roomy: Int = 0
        places: Int = 0
        for route in range(self.routes.route_count):
            has_room: Flag = self.least[route] <= 0
            self.roomy[roomy] = route
            roomy += has_room
            places += has_room * self.routes.counts[route]
        for route in self.roomy[:roomy]:
            if places <= _MOST_TO_WALK:
                self.look_along(route)
            else:
                self.look_after(self.routes.heads[route], self.least[route])
                self.look_after(self.routes.previous[self.routes.tails[route]], self.least[route])
        self.routes.work += 40 + 8 * roomy
        found = self.look_nearby(_NEARBY_IF_TIGHT if places <= _MOST_TO_WALK else _NEARBY)
        price = self.best[0].price if self.count > 0 else self.limit
        if price > self.routes.forbidden // 8 or (found == 0 and places > _MOST_TO_WALK):
            for route in range(self.routes.route_count):
                if self.least[route] < self.limit:
                    self.look_along(route)

    def bound_penalties(self) -> cython.void:
        least, count = self.least, self.routes.route_count
        relief: Real = 0
        for place in range(self.routes.total_count):
            total = self.routes.totals + place
            relief += total.weight * max(total.low - total.value, 0)
        for route in range(count):
            least[route] = -relief if may_visit(self.routes, route, self.node) else HUGE_VAL
        for place in range(self.routes.limited_count):
            quantity = self.routes.quantities + place
            stay, weight = quantity.visits[self.node].stay, quantity.weight
            if quantity.visits[self.node].restarts or stay < 0:
                for route in range(count):
                    least[route] -= weight * quantity.excesses[route]
            else:
                for route in range(count):
                    least[route] += weight * max(stay - quantity.rooms[route], 0)
        self.routes.work += count * (4 + 2 * self.routes.limited_count)

    def look_along(self, route: Int) -> cython.void:
        after, least = self.routes.heads[route], self.least[route]
        self.routes.work += 20 + 4 * self.routes.counts[route]
        for _ in range(self.routes.counts[route] + 1):
            self.look_after(after, least)
            after = self.routes.next[after]

    def look_nearby(self, count: Int) -> Int:
        """Returns how many of the neighbours are in a route."""
        neighbours = self.routes.neighbours + self.node * self.routes.neighbour_count
        found: Int = 0
        for other in neighbours[: min(count, self.routes.neighbour_count)]:
            route = self.routes.route_of[other]
            found += route != OUT
            if route != OUT and self.least[route] < self.limit:
                self.look_after(other, self.least[route])
                self.look_after(self.routes.previous[other], self.least[route])
        self.routes.work += 10 * count
        return found

    def look_after(self, after: Int, least: Real) -> cython.void:
        detour = self.lengths_in[after] + self.lengths_out[self.routes.next[after]]
        detour -= self.routes.length_from[after]
        if detour + least < self.limit:
            self.consider(after, detour)

    def consider(self, after: Int, detour: Int) -> cython.void:
        node, route, following = self.node, self.routes.route_of[after], self.routes.next[after]
        price: Real = detour
        self.routes.work += 25 + 15 * (self.routes.limited_count + self.routes.total_count)
        for place in range(self.routes.limited_count):
            quantity = self.routes.quantities + place
            excess = excess_with(quantity, route, after, node, following)
            price += quantity.weight * (excess - quantity.excesses[route])
        for place in range(self.routes.total_count):
            total, size = self.routes.totals + place, self.routes.size
            value = total.value - total.taken[after] - total.taken[node]
            value += total.weights[after * size + node] + total.weights[node * size + following]
            price += total.weight * (overrun(total, value) - overrun(total, total.value))
        if price >= self.limit or (self.limit < HUGE_VAL and below(self.routes, _BLINK) == 0):
            return
        for rank in range(self.count):
            if self.best[rank].after == after:
                return
        self.count = min(self.count + 1, self.wanted)
        rank = self.count - 1
        while rank > 0 and self.best[rank - 1].price > price:
            self.best[rank] = self.best[rank - 1]
            rank -= 1
        self.best[rank] = Place(after, price)
        if self.count == self.wanted:
            self.limit = self.best[self.count - 1].price
