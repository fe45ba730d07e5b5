"""The cheapest tour within the windows, by dynamic programming.

A label stands for a path from the depot: the nodes on it, the last of them, the time there and the
cost so far. Of two with the same nodes and the same last, one that is no earlier and no cheaper is
dropped. So is one that is too late for a node that is still to come.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clpgenet.checkers.complete.bounds.tours.reading import LARGEST, Arc, Round

Numbers = NDArray[np.int64]

MOST_LABELS = 400_000  # of one length
_NO_DELAY = -4 * LARGEST
_NO_ARC = 1 << 10 << LARGEST.bit_length()


class _Labels(NamedTuple):
    visited: Numbers
    last: Numbers
    time: Numbers
    cost: Numbers
    parent: Numbers  # its place among those that are one shorter

    def taken(self, places: Numbers) -> "_Labels":
        return _Labels(*(column[places] for column in self))


class Labelling:
    """After `steps`, unless it `has_given_up`, no tour costs less than `bound`. `tour` is one that
    costs that, or is empty if all cost more than `limit`."""

    def __init__(self, round: Round, limit: int) -> None:
        count = len(round.windows)
        self._opens, self._closes = np.array(round.windows, np.int64).T
        self._delays, self._costs = np.full((2, count, count), _NO_ARC, np.int64)
        for arc in round.literals:
            if arc[0] != arc[1]:
                self._delays[arc] = round.delays.get(arc, _NO_DELAY)
                self._costs[arc] = round.costs.get(arc, 0)
        untimed = Counter(end for _, end in round.literals.keys() - round.delays.keys())
        self._depot = max(range(count), key=lambda node: (untimed[node], -self._closes[node]))
        self._offset = round.offset + self._reduce_costs()
        self._room = min(limit - self._offset, _NO_ARC // 2)
        self._latest = self._closes - self._shortest_delays()  # at one node, to reach another
        self.bound, self.has_given_up = limit + 1, False
        self.tour: list[Arc] = []

    def steps(self) -> Iterator[int]:
        """Yields how many labels each step has handled."""
        depot = self._depot
        labels = _Labels(*np.array([[1 << depot, depot, self._opens[depot], 0, 0]], np.int64).T)
        others = [node for node in range(len(self._opens)) if node != depot]
        trail = []
        for ends in [*[others] * len(others), [depot]]:
            found = []
            for end in ends:
                found.append(self._extended(labels, end))
                yield len(labels.last) + 10 * len(found[-1].last)
                if sum(len(own.last) for own in found) > MOST_LABELS:
                    self.has_given_up = True
                    return
            labels = _Labels(*map(np.concatenate, zip(*found, strict=True)))
            trail.append((labels.last.astype(np.int8), labels.parent.astype(np.int32)))
        if len(labels.last):
            place, nodes = int(labels.cost.argmin()), []
            self.bound = self._offset + int(labels.cost[place])
            for lasts, parents in reversed(trail):
                nodes.append(int(lasts[place]))
                place = int(parents[place])
            self.tour = list(zip([*nodes[1:], depot], nodes, strict=True))

    def _reduce_costs(self) -> int:
        """Take out what every tour pays, so that a cost so far says more about the whole."""
        has_arc, paid = self._costs < _NO_ARC, 0
        for axis in (0, 1):
            least = self._costs.min(axis, keepdims=True) * has_arc.any(axis, keepdims=True)
            self._costs -= least * has_arc
            paid += int(least.sum())
        return paid

    def _shortest_delays(self) -> Numbers:
        shortest = self._delays.copy()
        for node in range(len(shortest)):
            if node != self._depot:
                through = shortest[:, [node]] + shortest[[node], :]
                shortest = np.minimum(shortest, np.maximum(through, _NO_DELAY))
        return shortest

    def _extended(self, labels: _Labels, end: int) -> _Labels:
        is_new = (labels.visited >> end & 1 == 0) | (end == self._depot)
        parent = np.flatnonzero(is_new)
        last = labels.last[parent]
        time = np.maximum(labels.time[parent] + self._delays[last, end], self._opens[end])
        cost = labels.cost[parent] + self._costs[last, end]
        visited = labels.visited[parent] | 1 << end
        # The nodes in the order that they fall out of reach, and the set of each first few.
        order = np.argsort(self._latest[end], kind="stable")
        missed = np.concatenate([[0], np.cumsum(1 << order)])
        needed = missed[np.searchsorted(self._latest[end][order], time)]
        fits = (time <= self._closes[end]) & (cost <= self._room) & (needed & ~visited == 0)
        longer = _Labels(visited, np.full_like(last, end), time, cost, parent)
        return _undominated(longer.taken(np.flatnonzero(fits)))


def _undominated(labels: _Labels) -> _Labels:
    """They all have the same last node."""
    labels = labels.taken(np.lexsort((labels.cost, labels.time, labels.visited)))
    sets = np.cumsum(np.diff(labels.visited, prepend=0) != 0)
    # Each set's costs are put below all before it, so that one running minimum serves them all.
    ranks = labels.cost - sets * (labels.cost.max(initial=0) + 1)
    is_cheaper = np.diff(np.minimum.accumulate(ranks), prepend=0) < 0
    return labels.taken(np.flatnonzero(is_cheaper))
