"""A Lagrangian bound for rosters and the like: each row is planned alone, against prices.

A multiplier for each tally is charged on what the rows add to it, and paid back on a total that the
tally chooses for itself. In a solution the two cancel. So a shift that the contracts cannot cover
rises in price until it shows in the bound.
"""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, chain, pairwise

import numpy as np

from clpgenet.checkers.bounds.ascent import Reals, ascend
from clpgenet.checkers.bounds.loops import FAR, cheapest_path
from clpgenet.checkers.bounds.steps import Step, divided_up
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.choices import with_choices
from clpgenet.structure.earliest import with_earliest_values
from clpgenet.structure.rows.relaxation import Relaxation, find_relaxation
from clpgenet.structure.tabulation import Numbers

_WORK = 500_000_000
_MOST_CONSTRAINTS = 100_000
_MOST_CORNERS = 50_000
_MOST_STATES = 8_000_000  # the count of layers, times the widest
_ROOM = FAR // 4  # for the costs together, and again for the multipliers' part
_FINEST = 1 << 20  # parts of a unit of cost
_STRIDE = 0.1  # of a usual price


def row_bounds(structure: Structure, deadline: Deadline) -> Iterator[Step]:
    if len(structure.constraints) + len(structure.variables) > _MOST_CONSTRAINTS:
        return iter(())
    structure = structure.find(with_choices, deadline).find(with_earliest_values, deadline)
    relaxation = find_relaxation(structure, deadline)
    if relaxation is None:
        return iter(())
    corners = []
    for tally in relaxation.tallies:
        deadline.check()
        corners.append(tally.corners())
    return _steps(relaxation, corners) if sum(map(len, corners)) <= _MOST_CORNERS else iter(())


def _steps(relaxation: Relaxation, corners: list[list[tuple[int, int]]]) -> Iterator[Step]:
    points = list(chain(*corners))
    costs = sum(map(abs, relaxation.costs[1])) + sum(abs(price) for _, price in points)
    amounts = sum(sum(map(abs, own)) for _, own in relaxation.amounts)
    amounts += sum(abs(total) for total, _ in points)
    states = len(relaxation.path) * max(layer.width for layer in relaxation.path)
    if max(costs, amounts) < _ROOM and states <= _MOST_STATES:
        scale = min(_FINEST, _ROOM // (costs + 1))
        yield from _Dual(relaxation, corners, scale).steps(_ROOM // (amounts + 1))


def _joined(parts: list[list[int]]) -> Numbers:
    return np.fromiter(chain(*parts), np.int64)


class _Dual:
    """Costs and multipliers are in units of 1 / `scale`."""

    def __init__(self, relaxation: Relaxation, corners: list[list[tuple[int, int]]], scale: int):
        self._relaxation, self._corners, self._scale = relaxation, corners, scale
        self._lay_out_the_path()
        self._is_closed = ~np.array(relaxation.is_open)
        self._costs = np.zeros(len(relaxation.is_open), np.int64)
        np.add.at(
            self._costs, _joined([relaxation.costs[0]]), scale * _joined([relaxation.costs[1]])
        )
        numbers = np.arange(len(corners))
        self._tallies = numbers.repeat([len(own) for own, _ in relaxation.amounts])
        self._options = _joined([own for own, _ in relaxation.amounts])
        self._amounts = _joined([own for _, own in relaxation.amounts])
        self._owners = numbers.repeat([len(own) for own in corners])  # of the corners
        self._firsts = self._owners.searchsorted(numbers)
        self._totals, self._prices = np.array(list(chain(*corners)), np.int64).reshape(-1, 2).T
        self._work += 6 * len(self._options) + 3 * len(self._costs) + 50_000

    def _lay_out_the_path(self) -> None:
        path = self._relaxation.path
        distinct = {layer.number: layer.arcs for layer in path}
        starts = dict(
            zip(distinct, accumulate(map(len, distinct.values()), initial=0), strict=False)
        )
        firsts = accumulate([len(layer.options) for layer in path], initial=0)
        self._arcs = np.array(list(chain(*distinct.values())), np.int64)
        self._layers = np.array(
            [
                (starts[x.number], starts[x.number] + len(x.arcs), first, x.width)
                for x, first in zip(path, firsts, strict=False)
            ],
            np.int64,
        )
        self._least = np.zeros((len(path) + 1, max(layer.width for layer in path)), np.int64)
        self._work = 2 * sum(len(layer.arcs) for layer in path)

    def steps(self, largest: int) -> Iterator[Step]:
        """No multiplier is beyond `largest`, or beyond where it could help."""
        lows, highs, slopes = [], [], []
        for tally, corners in zip(self._relaxation.tallies, self._corners, strict=True):
            own = [(q - p) / (b - a) for (a, p), (b, q) in pairwise(corners) if a < b] or [0]
            lows.append(self._scale * min(own) if tally.low == tally.least else -largest)
            highs.append(self._scale * max(own) if tally.high == tally.most else largest)
            slopes.append(self._scale * max(map(abs, own)))
        low, high = [np.array(x).clip(-largest, largest).astype(np.int64) for x in (lows, highs)]
        limits = low.clip(-largest, largest), high.clip(-largest, largest)  # floats may overstep
        strides = self._strides(np.array(slopes, np.float64))
        return ascend(self._trial, np.zeros_like(low), strides, limits, _WORK)

    def _strides(self, slopes: Reals) -> Reals:
        """They change an option's price by a part of what an option usually costs or saves."""
        worth = abs(self._costs).astype(np.float64)
        np.maximum.at(worth, self._options, slopes[self._tallies] * abs(self._amounts))
        usual = worth.sum() / max(np.count_nonzero(worth), 1)
        counts = np.bincount(self._tallies, minlength=len(slopes))
        sizes = np.bincount(self._tallies, abs(self._amounts), minlength=len(slopes))
        return _STRIDE * usual * counts / np.maximum(sizes, 1)

    def _trial(self, multipliers: Numbers) -> tuple[Step, Numbers]:
        prices = self._costs.copy()
        np.add.at(prices, self._options, multipliers[self._tallies] * self._amounts)
        prices[self._is_closed] = FAR
        taken, sums = np.zeros(len(self._layers), np.int64), np.zeros_like(multipliers)
        if not cheapest_path(self._layers, self._arcs, prices, self._least, taken):
            return Step(self._work), sums
        total = int(prices[taken].sum())
        if len(multipliers):
            is_taken = np.zeros(len(prices), bool)
            is_taken[taken] = True
            entries = np.flatnonzero(is_taken[self._options])
            np.add.at(sums, self._tallies[entries], self._amounts[entries])
            left = self._scale * self._prices - multipliers[self._owners] * self._totals
            least = np.minimum.reduceat(left, self._firsts)
            is_best = left == least[self._owners]
            lowest = np.minimum.reduceat(np.where(is_best, self._totals, FAR), self._firsts)
            highest = np.maximum.reduceat(np.where(is_best, self._totals, -FAR), self._firsts)
            total, sums = total + int(least.sum()), sums - sums.clip(lowest, highest)
        bound = self._relaxation.constant + divided_up(total, self._scale)
        return Step(self._work, bound, partial(self._recount, multipliers)), sums

    def _recount(self, multipliers: Numbers) -> int:
        relaxation, scale, rates = self._relaxation, self._scale, multipliers.tolist()
        prices = [0] * len(relaxation.is_open)
        for rate, own in zip([scale, *rates], [relaxation.costs, *relaxation.amounts], strict=True):
            for option, amount in zip(*own, strict=True):
                prices[option] += rate * amount
        reached, first = {0: 0}, 0
        for layer in relaxation.path:
            onward: dict[int, int] = {}
            for before, option, after in layer.arcs:
                if before in reached and relaxation.is_open[first + option]:
                    price = reached[before] + prices[first + option]
                    onward[after] = min(price, onward.get(after, price))
            reached, first = onward, first + len(layer.options)
        paid = sum(
            min(scale * price - rate * total for total, price in own)
            for rate, own in zip(rates, self._corners, strict=True)
        )
        return relaxation.constant + divided_up(reached[0] + paid, scale)
