"""The propagators for `circuit`. Others see to it that one arc leaves and one enters each node."""

from cython.cimports.clpgenet.checkers.complete.literals import as_literal, negation, never
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    CONDITION,
    MODERATE,
    SLOW,
    Agenda,
    Propagator,
    because,
    conclude,
    wake,
)
from cython.cimports.clpgenet.checkers.complete.propagators.components import Digraph
from cython.cimports.clpgenet.checkers.complete.state import is_false, is_true
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small
from cython.cimports.libc.stdlib import free

from clpgenet.checkers.complete.propagators.components import ArcLists


class Circuit(Propagator):
    """No path of chosen arcs may close before it has every node.

    `leaving` and `entering` have the arc last chosen at each node, perhaps since undone.
    """

    def __init__(self, agenda: Agenda, arcs: ArcLists, condition: tuple[int, int]) -> None:
        self.graph, none = Digraph(agenda, arcs), [-1] * len(arcs)
        self.source_of = agenda.arena.copy([node for node, own in enumerate(arcs) for _ in own])
        self.leaving, self.entering = agenda.arena.copy(none), agenda.arena.copy(none)
        for arc in range(self.graph.starts[self.graph.node_count]):
            self.subscribe(self.graph.arcs[arc].literal.side, arc)
        self.start(MODERATE, as_literal(condition))
        self.notify(CONDITION, 0, 0)

    def __dealloc__(self) -> None:
        free(self.fresh.items)

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        if not is_true(self.state, self.condition):
            return True
        arcs: Small = self.graph.starts[self.graph.node_count]
        for arc in range(max(slot, 0), arcs if slot == CONDITION else slot + 1):
            if self.is_taken(arc):
                self.leaving[self.source_of[arc]] = self.entering[self.graph.arcs[arc].target] = arc
                append_small(self.fresh, arc)
        return wake(self)

    def is_taken(self, arc: Int) -> Flag:
        return arc >= 0 and is_true(self.state, self.graph.arcs[arc].literal)

    def propagate(self) -> Flag:
        while self.fresh.size > 0:
            self.fresh.size -= 1
            arc = self.fresh.items[self.fresh.size]
            if self.is_taken(arc) and not self.keep_open(self.source_of[arc]):
                return False
        return True

    def keep_open(self, node: Int) -> Flag:
        """Forbid the arc from the end of the path through this node to its beginning."""
        arcs, start, first = self.graph.arcs, self.state.reasons.size, node
        for _ in range(self.graph.node_count):
            if (
                not self.is_taken(self.entering[first])
                or self.source_of[self.entering[first]] == node
            ):
                break
            first = self.source_of[self.entering[first]]
        last, length = first, 1
        while length < self.graph.node_count and self.is_taken(self.leaving[last]):
            if arcs[self.leaving[last]].target == first:
                break
            because(self, arcs[self.leaving[last]].literal)
            last, length = arcs[self.leaving[last]].target, length + 1
        self.state.work += 12 * length
        for arc in range(self.graph.starts[last], self.graph.starts[last + 1]):
            closes: Flag = arcs[arc].target == first and length < self.graph.node_count
            if closes and not is_false(self.state, arcs[arc].literal):
                return conclude(self, negation(arcs[arc].literal), start)
        self.state.reasons.size = start
        return True


class StronglyConnected(Propagator):
    """Every node can reach every other."""

    def __init__(self, agenda: Agenda, arcs: ArcLists, condition: tuple[int, int]) -> None:
        self.graph, self.identity = Digraph(agenda, arcs), agenda.arena.copy(range(len(arcs)))
        for arc in range(self.graph.starts[self.graph.node_count]):
            self.subscribe(self.graph.arcs[arc].literal.side ^ 1, 0)
        self.start(SLOW, as_literal(condition))

    def propagate(self) -> Flag:
        if self.graph.find_components(self.identity) == 1:
            return True
        start, component = self.state.reasons.size, self.graph.component
        for node in range(self.graph.node_count):
            for arc in range(self.graph.starts[node], self.graph.starts[node + 1]):
                if component[node] == 0 and component[self.graph.arcs[arc].target] != 0:
                    because(self, negation(self.graph.arcs[arc].literal))
        return conclude(self, never(), start)
