"""Finds variables that must all differ, and reads a cost in terms of their values."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.inverse import Inverse
from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import scope, shape
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.tabulation import Numbers, least_sum, members, tabulated

_MOST_VALUES = 1_000
_MOST_ARRANGEMENTS = 2
_MOST_PAIRINGS = 4
_MOST_PAIRED_VALUES = 300
_LARGEST_COST = 2**50  # of all the terms that are read, together


class Pairing(NamedTuple):
    """Members `a` and `b`, with values `p` and `q`, cost `flows[a, b] * distances[p, q]`."""

    flows: Numbers
    distances: Numbers


class Prices(NamedTuple):
    """A sum is at least `constant`, plus `singles[member, value]` for each, plus the pairings."""

    constant: int
    singles: Numbers
    pairings: list[Pairing]


class Arrangement:
    """No two members have the same value. Both are named by their places."""

    def __init__(self, variables: Sequence[Variable], values: IntSet, domains: Sequence[IntSet]):
        self.places = {variable: place for place, variable in enumerate(variables)}
        self.values = np.array(list(values), np.int64)
        self.allowed = np.array([members(self.values, domains[x.index]) for x in variables])
        self._singles: dict[Expression, tuple[int, Numbers] | None] = {}
        self._tables: dict[Hashable, Numbers] = {}

    def single(self, node: Expression) -> tuple[int, Numbers] | None:
        """If it depends on one member alone: that member, and the node for each value."""
        if node not in self._singles:
            variables = scope(node, 1)
            self._singles[node] = None
            if len(variables) == 1 and variables[0] in self.places:
                key = shape(node, variables)
                if key not in self._tables:
                    self._tables[key] = tabulated(node, {variables[0]: self.values})
                column = self._tables[key].clip(node.low, node.high)
                self._singles[node] = self.places[variables[0]], column
        return self._singles[node]

    def prices(self, terms: Mapping[Expression, int], deadline: Deadline) -> Prices:
        """A term that cannot be read counts at its least."""
        singles, room = np.zeros(self.allowed.shape, np.int64), _LARGEST_COST
        pairings: dict[Hashable, Pairing] = {}
        rest = []
        for node, weight in terms.items():
            deadline.check()
            size = abs(weight) * max(-node.low, node.high, 1)
            if size <= room and (single := self.single(node)):
                singles[single[0]] += weight * single[1]
            elif size > room or not self._pair(node, weight, pairings):
                rest.append((node, weight))
                continue
            room -= size
        return Prices(least_sum(rest), singles, list(pairings.values()))

    def _pair(self, node: Expression, weight: int, pairings: dict[Hashable, Pairing]) -> bool:
        size = len(self.values)
        if size > _MOST_PAIRED_VALUES:
            return False
        pair = scope(node, 2)
        if len(pair) != 2 or not all(x in self.places for x in pair):
            return False
        key = shape(node, pair), node.low, node.high
        if key not in pairings:
            if len(pairings) == _MOST_PAIRINGS:
                return False
            distances = tabulated(node, {pair[0]: self.values[:, None], pair[1]: self.values})
            flows = np.zeros((len(self.places),) * 2, np.int64)
            pairings[key] = Pairing(flows, distances.clip(node.low, node.high))
        pairings[key].flows[self.places[pair[0]], self.places[pair[1]]] += weight
        return True


def find_arrangements(structure: Structure, deadline: Deadline) -> list[Arrangement]:
    """The largest few."""
    found = []
    for variables in sorted(_distinct_variables(structure), key=len)[-_MOST_ARRANGEMENTS:]:
        deadline.check()
        spans = {span for x in variables for span in structure.domains[x.index].spans}
        values = IntSet.joining(spans)
        if 1 < len(variables) <= values.size <= _MOST_VALUES:
            found.append(Arrangement(variables, values, structure.domains))
    return found


def _distinct_variables(structure: Structure) -> Iterator[list[Variable]]:
    for constraint in structure.constraints:
        operands, half = constraint.operands, len(constraint.operands) // 2
        if type(constraint) is AllDifferent:
            groups = [operands]
        elif type(constraint) is Inverse:
            groups = [operands[:half], operands[half:]]
        else:
            continue
        for group in groups:
            yield [x for x in dict.fromkeys(group) if type(x) is Variable]
