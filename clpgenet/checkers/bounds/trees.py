"""Held and Karp's bound, for one round or several.

Without its depots a circuit is some paths, which are a forest on the stops. Each has an arc from a
depot and one to a depot. The cheapest such forest and arcs are easily found, and with one depot
they are a 1-tree. Multipliers press each stop to have one arc in and one out.
"""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate

import numpy as np

from clpgenet.checkers.bounds.ascent import ascend
from clpgenet.checkers.bounds.loops import span
from clpgenet.checkers.bounds.steps import Step, divided_up
from clpgenet.structure.routes.facts import Tour
from clpgenet.structure.tabulation import Mask, Numbers

_WORK = 400_000_000
_FINEST = 1 << 30  # small costs are scaled up to about this, so that multipliers can be fractions
_LARGEST = 1 << 46  # the cost of a forbidden arc, and the limit of a multiplier
_STRIDE = 0.3  # of the usual step from a stop's cheapest arc to its next few
_NEIGHBOURS = 5
_HOPELESS = 0.6


class Forests:
    """For solutions with at least `fewest` paths. The multipliers are those for leaving each stop,
    and then those for entering it."""

    def __init__(self, tour: Tour, is_depot: Mask, fewest: int) -> None:
        self._constant, self._stops = tour.constant, ~is_depot
        self._scale = max(_FINEST // max(int(tour.costs.max()), -int(tour.costs.min())), 1)
        costs = np.where(tour.allowed, tour.costs * self._scale, _LARGEST)
        self._starts = costs[is_depot][:, self._stops].min(axis=0)
        self._ends = costs[:, is_depot][self._stops].min(axis=1)
        self._idle = int(costs[np.ix_(is_depot, is_depot)].min())  # from depot to depot
        self._costs = self._reverse = np.ascontiguousarray(costs[np.ix_(self._stops, self._stops)])
        self._depots, size = int(is_depot.sum()), len(self._costs)
        self._counts = np.arange(min(fewest, self._depots, size), min(self._depots, size) + 1)
        self.is_symmetric = bool((costs == costs.T).all())
        if not self.is_symmetric:
            self._reverse = np.ascontiguousarray(self._costs.T)

    def steps(self, leaving: Numbers, entering: Numbers, known: int) -> Iterator[Step]:
        """From these multipliers for all the nodes, or from none if that is better. It does not try
        to catch up with a `known` bound that is far ahead."""
        start = np.concatenate([leaving[self._stops], entering[self._stops]])
        start = start.clip(-_LARGEST // self._scale, _LARGEST // self._scale) * self._scale
        start = max(start, 0 * start, key=lambda own: self._trial(own)[0].bound)
        if 0 < self._trial(start)[0].bound - self._constant < _HOPELESS * (known - self._constant):
            return
        size = len(self._costs)
        some = slice(None, None, size // 100 + 1)
        nearest = np.sort(self._costs[some] + start[size:], axis=1)[:, :_NEIGHBOURS]
        gaps = np.where(nearest < _LARGEST // 2, nearest - nearest[:, :1], 0).max(axis=1)
        stride = _STRIDE * max(float(gaps.mean()), self._scale)
        yield from ascend(self._trial, start, stride, (-_LARGEST, _LARGEST), _WORK)

    def _trial(self, multipliers: Numbers) -> tuple[Step, Numbers]:
        size, counts = len(self._costs), self._counts
        leaving, entering = multipliers[:size], multipliers[size:]
        edges = np.zeros((3, size - 1), np.int64)
        span(self._costs, self._reverse, leaving, entering, edges)
        lists = edges[2], self._starts + entering, self._ends + leaving
        orders = [np.argsort(own, kind="stable") for own in lists]
        inner, starts, ends = [
            np.append(0, x[at].cumsum()) for x, at in zip(lists, orders, strict=True)
        ]
        totals = inner[size - counts] + starts[counts] + ends[counts]
        totals += (self._depots - counts) * self._idle
        paths = counts[totals.argmin()]
        tails, heads = edges[:2, orders[0][: size - paths]]
        uses = [tails, orders[2][:paths], heads + size, orders[1][:paths] + size]
        slope = np.bincount(np.concatenate(uses), minlength=2 * size) - 1
        if self.is_symmetric:  # only a stop's degree matters
            slope = np.tile(slope[:size] + slope[size:], 2)
        bound = self._constant + divided_up(int(totals.min() - multipliers.sum()), self._scale)
        return Step(size * size + 80_000, bound, partial(self._recount, multipliers)), slope

    def _recount(self, multipliers: Numbers) -> int:
        """By Kruskal's method."""
        costs, size = self._costs.tolist(), len(self._costs)
        leaving, entering = multipliers[:size].tolist(), multipliers[size:].tolist()
        trees, joins = list(range(size)), [0]
        arcs = [(costs[a][b] + leaving[a] + entering[b], a, b) for a in trees for b in trees]
        for weight, a, b in sorted(arcs):
            if (one := trees[a]) != (other := trees[b]):
                trees = [one if tree == other else tree for tree in trees]
                joins.append(joins[-1] + weight)
        starts = list(accumulate(sorted(map(int.__add__, self._starts.tolist(), entering))))
        ends = list(accumulate(sorted(map(int.__add__, self._ends.tolist(), leaving))))
        least = min(
            joins[size - k] + starts[k - 1] + ends[k - 1] + (self._depots - k) * self._idle
            for k in self._counts.tolist()
        )
        return self._constant + divided_up(least - sum(leaving) - sum(entering), self._scale)
