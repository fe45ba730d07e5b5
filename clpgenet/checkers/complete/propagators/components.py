"""A graph whose arcs are literals, and its strongly connected components by Tarjan's method."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import as_literal
from cython.cimports.clpgenet.checkers.complete.core.state import is_false
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.checkers.complete.propagators.components import Arc, Arcs
from cython.cimports.clpgenet.kernel.types import Int, Ints, Small

# For each node, its arcs: a target and a literal.
ArcLists = Sequence[Sequence[tuple[int, tuple[int, int]]]]


class Digraph:
    """A node's arcs are those from `starts[node]` up to `starts[node + 1]`."""

    def __init__(self, agenda: Agenda, arcs: ArcLists) -> None:
        arena, nodes = agenda.arena, len(arcs)
        self.state, self.node_count, self.starts = agenda.state, nodes, arena.zeros(nodes + 1)
        self.arcs = cython.cast(Arcs, arena.allocate(sum(map(len, arcs)), cython.sizeof(Arc)))
        count: Int = 0
        for node, leaving in enumerate(arcs):
            for target, literal in leaving:
                self.arcs[count] = Arc(as_literal(literal), target)
                count += 1
            self.starts[node + 1] = count
        self.component, self.order = arena.zeros(nodes), arena.zeros(nodes)
        self.lowest, self.cursor = arena.zeros(nodes), arena.zeros(nodes)
        self.path, self.unplaced = arena.zeros(nodes), arena.zeros(nodes)

    def find_components(self, node_of: Ints) -> Small:
        """Number each node's `component`, and return how many there are. No arc leads to a later
        component. `node_of` maps targets to nodes, or to -1 for none."""
        order, lowest, cursor, component = self.order, self.lowest, self.cursor, self.component
        self.state.work += 3 * self.starts[self.node_count] + 12 * self.node_count
        for node in range(self.node_count):
            order[node], component[node], cursor[node] = 0, -1, self.starts[node]
        visited, found, waiting = 0, 0, 0
        for root in range(self.node_count):
            depth: Int = order[root] == 0
            self.path[0] = root
            while depth > 0:
                here = self.path[depth - 1]
                if order[here] == 0:
                    visited += 1
                    order[here] = lowest[here] = visited
                    self.unplaced[waiting] = here
                    waiting += 1
                while cursor[here] < self.starts[here + 1]:
                    arc = self.arcs + cursor[here]
                    there = -1 if is_false(self.state, arc.literal) else node_of[arc.target]
                    if there >= 0 and order[there] == 0:
                        self.path[depth] = there
                        break
                    if there >= 0 and component[there] < 0:
                        lowest[here] = min(lowest[here], lowest[there])
                    cursor[here] += 1
                if cursor[here] < self.starts[here + 1]:
                    depth += 1
                    continue
                depth -= 1
                if lowest[here] == order[here]:
                    while component[here] < 0:
                        waiting -= 1
                        component[self.unplaced[waiting]] = found
                    found += 1
        return found
