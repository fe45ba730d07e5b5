"""The violation of `subcircuit`."""

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates, bounds_of, worst
from cython.cimports.clpgenet.gates.constraints.indices import (
    distance_to_places,
    names_none,
    place_of,
)
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints
from cython.cimports.clpgenet.kernel.work import Work

from clpgenet.model.constraints.subcircuit import Subcircuit


@cython.no_gc
@cython.final
@cython.cclass
class SubcircuitGate(Gate):
    """The nodes that nothing leads to, the cycles beyond the first that are not loops, and how far
    out of range the values are."""

    work: Work
    first: Int
    successors: Ints  # -1 for none
    arrivals: Ints
    flaws: Int  # all but the cycles
    cycles: Int
    # Whether each node leads to the one that moved last. That holds until another moves, so
    # pricing all the values of one node walks the graph once.
    last_moved: Int
    leads_back: Ints
    known_in: Ints
    era: Int
    claimed: Ints  # by a fixed operand; trailed
    refuted: Int  # trailed

    def __init__(self, gates: Gates, constraint: Subcircuit, /) -> None:
        arena, count = gates.arena, len(constraint.operands)
        self.work, self.first, self.flaws, self.last_moved = gates.work, constraint.first, count, -1
        self.successors, self.arrivals = arena.copy([-1] * count), arena.zeros(count)
        self.leads_back, self.known_in = arena.zeros(count), arena.zeros(count)
        self.claimed = arena.zeros(count)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for node in range(self.arity):
            self._link(node, self.operands[node].value, 1)
            bounds = bounds_of(self.operands[node])
            if self._is_hopeless(bounds):
                self.refuted = True
            elif bounds.low == bounds.high:
                self.claimed[bounds.low - self.first] = True

    @cython.cfunc
    @cython.nogil
    def _closes_cycle(self, node: Int, successor: Int) -> Flag:
        if node != self.last_moved:
            self.last_moved, self.era = node, self.era + 1
            self.known_in[node], self.leads_back[node] = self.era, True
        here = successor
        while here >= 0 and self.known_in[here] != self.era:
            self.known_in[here], self.leads_back[here] = self.era, False
            here = self.successors[here]
            self.work.done += 3
        if here < 0 or not self.leads_back[here]:
            return False
        while successor != here:
            self.leads_back[successor] = True
            successor = self.successors[successor]
        return True

    @cython.cfunc
    @cython.nogil
    def _link(self, node: Int, value: Int, sign: Int) -> cython.void:
        """Give a node its successor (1), or take it away (-1)."""
        successor = self.successors[node] = place_of(value, self.first, self.arity)
        self.cycles += sign * (self._closes_cycle(node, successor) and successor != node)
        if successor < 0:
            self.flaws += sign * distance_to_places(value, self.first, self.arity, worst())
        else:
            self.flaws -= self.arrivals[successor] == 0
            self.arrivals[successor] += sign
            self.flaws += self.arrivals[successor] == 0

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self._link(slot, old, -1)
        self._link(slot, new, 1)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return min(self.flaws + max(self.cycles - 1, 0), worst())

    @cython.cfunc
    @cython.nogil
    def _is_hopeless(self, bounds: Interval) -> Flag:
        if names_none(bounds, self.first, self.arity):
            return True
        return bounds.low == bounds.high and self.claimed[bounds.low - self.first] != 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        if self._is_hopeless(new):
            trail.store(cython.address(self.refuted), True)
        elif new.low == new.high:
            trail.store(self.claimed + (new.low - self.first), True)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.refuted, worst())

    @cython.cfunc
    @cython.nogil
    def escape(self, slot: Int, direction: Int) -> Int:
        """From a successor that is shared, to the nearest node that nothing leads to."""
        node = successor = self.successors[slot]
        if successor < 0 or self.arrivals[successor] == 1:
            return 0
        while 0 <= node < self.arity:
            self.work.done += 1
            if self.arrivals[node] == 0:
                return direction * (node - successor)
            node += direction
        return 0


GATE = SubcircuitGate
