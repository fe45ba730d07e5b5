"""Puts stops in one at a time, each at its cheapest place, or leaves one out if that is cheaper."""

import cython
from cython.cimports.clpgenet.checkers.guided.routes.lists import (
    OUT,
    Routes,
    below,
    length_of,
    uniform,
)
from cython.cimports.clpgenet.checkers.guided.routes.places import Place, Places
from cython.cimports.clpgenet.checkers.guided.routes.sides import Sides
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints, Real, Reals
from cython.cimports.libc.math import HUGE_VAL

# One move in so many takes its first optional stop at any price: the next may make up for it.
_VENTURE = cython.declare(Int, 4)
_PLACES_FOR_GATES = cython.declare(Int, 3)
_PLACES_BY_A_RELATIVE = cython.declare(Int, 2)
_MOST_RELATIVES = cython.declare(Int, 3)
_ROUTES_AT_RANDOM = cython.declare(Int, 2)  # the gates may care which van it is


class Recreate:
    def __init__(self, routes: Routes, sides: Sides, /) -> None:
        self.routes, self.sides, self.places = routes, sides, Places(routes)
        self.keys = cython.cast(Reals, routes.arena.allocate(routes.size, cython.sizeof(Real)))

    def recreate(self, nodes: Ints, count: Int) -> cython.int:
        self.arrange(nodes, count)
        ventures: Flag = below(self.routes, _VENTURE) == 0
        is_thorough: Flag = below(self.routes, 2) == 0
        for node in nodes[:count]:
            limit = HUGE_VAL
            if self.routes.is_optional[node]:
                limit = HUGE_VAL if ventures else length_of(self.routes, node, node)
                ventures = False
            if not self.sides.is_empty and self.concerns_sides(node, is_thorough):
                self.insert_by_gates(node, limit)
            else:
                self.insert(node, limit)

    def arrange(self, nodes: Ints, count: Int) -> cython.void:
        """At random, or the largest first, the furthest or the nearest, in the paper's shares."""
        order, depot = below(self.routes, 11), self.routes.heads[0]
        quantity = self.routes.quantities + below(self.routes, max(self.routes.limited_count, 1))
        for place in range(count):
            node = nodes[place]
            key = uniform(self.routes)
            if order < 4 and self.routes.is_optional[node]:
                worth = length_of(self.routes, node, node) - length_of(self.routes, node, depot)
                key = -worth * (1 + key)
            elif order < 4 and self.routes.limited_count > 0:
                visit = quantity.visits + node
                key += quantity.closes[node] - visit.opens if order < 2 else 0
                key -= visit.stay
            elif order < 7:
                key += (1 if order == 6 else -1) * length_of(self.routes, depot, node)
            self.keys[node] = key
            while place > 0 and self.keys[nodes[place - 1]] > key:
                nodes[place] = nodes[place - 1]
                place -= 1
            nodes[place] = node
        self.routes.work += count * (15 + count // 4)

    def insert(self, node: Int, limit: Real) -> cython.void:
        self.places.begin(node, 1, limit)
        self.places.look_everywhere()
        if self.places.count > 0:
            self.routes.insert(node, self.places.best[0].after)
            self.routes.refresh()

    def concerns_sides(self, node: Int, is_thorough: Flag) -> Flag:
        """The first of a related group goes where it likes, and the others follow it."""
        starts = self.sides.related_starts + node
        for other in self.sides.related[starts[0] : starts[1]]:
            if self.routes.route_of[other] != OUT or self.routes.is_optional[other]:
                return True
        if starts[0] < starts[1] or not is_thorough:
            return False
        matters_to_others: Flag = self.sides.reads_quantities and self.sides.has_cost
        return self.sides.readings.is_watched[node] or matters_to_others

    def insert_by_gates(self, node: Int, limit: Real) -> cython.int:
        """Of a few places that are cheap, or by related stops, the one that is best in all."""
        self.chosen, self.floor = Place(OUT, HUGE_VAL), -HUGE_VAL
        if limit < HUGE_VAL:
            self.sides.update()
            self.chosen.price = limit + self.sides.level
        starts = self.sides.related_starts + node
        relatives = starts[1] - starts[0]
        self.places.begin(node, _PLACES_FOR_GATES if relatives == 0 else 1, HUGE_VAL)
        self.places.look_everywhere()
        self.try_places()
        first = below(self.routes, max(relatives, 1))
        for step in range(min(relatives, _MOST_RELATIVES)):
            other = self.sides.related[starts[0] + (first + step) % relatives]
            if self.routes.route_of[other] != OUT:
                self.try_route(self.routes.route_of[other], _PLACES_BY_A_RELATIVE)
                self.try_beside(other)
        for _ in range(min(_ROUTES_AT_RANDOM, self.routes.route_count - 1)):
            self.try_route(below(self.routes, self.routes.route_count), 1)
        if self.chosen.after != OUT:
            self.routes.insert(node, self.chosen.after)
            self.routes.refresh()

    def try_route(self, route: Int, count: Int) -> cython.int:
        self.places.begin(self.places.node, count, self.chosen.price - self.floor)
        if self.places.least[route] < self.places.limit:
            self.places.look_along(route)
            self.try_places()

    def try_beside(self, other: Int) -> cython.int:
        least = self.places.least[self.routes.route_of[other]]
        self.places.begin(self.places.node, 2, self.chosen.price - self.floor)
        self.places.look_after(other, least)
        self.places.look_after(self.routes.previous[other], least)
        self.try_places()

    def try_places(self) -> cython.int:
        for rank in range(self.places.count):
            place = self.places.best[rank]
            if place.price + self.floor >= self.chosen.price:
                break
            self.routes.insert(self.places.node, place.after)
            self.routes.refresh()
            self.sides.update()
            if place.price + self.sides.level < self.chosen.price:
                self.chosen = Place(place.after, place.price + self.sides.level)
            if not self.sides.can_gain():
                self.floor = self.sides.level
            self.routes.remove(self.places.node)
        self.routes.refresh()
