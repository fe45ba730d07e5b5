"""The nodes of a model's circuits, the arcs that they allow, and the variables that choose them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.circuit import Circuit
from clpgenet.model.constraints.inverse import Inverse
from clpgenet.model.constraints.subcircuit import Subcircuit
from clpgenet.model.expressions import Constant, Element, Expression, Formula, Linear, Sum, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import UNARY
from clpgenet.structure.analysis import Structure
from clpgenet.structure.tabulation import members

Numbers = NDArray[np.int64]
Mask = NDArray[np.bool_]

LARGEST = 1 << 40  # of any number that is read, so that sums along a route fit in 64 bits
_MOST_NODES = 6000  # there are several matrices of all the arcs


class Chooser(NamedTuple):
    """A variable that names the node after `node`, or before it, as that one plus `offset`."""

    node: int
    offset: int
    is_successor: bool
    ring: range


class Graph:
    """Each circuit is a *ring* of nodes, and they are numbered on from one ring to the next.

    An arc from a node to itself leaves it out. `settled` are the constraints that hold whenever the
    choosers name allowed arcs that make one cycle in each ring.
    """

    def __init__(self, structure: Structure) -> None:
        self._domains = structure.domains
        self.rings: list[range] = []
        self.choosers: dict[Variable, Chooser] = {}
        self.settled: set[Formula] = set()
        self._arrays: dict[tuple[object, ...], int] = {}  # with the value of the first node
        self._rows: list[tuple[Chooser, IntSet]] = []
        self._tours: list[range] = []  # the rings that leave nothing out
        self.size = 0
        for goal in structure.constraints:
            if isinstance(goal, Circuit | Subcircuit):
                self._read_circuit(goal, structure.constraints)
        for goal in structure.constraints:
            if type(goal) is AllDifferent and _key(goal.operands) in self._arrays:
                self.settled.add(goal)
        self.allowed = self._allowed_arcs()

    def narrow(self) -> None:
        """Where a node has one way out or in, no other arc can share its other end."""
        for _ in range(2):
            for arcs in (self.allowed, self.allowed.T):
                forced = np.flatnonzero(arcs.sum(axis=1) == 1)
                ends = arcs[forced].argmax(axis=1)
                arcs[:, ends] = False
                arcs[forced, ends] = True

    def _read_circuit(self, goal: Circuit | Subcircuit, goals: Sequence[Formula]) -> None:
        ring = range(self.size, self.size + len(goal.operands))
        if ring.stop > _MOST_NODES or len(ring) < 2:
            return
        if not self._add_array(goal.operands, goal.first, ring, is_successor=True):
            return
        self.rings.append(ring)
        self.size = ring.stop
        self._tours += [ring] * (type(goal) is Circuit)
        self.settled.add(goal)
        for array, reasons in _inverses(goal.operands, goal.first, goals):
            known = self._arrays.get(_key(array)) == goal.first
            if known or self._add_array(array, goal.first, ring, is_successor=False):
                self.settled.update(reasons)
                self.settled.update(
                    other
                    for other in goals
                    if type(other) is type(goal)
                    and other.parameters == goal.first
                    and _key(other.operands) == _key(array)
                )

    def _add_array(
        self, array: Sequence[Expression], first: int, ring: range, *, is_successor: bool
    ) -> bool:
        choosers: dict[Variable, Chooser] = {}
        rows = []
        for node, item in zip(ring, array, strict=True):
            offset = first - ring.start
            if type(item) is Sum and item.coefficients == UNARY:
                offset -= item.offset
                item = item.operands[0]
            chooser = Chooser(node, offset, is_successor, ring)
            if abs(offset) > LARGEST:
                return False
            if type(item) is Constant:
                rows.append((chooser, IntSet.of([item.low])))
            elif type(item) is Variable and item not in choosers and item not in self.choosers:
                choosers[item] = chooser
                rows.append((chooser, self._domains[item.index]))
            else:
                return False
        self.choosers |= choosers
        self._rows += rows
        self._arrays[_key(array)] = first
        return True

    def _allowed_arcs(self) -> Mask:
        allowed = np.zeros((self.size, self.size), bool)
        for ring in self.rings:
            allowed[ring.start : ring.stop, ring.start : ring.stop] = True
        for ring in self._tours:
            allowed[ring, ring] = False
        nodes = np.arange(self.size)
        for (node, offset, is_successor, _), domain in self._rows:
            (allowed if is_successor else allowed.T)[node] &= members(nodes + offset, domain)
        return allowed


def _key(array: Sequence[Expression]) -> tuple[object, ...]:
    return tuple([item.low if type(item) is Constant else item for item in array])


def _inverses(
    successors: Sequence[Expression], first: int, goals: Sequence[Formula]
) -> Iterator[tuple[Sequence[Expression], list[Formula]]]:
    """Arrays of predecessors, each with the constraints that say so: `inverse`, or look-ups such as
    `before[after[n]] = n` and `after[before[n]] = n`."""
    size, own = len(successors), _key(successors)
    ahead: defaultdict[tuple[Expression, ...], list[Formula]] = defaultdict(list)
    behind: dict[int, list[tuple[Expression, Formula]]] = defaultdict(list)
    for goal in goals:
        if type(goal) is Inverse and goal.first_x == goal.first_y == first:
            halves = goal.operands[:size], goal.operands[size:]
            for one, other in (halves, halves[::-1]):
                if _key(one) == own and len(other) == size:
                    yield other, [goal]
        elif type(goal) is Linear and goal.coefficients == UNARY and goal.allowed.size == 1:
            (lookup,), place = goal.operands, goal.allowed.low - first
            if type(lookup) is Element and len(lookup.operands) == size + 1 and 0 <= place < size:
                index, items = lookup.operands[0], lookup.operands[1:]
                if lookup.first == first and index is successors[place]:
                    ahead[items].append(goal)
                elif lookup.first == first and _key(items) == own:
                    behind[place].append((index, goal))
    # A front end may have worked out those whose index is a constant.
    fixed = {x.low - first: node for node, x in enumerate(successors, first) if x.low == x.high}
    if len(behind.keys() | fixed.keys()) == size:
        items = tuple([behind[n][0][0] if n in behind else Constant(fixed[n]) for n in range(size)])
        ahead.setdefault(items, [])
    for items, reasons in ahead.items():
        back = [goal for n, pairs in behind.items() for x, goal in pairs if x is items[n]]
        if len(reasons) + len(fixed) >= size or len(back) + len(fixed) >= size:
            yield items, reasons + back
