"""Domain consistency for `alldifferent`, after Régin: keep the values in some full matching."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.components import Components
from cython.cimports.clpgenet.checkers.fd.propagation import Propagation, Propagator
from cython.cimports.clpgenet.kernel.layout import (
    HOLE,
    Flag,
    Int,
    Ints,
    contains,
    is_fixed,
    next_live,
    value_at,
)

_LONGEST_REST = cython.declare(Int, 256)
_FRUITLESS_RUNS_BEFORE_REST = cython.declare(Int, 16)


@cython.cclass
class Matching(Propagator):
    """Runs beside `AllDifferent`, on enumerated domains. A value takes the slot `value + shift`.

    It rests for longer and longer while it finds nothing, so it costs little where it does not pay.
    """

    shifts: Ints
    slot_of: Ints
    holder_of: Ints
    reached_from: Ints
    queue: Ints
    open_members: Ints
    node_of: Ints
    graph: Components
    fruitless: Int
    resting: Int

    def __init__(
        self, engine: Propagation, result: Int, xs: Sequence[int], shifts: Sequence[int], width: Int
    ) -> None:
        self.priority = 2
        self.attach(engine, result, xs, HOLE)
        none = [-1] * self.arity
        self.shifts, self.holder_of = engine.copy(shifts), engine.copy([-1] * width)
        self.slot_of, self.reached_from = engine.copy(none), engine.copy(none)
        self.queue, self.open_members = engine.copy(none), engine.copy(none)
        self.node_of = engine.copy(none)
        edges = sum([engine.at(id).size for id in xs]) + self.arity
        self.graph = Components(engine, self.arity + 1, edges)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        if self.result.low == 0:
            return True
        if self.resting > 0:
            self.resting -= 1
            return True
        fruitless, self.fruitless = self.fruitless + 1, 0
        if not self._repair_matching() or not self._remove_unmatchable():
            return False
        if self.domains.first_changed == cython.NULL:
            self.fruitless = fruitless
            self.resting = min(fruitless // _FRUITLESS_RUNS_BEFORE_REST, _LONGEST_REST)
        return True

    @cython.cfunc
    @cython.nogil
    def _repair_matching(self) -> Flag:
        for member in range(self.arity):
            slot = self.slot_of[member]
            if slot >= 0 and not contains(self.xs[member], slot - self.shifts[member]):
                self.slot_of[member] = self.holder_of[slot] = -1
        for member in range(self.arity):
            if self.slot_of[member] < 0 and not self._augment(member):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def _augment(self, start: Int) -> Flag:
        """Find a slot for one member, by a breadth-first search through the others' slots."""
        self.queue[0], self.reached_from[start] = start, start
        head, tail, free_slot, member = 0, 1, -1, start
        while head < tail and free_slot < 0:
            member, head = self.queue[head], head + 1
            x = self.xs[member]
            position = x.first
            while position < x.count and free_slot < 0:
                self.domains.work += 4
                slot = value_at(x, position) + self.shifts[member]
                holder = self.holder_of[slot]
                if holder < 0:
                    free_slot = slot
                elif self.reached_from[holder] < 0:
                    self.reached_from[holder], self.queue[tail] = member, holder
                    tail += 1
                position = next_live(x, position + 1)
        found: Flag = free_slot >= 0
        while free_slot >= 0:
            self.holder_of[free_slot] = member
            self.slot_of[member], free_slot = free_slot, self.slot_of[member]
            member = self.reached_from[member]
        for entry in range(tail):
            self.reached_from[self.queue[entry]] = -1
        return found

    @cython.cfunc
    @cython.nogil
    def _remove_unmatchable(self) -> Flag:
        """An open member points at those whose slots it could take, and at a last node if it could
        take a free slot. That node points at all. A swap is possible just within a component."""
        count: Int = 0
        for member in range(self.arity):
            self.node_of[member] = -1 if is_fixed(self.xs[member]) else count
            self.open_members[count] = member
            count += not is_fixed(self.xs[member])
        self.graph.clear()
        for node in range(count):
            self._add_edges(self.open_members[node], count)
        for node in range(count):
            self.graph.targets[self.graph.edge_count + node] = node
        self.graph.edge_count += count
        self.graph.end_node()
        self.domains.work += 6 * self.graph.edge_count + 20 * count
        if self.graph.find() == 1:
            return True
        for node in range(count):
            member = self.open_members[node]
            for edge in range(self.graph.starts[node], self.graph.starts[node + 1]):
                target = self.graph.targets[edge]
                if self.graph.component[target] != self.graph.component[node]:
                    value = self.slot_of[self.open_members[target]] - self.shifts[member]
                    if not self.domains.remove(self.xs[member], value):
                        return False
        return True

    @cython.cfunc
    @cython.nogil
    def _add_edges(self, member: Int, last_node: Int) -> cython.void:
        x, targets = self.xs[member], self.graph.targets
        edges: Int = self.graph.edge_count
        position = x.first
        while position < x.count:
            holder = self.holder_of[value_at(x, position) + self.shifts[member]]
            targets[edges] = last_node if holder < 0 else self.node_of[holder]
            edges += targets[edges] >= 0
            position = next_live(x, position + 1)
        self.graph.edge_count = edges
        self.graph.end_node()
