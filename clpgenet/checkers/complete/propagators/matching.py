"""Domain consistency for `alldifferent`, after Régin: keep the values in some full matching.

Every reason is a Hall set: members that have just as many values between them as they need.
"""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import as_literal, negation, never
from cython.cimports.clpgenet.checkers.complete.core.state import Cause, is_false
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    SLOW,
    Agenda,
    Propagator,
    because,
    conclude,
    stored_since,
)
from cython.cimports.clpgenet.checkers.complete.propagators.components import Digraph
from cython.cimports.clpgenet.checkers.complete.propagators.matching import Causes
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small

from clpgenet.checkers.complete.propagators.components import ArcLists


class Matching(Propagator):
    """Each member takes one of its arcs, and no two the same target, of `width` in all."""

    def __init__(
        self, agenda: Agenda, arcs: ArcLists, width: int, condition: tuple[int, int]
    ) -> None:
        arena, none = agenda.arena, [-1] * len(arcs)
        self.graph, self.holder_of = Digraph(agenda, arcs), arena.copy([-1] * width)
        self.arc_of, self.reached_by = arena.copy(none), arena.copy(none)
        self.reached_from, self.queue = arena.copy(none), arena.copy(none)
        self.has_room, self.queued = arena.copy(none), 0
        self.reasons = cython.cast(Causes, arena.allocate(len(arcs), cython.sizeof(Cause)))
        for arc in range(self.graph.starts[self.graph.node_count]):
            self.subscribe(self.graph.arcs[arc].literal.side ^ 1, 0)
        self.start(SLOW, as_literal(condition))

    def propagate(self) -> Flag:
        for member in range(self.graph.node_count):
            arc = self.arc_of[member]
            if arc >= 0 and is_false(self.state, self.graph.arcs[arc].literal):
                self.arc_of[member] = self.holder_of[self.graph.arcs[arc].target] = -1
        for member in range(self.graph.node_count):
            if self.arc_of[member] < 0 and not self.augment(member):
                return conclude(self, never(), self.because_of_hall_set())
        return self.remove_unmatchable()

    def augment(self, start: Small) -> Flag:
        """Find a target for one member, by moving others along."""
        arc = self.explore(start)
        if arc < 0:
            return False
        member = self.queue[self.queued - 1]
        while arc >= 0:
            self.arc_of[member], self.holder_of[self.graph.arcs[arc].target] = arc, member
            arc, member = self.reached_by[member], self.reached_from[member]
        return True

    def explore(self, start: Small) -> Int:
        """Queue the members whose targets this one could take, and so on. It stops at an arc to a
        free target, which it returns, with that arc's member last in the queue; else -1."""
        for entry in range(self.queued):
            self.reached_from[self.queue[entry]] = -1
        self.queue[0], self.queued = start, 1
        self.reached_from[start], self.reached_by[start] = start, -1
        head: Small = 0
        while head < self.queued:
            member = self.queue[head]
            self.state.work += 4 * (self.graph.starts[member + 1] - self.graph.starts[member])
            for arc in range(self.graph.starts[member], self.graph.starts[member + 1]):
                holder = self.holder_of[self.graph.arcs[arc].target]
                if is_false(self.state, self.graph.arcs[arc].literal):
                    continue
                if holder < 0:
                    self.queue[head], self.queue[self.queued - 1] = (
                        self.queue[self.queued - 1],
                        member,
                    )
                    return arc
                if self.reached_from[holder] < 0:
                    self.reached_from[holder], self.reached_by[holder] = member, arc
                    self.queue[self.queued] = holder
                    self.queued += 1
            head += 1
        return -1

    def because_of_hall_set(self) -> cython.int:
        """The queued members have no targets left but those that they hold. Returns where the
        reason starts."""
        start = self.state.reasons.size
        for entry in range(self.queued):
            member = self.queue[entry]
            for arc in range(self.graph.starts[member], self.graph.starts[member + 1]):
                holder = self.holder_of[self.graph.arcs[arc].target]
                if holder < 0 or self.reached_from[holder] < 0:
                    because(self, negation(self.graph.arcs[arc].literal))
        return start

    def remove_unmatchable(self) -> Flag:
        """A member may take another's target if they are in one component, or if that other can
        make room by moving toward a free target."""
        starts, arcs, component = self.graph.starts, self.graph.arcs, self.graph.component
        components = self.graph.find_components(self.holder_of)
        for entry in range(self.graph.node_count if components > 1 else 0):
            self.has_room[entry] = -1  # not yet known
        for member in range(self.graph.node_count if components > 1 else 0):
            for arc in range(starts[member], starts[member + 1]):
                holder = self.holder_of[arcs[arc].target]
                if holder < 0 or component[holder] == component[member]:
                    continue
                if is_false(self.state, arcs[arc].literal) or self.has_room[component[holder]] == 1:
                    continue
                if self.has_room[component[holder]] < 0:
                    self.has_room[component[holder]] = self.explore(holder) >= 0
                    if self.has_room[component[holder]]:
                        continue
                    self.reasons[component[holder]] = stored_since(self, self.because_of_hall_set())
                if not self.state.enforce(
                    negation(arcs[arc].literal), self.reasons[component[holder]]
                ):
                    return False
        return True
