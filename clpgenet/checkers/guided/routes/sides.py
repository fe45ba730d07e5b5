"""Side constraints, the rest of the cost, and other decisions: what only the gates can price."""

from itertools import accumulate

import cython
from cython.cimports.clpgenet.checkers.guided.routes.lists import OUT, Routes, below, clear
from cython.cimports.clpgenet.checkers.guided.routes.readings import Readings
from cython.cimports.clpgenet.checkers.guided.routes.visits import lifted, lowered
from cython.cimports.clpgenet.gates.pricing import Pricing
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints, Real
from cython.cimports.libc.math import HUGE_VAL

from clpgenet.checkers.guided.routes.terrain import Terrain
from clpgenet.source.deadline import Deadline
from clpgenet.structure.routes.slots import Reading

_WIDEST_STEP = cython.declare(Int, 1 << 40)


class Sides:
    def __init__(self, routes: Routes, terrain: Terrain, deadline: Deadline, /) -> None:
        routing, rest, arena = terrain.routing, terrain.routing.rest, routes.arena
        self.routes, self.scale = routes, terrain.scale
        self.has_cost = rest.cost is not None
        self.is_empty = not rest.constraints and not self.has_cost
        self.pricing = Pricing(rest.domains, rest.constraints, rest.cost, deadline)
        read = [slot for slot in routing.slots if self.pricing.reads(slot.variable)]
        self.readings = Readings(routes, terrain, read)
        self.readings.pricing = self.pricing
        self.reads_quantities = bool([slot for slot in read if slot.reading >= Reading.ARRIVAL])
        self.homes = arena.copy([OUT] * len(rest.domains))
        for slot in routing.slots:
            self.homes[slot.variable] = slot.node
        related = [terrain.related.get(node, []) for node in range(routes.size)]
        self.related = arena.copy([node for own in related for node in own])
        self.related_starts = arena.copy([0, *accumulate(map(len, related))])
        self.free = arena.zeros(len(rest.domains))
        room = arena.allocate(len(rest.domains), cython.sizeof(Ints))
        self.domains = cython.cast(cython.pointer[Ints], room)
        for variable, domain in enumerate(rest.domains):
            if self.homes[variable] == OUT and domain.size > 1 and self.pricing.reads(variable):
                self.free[self.free_count], self.domains[variable] = variable, routes.spans(domain)
                self.free_count += 1

    def begin(self) -> cython.void:
        """A move."""
        self.level, self.was_told = 0, False

    def can_gain(self) -> Flag:
        return self.has_cost or self.pricing.broken > 0

    def update(self) -> cython.int:
        """Bring the gates up to the routes, which have been refreshed."""
        if not self.is_empty:
            before = self.pricing.work
            self.readings.update()
            self.level += self.scale * self.pricing.price(HUGE_VAL)
            self.pricing.commit()
            self.was_told = True
            self.routes.work += 40 + self.pricing.work - before

    def undo(self) -> cython.int:
        """The move, on the routes too."""
        self.routes.undo()
        if self.was_told:
            self.update()
        elif not self.is_empty:
            clear(cython.address(self.routes.untold_nodes))
            clear(cython.address(self.routes.untold_routes))

    def culprit(self) -> Int:
        """A node that has a part in a broken constraint, or `OUT`."""
        if self.pricing.broken == 0:
            return OUT
        variable = self.pricing.culprit(cython.address(self.routes.random))
        return OUT if variable < 0 else self.homes[variable]

    def change_variable(self, limit: Real) -> cython.int:
        """Try a step of any size, either way. Returns whether its price was within the limit."""
        variable: Int = -1
        if self.pricing.broken > 0:
            variable = self.pricing.culprit(cython.address(self.routes.random))
        if variable < 0 or self.domains[variable] == cython.NULL:
            variable = self.free[below(self.routes, self.free_count)]
        spans, value = self.domains[variable], self.readings.values[variable]
        low, high = spans[1], spans[2 * spans[0]]
        rises: Flag = value == low or (value < high and below(self.routes, 2) == 0)
        room = high - value if rises else value - low
        room = room if 0 < room < _WIDEST_STEP else _WIDEST_STEP
        while room > 1 and below(self.routes, 3) > 0:
            room = (room + 3) // 4
        step = 1 + below(self.routes, room)
        value = lifted(spans, value + step) if rises else lowered(spans, value - step)
        before = self.pricing.work
        self.pricing.propose(variable, value)
        is_kept: Flag = self.pricing.price(limit / self.scale) <= limit / self.scale
        if is_kept:
            self.pricing.commit()
            self.readings.values[variable] = value
        else:
            self.pricing.cancel()
        self.routes.work += 60 + self.pricing.work - before
        return is_kept
