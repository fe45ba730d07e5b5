"""The propagators for `circuit` and `subcircuit`.

`loops` has, for each node, the literal that it stays out of the cycle, which in a `circuit` is
false. Others see to it that, loops included, one arc leaves and one enters each node.
"""

from collections.abc import Sequence

from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, as_literal, negation
from cython.cimports.clpgenet.checkers.complete.core.state import is_false, is_true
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
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small
from cython.cimports.libc.stdlib import free

from clpgenet.checkers.complete.propagators.components import ArcLists

Pair = tuple[int, int]


class Circuit(Propagator):
    """No path of chosen arcs may close while a node that does not loop is off it.

    `leaving` and `entering` have the arc last chosen at each node, perhaps since undone.
    """

    def __init__(
        self, agenda: Agenda, arcs: ArcLists, loops: Sequence[Pair], condition: Pair
    ) -> None:
        self.loops = agenda.copy_literals(loops)
        self.graph, none = Digraph(agenda, arcs), [-1] * len(arcs)
        self.source_of = agenda.arena.copy([node for node, own in enumerate(arcs) for _ in own])
        self.on_path, self.path = agenda.arena.zeros(len(arcs)), 0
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
        self.path += 1
        self.on_path[first] = self.path
        while length < self.graph.node_count and self.is_taken(self.leaving[last]):
            if arcs[self.leaving[last]].target == first:
                break
            because(self, arcs[self.leaving[last]].literal)
            last, length = arcs[self.leaving[last]].target, length + 1
            self.on_path[last] = self.path
        self.state.work += 12 * length
        for arc in range(self.graph.starts[last], self.graph.starts[last + 1]):
            closes: Flag = arcs[arc].target == first and length < self.graph.node_count
            if closes and not is_false(self.state, arcs[arc].literal):
                return self.forbid(arcs[arc].literal, start)
        self.state.reasons.size = start
        return True

    def forbid(self, closing: Literal, start: Small) -> Flag:
        """The path is the reason so far. If it has closed already, the nodes off it loop."""
        for node in range(self.graph.node_count):
            self.state.work += 2
            if self.on_path[node] != self.path and is_false(self.state, self.loops[node]):
                because(self, negation(self.loops[node]))
                return conclude(self, negation(closing), start)
        if not is_true(self.state, closing):
            self.state.reasons.size = start
            return True
        because(self, closing)
        for node in range(self.graph.node_count):
            if self.on_path[node] != self.path and not conclude(self, self.loops[node], start):
                return False
        return True


class StronglyConnected(Propagator):
    """The nodes that do not loop can all reach one another."""

    def __init__(
        self, agenda: Agenda, arcs: ArcLists, loops: Sequence[Pair], condition: Pair
    ) -> None:
        self.loops = agenda.copy_literals(loops)
        self.graph, self.identity = Digraph(agenda, arcs), agenda.arena.copy(range(len(arcs)))
        for arc in range(self.graph.starts[self.graph.node_count]):
            self.subscribe(self.graph.arcs[arc].literal.side ^ 1, 0)
        for node in range(self.graph.node_count):
            self.subscribe(self.loops[node].side ^ 1, 0)
        self.start(SLOW, as_literal(condition))

    def propagate(self) -> Flag:
        visited: Int = 0
        while visited < self.graph.node_count and not is_false(self.state, self.loops[visited]):
            visited += 1
        if visited == self.graph.node_count or self.graph.find_components(self.identity) == 1:
            return True
        own = self.graph.component[visited]
        return self.cut(visited, own) and self.cut(visited, own - 1)

    def cut(self, visited: Int, closed: Int) -> Flag:
        """No arc leaves the components up to `closed`, so the cycle keeps to one side of them."""
        component, starts, arcs = self.graph.component, self.graph.starts, self.graph.arcs
        start = self.state.reasons.size
        for node in range(self.graph.node_count):
            is_across: Flag = (component[node] <= closed) != (component[visited] <= closed)
            if not is_across or is_true(self.state, self.loops[node]):
                continue
            for source in range(self.graph.node_count if start == self.state.reasons.size else 0):
                for arc in range(starts[source], starts[source + 1]):
                    if component[source] <= closed < component[arcs[arc].target]:
                        because(self, negation(arcs[arc].literal))
                if source == visited:
                    because(self, negation(self.loops[visited]))
            if not conclude(self, self.loops[node], start):
                return False
        return True
