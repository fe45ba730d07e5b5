"""What capacities force: a number of vans, each of which drives out and back.

Take the demand unit by unit, the farthest from the depots first. However the units are shared out,
one van goes as far as the first of them, another as far as the first beyond one vanload, and so on.
"""

from collections.abc import Generator
from functools import partial

import numpy as np

from clpgenet.checkers.bounds.steps import Step, divided_up
from clpgenet.structure.routes.facts import Load, Tour
from clpgenet.structure.tabulation import Mask, Numbers

_FORBIDDEN = 1 << 55  # longer than any way


def vans_needed(load: Load) -> int:
    return max(divided_up(int(load.demands.sum()), load.capacity), 1)


def out_and_back(tour: Tour, load: Load) -> Generator[Step, None, int]:
    shift = min(int(tour.costs.min(where=tour.allowed, initial=0)), 0)  # so that none is negative
    costs = np.where(tour.allowed, tour.costs - shift, _FORBIDDEN)
    out = _distances(costs, load.is_depot)
    yield Step(5_000 * len(costs))
    back = _distances(costs.T, load.is_depot)
    order = np.argsort(-(out + back), kind="stable")
    filled = load.demands[order].cumsum()
    farthest = order[filled.searchsorted(np.arange(0, filled[-1], load.capacity), "right")]
    bound = tour.constant + shift * len(costs) + sum((out + back)[farthest].tolist())
    yield Step(5_000 * len(costs), bound, partial(_recount, tour, load, shift, out, back))
    return bound


def _distances(costs: Numbers, is_source: Mask) -> Numbers:
    """Dijkstra's."""
    distances, is_done = costs[is_source].min(axis=0) * ~is_source, is_source.copy()
    while not is_done.all():
        nearest = np.where(is_done, 2 * _FORBIDDEN, distances).argmin()
        is_done[nearest] = True
        np.minimum(distances, distances[nearest] + costs[nearest], out=distances)
    return distances


def _recount(tour: Tour, load: Load, shift: int, out: Numbers, back: Numbers) -> int:
    """The distances need only be 0 at the depots, and never grow by more than an arc's cost."""
    costs, there, home = tour.costs.tolist(), out.tolist(), back.tolist()
    assert not any(there[depot] or home[depot] for depot in np.flatnonzero(load.is_depot))
    for a, b in np.argwhere(tour.allowed).tolist():
        assert costs[a][b] - shift >= max(there[b] - there[a], home[a] - home[b], 0)
    total, room = tour.constant + shift * len(costs), 0
    for stop in sorted(range(len(costs)), key=lambda stop: -there[stop] - home[stop]):
        room -= int(load.demands[stop])
        while room < 0:
            total, room = total + there[stop] + home[stop], room + load.capacity
    return total
