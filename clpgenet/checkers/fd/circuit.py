"""The propagator for `circuit`. It runs beside an `alldifferent` on the same operands."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.components import Components
from cython.cimports.clpgenet.checkers.fd.propagation import Propagation, Propagator
from cython.cimports.clpgenet.kernel.layout import (
    HOLE,
    Flag,
    Int,
    Ints,
    is_fixed,
    next_live,
    value_at,
)

# The search for components waits until the graph is this sparse.
_MOST_EDGES_A_NODE = cython.declare(Int, 32)


@cython.cclass
class Circuit(Propagator):
    """No path may close early, and every node must be able to reach every other."""

    first: Int
    entered: Ints
    path_ends: Ints
    graph: Components

    def __init__(self, engine: Propagation, result: Int, xs: Sequence[int], first: Int) -> None:
        self.first, self.priority = first, 1
        self.entered, self.path_ends = engine.copy(xs), engine.copy(xs)
        self.graph = Components(engine, len(xs), _MOST_EDGES_A_NODE * len(xs))
        self.attach(engine, result, xs, HOLE)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        fixed: Int = 0
        self.domains.work += 10 * self.arity
        for node in range(self.arity):
            self.entered[node] = False
        for node in range(self.arity):
            x = self.xs[node]
            if not is_fixed(x):
                continue
            if (
                not self.first <= x.low < self.first + self.arity
                or self.entered[x.low - self.first]
            ):
                return self.decide(False)
            self.entered[x.low - self.first] = True
            fixed += 1
        if fixed == self.arity:
            return self.decide(self._cycle_length() == self.arity)
        if self.result.low == 0:
            return True
        if not self._keep_paths_open():
            return False
        return self.domains.first_changed != cython.NULL or self._is_connected()

    @cython.cfunc
    @cython.nogil
    def _cycle_length(self) -> Int:
        node, length = self.xs[0].low - self.first, 1
        while node != 0:
            node, length = self.xs[node].low - self.first, length + 1
        return length

    @cython.cfunc
    @cython.nogil
    def _keep_paths_open(self) -> Flag:
        """Follow the fixed arcs from each node that none enters, then forbid the way back."""
        on_paths, paths = 0, 0
        for start in range(self.arity):
            if not self.entered[start]:
                end = start
                while is_fixed(self.xs[end]):
                    end, on_paths = self.xs[end].low - self.first, on_paths + 1
                self.path_ends[start], on_paths, paths = end, on_paths + 1, paths + 1
        if on_paths < self.arity:
            return False  # the rest are on a short cycle
        for start in range(self.arity):
            if not self.entered[start]:
                x = self.xs[self.path_ends[start]]
                if not self.domains.keep_between(x, self.first, self.first + self.arity - 1):
                    return False
                if paths > 1 and not self.domains.remove(x, self.first + start):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    def _is_connected(self) -> Flag:
        edges: Int = 0
        for node in range(self.arity):
            if self.xs[node].bits == cython.NULL:
                return True
            edges += self.xs[node].size
        if edges > _MOST_EDGES_A_NODE * self.arity:
            return True
        self.domains.work += 6 * edges + 20 * self.arity
        self.graph.clear()
        for node in range(self.arity):
            x = self.xs[node]
            position = x.first
            while position < x.count:
                self.graph.targets[self.graph.edge_count] = value_at(x, position) - self.first
                self.graph.edge_count += 1
                position = next_live(x, position + 1)
            self.graph.end_node()
        return self.graph.find() == 1
