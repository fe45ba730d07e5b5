"""The bounds for a cost on the arcs of a circuit."""

from collections.abc import Iterator

import numpy as np

from clpgenet.checkers.bounds.assignment import assign
from clpgenet.checkers.bounds.steps import Step
from clpgenet.checkers.bounds.trees import Forests
from clpgenet.checkers.bounds.vans import out_and_back, vans_needed
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.routes.facts import Tour, find_tour


def circuit_bounds(structure: Structure, deadline: Deadline) -> Iterator[Step]:
    tour = find_tour(structure, deadline)
    return iter(()) if tour is None else _steps(tour)


def _steps(tour: Tour) -> Iterator[Step]:
    costs, allowed = tour.costs, tour.allowed
    known = tour.constant
    for load in tour.loads:
        known = max(known, (yield from out_and_back(tour, load)))
    leaving = entering = np.zeros(len(costs), np.int64)
    is_depot, fewest = np.arange(len(costs)) == 0, 1
    if tour.loads:
        load = max(tour.loads, key=vans_needed)
        is_depot, fewest = load.is_depot, vans_needed(load)
    forests = Forests(tour, is_depot, fewest) if tour.is_whole else None
    if forests is None or not forests.is_symmetric:
        prices = yield from assign(costs, allowed, tour.constant)
        leaving, entering = -(costs - prices).min(axis=1, where=allowed, initial=2**60), -prices
    if forests:
        yield from forests.steps(leaving, entering, known)
