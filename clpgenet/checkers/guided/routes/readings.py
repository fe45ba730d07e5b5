"""Reads the values of variables off the routes, as far as those have changed."""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.clpgenet.checkers.guided.routes.lists import OUT, Routes, clear
from cython.cimports.clpgenet.checkers.guided.routes.readings import (
    ARRIVAL,
    DEPARTURE,
    EARLIEST,
    ENDED_LABEL,
    LABEL,
    LATEST,
    NEXT,
    PREVIOUS,
    UNBROKEN,
    Slot,
    SlotRecord,
)
from cython.cimports.clpgenet.checkers.guided.routes.visits import lowered, travel_time
from cython.cimports.clpgenet.kernel.types import Flag, Int

from clpgenet.checkers.guided.routes.terrain import Terrain
from clpgenet.structure.routes import slots


class Readings:
    """It keeps `values`, by variable, and proposes them to `pricing` if that is set."""

    def __init__(self, routes: Routes, terrain: Terrain, wanted: Sequence[slots.Slot], /) -> None:
        routing, arena = terrain.routing, routes.arena
        self.routes = routes
        self.values = arena.copy([domain.low for domain in routing.rest.domains])
        self.slots = cython.cast(Slot, arena.allocate(len(wanted), cython.sizeof(SlotRecord)))
        self.is_read, self.is_watched = arena.zeros(routes.quantity_count), arena.zeros(routes.size)
        places = [terrain.quantities.index(quantity) for quantity in routing.quantities]
        keys = [
            own.node + (routes.size * (places[own.source] + 1) if own.reading >= ARRIVAL else 0)
            for own in wanted
        ]
        cells = np.arange(routes.size * (routes.quantity_count + 1) + 1)
        self.starts = routes.hold(np.searchsorted(sorted(keys), cells))
        labels = routes.hold(routing.labels)
        slot = self.slots
        for _, own in sorted(zip(keys, wanted, strict=True)):
            slot.variable, _, slot.reading, slot.shift, slot.source, slot.sign, slot.idle = own
            slot.low, slot.high = (
                routing.rest.domains[own.variable].low,
                routing.rest.domains[own.variable].high,
            )
            self.is_watched[own.node] = True
            if slot.reading >= ARRIVAL:
                self.is_read[places[own.source]] = True
            elif slot.reading >= LABEL:
                slot.labels = labels + slot.source * routes.route_count
            slot += 1
        self.mirrors = arena.zeros(routes.quantity_count)
        sums = np.zeros((routes.quantity_count, routes.size), np.int64)
        for place, quantity in enumerate(terrain.quantities):
            if quantity.mirror:
                self.mirrors[place] = terrain.quantities.index(quantity.mirror[0])
                sums[place] = quantity.mirror[1]
        self.mirror_sums = routes.hold(sums)
        cuts = [quantity.restarts[routing.heads] for quantity in terrain.quantities]
        self.origins = arena.copy([OUT if cut.all() else cut.argmax() for cut in cuts])

    def update(self) -> cython.void:
        for node in self.routes.untold_nodes.items[: self.routes.untold_nodes.size]:
            self.read_links(node)
        for place in range(self.routes.quantity_count):
            if self.is_read[place] and self.origins[place] == OUT:
                for route in self.routes.untold_routes.items[: self.routes.untold_routes.size]:
                    self.read_quantity(place, route)
            elif self.is_read[place] and self.routes.untold_routes.size > 0:
                for step in range(self.routes.route_count):
                    self.read_quantity(
                        place, (self.origins[place] + step) % self.routes.route_count
                    )
        clear(cython.address(self.routes.untold_nodes))
        clear(cython.address(self.routes.untold_routes))

    def read_links(self, node: Int) -> cython.void:
        """A stop that is only out for the moment keeps its values."""
        self.routes.work += 3
        is_idle: Flag = self.routes.next[node] == node
        if not self.is_watched[node] or (is_idle and not self.routes.is_optional[node]):
            return
        for place in range(self.routes.quantity_count + 1 if is_idle else 1):
            starts = self.starts + place * self.routes.size + node
            for at in range(starts[0], starts[1]):
                slot = self.slots + at
                if slot.reading == NEXT:
                    self.write(slot, self.routes.next[node] + slot.shift)
                elif slot.reading == PREVIOUS:
                    self.write(slot, self.routes.previous[node] + slot.shift)
                elif is_idle:
                    self.write(slot, slot.idle)
                else:
                    member = self.routes.previous[node] if slot.reading == ENDED_LABEL else node
                    self.write(slot, slot.labels[self.routes.route_of[member]])

    def read_quantity(self, place: Int, route: Int) -> cython.void:
        """Backward from the route's end, since some timings put the earlier visits off."""
        quantity, node = self.routes.quantities + place, self.routes.tails[route]
        closes = quantity.closes + route * quantity.stride
        if self.routes.next[node] == node:
            return
        if place >= self.routes.limited_count:
            self.routes.go_forward(quantity, route)
        self.routes.work += 10 + 5 * self.routes.counts[route]
        time = closes[node] if quantity.timing == LATEST else quantity.visits[node].arrival
        for _ in range(self.routes.counts[route] + 1):
            self.read_visit(place, node, ARRIVAL, time)
            following, node = node, self.routes.previous[node]
            visit = quantity.visits + node
            if quantity.timing == EARLIEST:
                self.read_visit(place, node, DEPARTURE, visit.departure)
                time = visit.arrival
                continue
            time -= travel_time(quantity, node, following)
            if quantity.timing == UNBROKEN and quantity.visits[following].restarts:
                time = max(time, self.least_departure(place, node, following))
            time = lowered(visit.departures, min(time, visit.due))
            self.read_visit(place, node, DEPARTURE, time)
            if visit.restarts:
                time = closes[node] if quantity.timing == LATEST else visit.arrival
            else:
                time = lowered(visit.arrivals, min(time - visit.stay, closes[node]))

    def least_departure(self, place: Int, node: Int, following: Int) -> Int:
        """Only the mirror image knows of a floor on the last arc."""
        mirror = self.routes.quantities + self.mirrors[place]
        latest = mirror.closes[following] - travel_time(mirror, node, following)
        return self.mirror_sums[place * self.routes.size + node] - latest

    def read_visit(self, place: Int, node: Int, reading: Int, time: Int) -> cython.void:
        starts = self.starts + (place + 1) * self.routes.size + node
        for at in range(starts[0], starts[1]):
            slot = self.slots + at
            if slot.reading == reading:
                self.write(slot, slot.sign * time + slot.shift)

    def write(self, slot: Slot, value: Int) -> cython.void:
        """A route that breaks its limits may give a value outside the domain."""
        value = min(max(value, slot.low), slot.high)
        if value != self.values[slot.variable]:
            self.values[slot.variable] = value
            if self.pricing is not None:
                self.pricing.propose(slot.variable, value)
