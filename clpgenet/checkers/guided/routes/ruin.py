"""Takes strings of stops out of neighbouring routes (Christiaens and Vanden Berghe, 2020)."""

import cython
from cython.cimports.clpgenet.checkers.guided.routes.lists import (
    OUT,
    Routes,
    below,
    clear,
    mark,
    uniform,
)
from cython.cimports.clpgenet.checkers.guided.routes.sides import Sides
from cython.cimports.clpgenet.kernel.types import Int, Real

# These are the paper's.
_MEAN_REMOVED = cython.declare(Real, 10)
_LONGEST_STRING = cython.declare(Real, 10)
_SPLIT_RATE = cython.declare(Real, 0.5)  # of strings that spare some stops in their middle

_SPARING_ENDS = cython.declare(Real, 0.1)  # the chance at each stop that is spared
_MOST_OFFERED = cython.declare(Int, 12)  # of the stops nearby that were left out
_RELATED_RATE = cython.declare(Real, 0.75)  # of ruins that take related stops out together
_MOST_RELATED = cython.declare(Int, 12)


class Ruin:
    """`removed` has the stops to be put back, and some that were out already."""

    def __init__(self, routes: Routes, sides: Sides, /) -> None:
        self.routes, self.sides = routes, sides
        self.removed = routes.new_marks(routes.size)
        self.ruined = routes.new_marks(routes.route_count)

    def ruin(self) -> cython.void:
        clear(cython.address(self.removed))
        clear(cython.address(self.ruined))
        used: Int = 0
        for count in self.routes.counts[: self.routes.route_count]:
            used += count > 0
        longest = min(_LONGEST_STRING, cython.cast(Real, self.routes.stop_count) / max(used, 1))
        strings = 1 + cython.cast(
            Int, uniform(self.routes) * (4 * _MEAN_REMOVED / (1 + longest) - 1)
        )
        seed = self.sides.culprit() if below(self.routes, 2) == 0 else OUT
        if seed == OUT or self.routes.is_depot[seed]:
            seed = self.routes.stops[below(self.routes, self.routes.stop_count)]
        neighbours = self.routes.neighbours + seed * self.routes.neighbour_count
        offers = below(self.routes, _MOST_OFFERED) + 1
        for rank in range(-1, self.routes.neighbour_count):
            node = seed if rank < 0 else neighbours[rank]
            route = self.routes.route_of[node]
            self.routes.work += 3
            if route == OUT:
                if offers > 0 and not self.removed.is_in[node]:
                    mark(cython.address(self.removed), node)
                    offers -= 1
            elif self.ruined.size < strings:
                # With few routes, one may lose several strings.
                if not self.ruined.is_in[route] or (used < strings and below(self.routes, 4) == 0):
                    strings -= self.ruined.is_in[route]
                    mark(cython.address(self.ruined), route)
                    self.remove_string(node, longest)
            elif not self.routes.is_optional[seed] or offers == 0:
                break
        if not self.sides.is_empty and uniform(self.routes) < _RELATED_RATE:
            self.remove_related()
        self.routes.work += 60 + self.routes.route_count
        self.routes.refresh()

    def remove_string(self, node: Int, longest: Real) -> cython.void:
        count = self.routes.counts[self.routes.route_of[node]]
        length = 1 + cython.cast(Int, uniform(self.routes) * min(count, longest))
        spared: Int = 0
        if 1 < length < count and uniform(self.routes) < _SPLIT_RATE:
            spared = 1
            while length + spared < count and uniform(self.routes) > _SPARING_ENDS:
                spared += 1
        span = length + spared
        ahead, last = 0, node
        while ahead < span - 1 and not self.routes.is_depot[self.routes.next[last]]:
            ahead, last = ahead + 1, self.routes.next[last]
        least, most = span - 1 - ahead, min(span - 1, count - 1 - ahead)
        if ahead == span - 1:  # the end of the route was not reached, so the start may be nearer
            most, first = 0, node
            while most < span - 1 and not self.routes.is_depot[self.routes.previous[first]]:
                most, first = most + 1, self.routes.previous[first]
        for _ in range(least + below(self.routes, most - least + 1)):
            node = self.routes.previous[node]
        gap = 1 + below(self.routes, length - 1) if spared > 0 else 0
        for place in range(span):
            following = self.routes.next[node]
            if not gap <= place < gap + spared:
                self.routes.remove(node)
                mark(cython.address(self.removed), node)
            node = following
        self.routes.work += 30 + 6 * span

    def remove_related(self) -> cython.void:
        place, most = 0, self.removed.size + _MOST_RELATED
        while place < self.removed.size < most:
            starts = self.sides.related_starts + self.removed.items[place]
            for node in self.sides.related[starts[0] : starts[1]]:
                if self.removed.size < most:
                    if self.routes.route_of[node] != OUT:
                        self.routes.remove(node)
                    mark(cython.address(self.removed), node)
            place += 1
