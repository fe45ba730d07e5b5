"""Gilmore and Lawler's bound, for a cost on pairs of variables that all differ.

Wherever a member is, its greatest flow travels at least the shortest distance from there, its next
greatest the next shortest, and so on. That prices each member at each value, and leaves an
assignment problem. Everything is doubled, since a pair counts at both of its members.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from operator import mul

import numpy as np

from clpgenet.checkers.bounds.assignment import assign
from clpgenet.checkers.bounds.steps import Step
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.arrangements import Pairing, Prices, find_arrangements
from clpgenet.structure.schedules.lags import opened
from clpgenet.structure.tabulation import Mask, Numbers


def layout_bounds(structure: Structure, deadline: Deadline) -> Iterator[Step]:
    assert structure.cost
    cost, found = opened([(structure.cost, 1)]), []
    for arrangement in structure.find(find_arrangements, deadline):
        prices = arrangement.prices(cost.terms, deadline)
        if prices.pairings or prices.singles.any():
            prices = prices._replace(constant=prices.constant + cost.constant)
            found.append(_steps(prices, arrangement.allowed))
    return chain(*found)


def _steps(prices: Prices, allowed: Mask) -> Iterator[Step]:
    count, size = allowed.shape
    halves = [half for pairing in prices.pairings for half in _halves(pairing)]
    costs = 2 * prices.singles
    for flows, distances in halves:
        padded = np.pad(flows, (0, size - count))  # members with no flows take the spare values
        costs += _sorted_rows(padded)[:count] @ _sorted_rows(distances)[:, ::-1].T
        yield Step(count * size * size)
    yield from assign(costs, allowed, prices.constant, 2, partial(_plain_costs, prices, halves))


def _halves(pairing: Pairing) -> list[Pairing]:
    """They add up to twice the pairing."""
    flows, distances = pairing
    if (distances == distances.T).all():
        return [Pairing(flows + flows.T, distances)]
    if (flows == flows.T).all():
        return [Pairing(flows, distances + distances.T)]
    return [pairing, Pairing(flows.T, distances.T)]


def _sorted_rows(matrix: Numbers) -> Numbers:
    """Without the diagonal."""
    size = len(matrix)
    return np.sort(matrix[~np.eye(size, dtype=bool)].reshape(size, size - 1), axis=1)


def _plain_costs(prices: Prices, halves: Sequence[Pairing]) -> list[list[int]]:
    costs = [[2 * price for price in row] for row in prices.singles.tolist()]
    for flows, distances in halves:
        ways = [sorted(row[:p] + row[p + 1 :])[::-1] for p, row in enumerate(distances.tolist())]
        for a, row in enumerate(flows.tolist()):
            loads = sorted(row[:a] + row[a + 1 :] + [0] * (len(ways) - len(row)))
            for p, way in enumerate(ways):
                costs[a][p] += sum(map(mul, loads, way))
    return costs
