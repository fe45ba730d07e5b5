"""Finds true rows that the relaxation's optimum breaks."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from clpgenet.checkers.complete.bounds.relaxation.rows import Row, Rows
from clpgenet.checkers.complete.loading.pairs import Literal
from clpgenet.model.intset import INFINITY

Point = NDArray[np.float64]

_LEAST_VIOLATION = 1e-4
_MOST_NODES = 200  # finding a circuit's cuts takes cubic time


class _Sums:
    """Many sums over the columns, evaluated at once. None is empty."""

    def __init__(
        self, sums: Sequence[Sequence[tuple[int, int]]], columns: Mapping[int, int]
    ) -> None:
        self.weights = np.array([weight for terms in sums for weight, _ in terms], np.float64)
        self._columns = np.array([columns[side] for terms in sums for _, side in terms], np.intp)
        self.starts = np.cumsum([0, *map(len, sums)])[:-1]

    def at(self, point: Point) -> Point:
        if not len(self.starts):
            return np.zeros(0)
        return np.add.reduceat(self.weights * point[self._columns], self.starts)


class Pool:
    """The lazy rows. Each is given out once."""

    def __init__(self, rows: Sequence[Row], columns: Mapping[int, int]) -> None:
        self._rows, self._sums = rows, _Sums([row.terms for row in rows], columns)
        self._lowers = np.array([row.lower for row in rows], np.float64)
        self._uppers = np.array([row.upper for row in rows], np.float64)
        self._norms = np.array([sum(w * w for w, _ in row.terms) ** 0.5 for row in rows])
        self.size = len(self._sums.weights)

    def broken(self, point: Point, most: int) -> list[Row]:
        """The farthest from holding come first."""
        totals = self._sums.at(point)
        excess = np.maximum(self._lowers - totals, totals - self._uppers)
        found = np.flatnonzero(excess > _LEAST_VIOLATION)
        found = found[np.argsort(-excess[found] / self._norms[found], kind="stable")][:most]
        self._lowers[found], self._uppers[found] = -np.inf, np.inf
        return [self._rows[index] for index in found.tolist()]


class Subtours:
    """For a circuit: some arc leaves each proper subset of the nodes."""

    def __init__(
        self, arcs: Sequence[Mapping[int, Literal]], rows: Rows, columns: Mapping[int, int]
    ) -> None:
        """Each node has a literal for each node that may follow it."""
        self._arcs, self._rows = arcs, rows
        self._constants = np.zeros((len(arcs), len(arcs)))
        sums, places = [], []
        for source, targets in enumerate(arcs if len(arcs) <= _MOST_NODES else ()):
            for target, literal in targets.items():
                weighted, constant = rows.truth(literal) or ([], 1)
                terms = [(-w if side & 1 else w, side & ~1) for w, side in weighted]
                is_known = all(side in columns for _, side in terms)
                self._constants[source, target] = constant if is_known else 1
                if terms and is_known:
                    sums.append(terms)
                    places.append((source, target))
        self._sums, self._places = (
            _Sums(sums, columns),
            tuple(np.array(places, np.intp).reshape(-1, 2).T),
        )
        self.work = 2_000 * len(arcs) ** 2 if places else 0

    def broken(self, point: Point) -> Iterator[Row]:
        flows = self._constants.copy()
        flows[self._places] += self._sums.at(point)
        for inside in _light_cuts(flows + flows.T, 2 - 100 * _LEAST_VIOLATION) if self.work else ():
            leaving = [
                own for node in inside for to, own in self._arcs[node].items() if to not in inside
            ]
            if row := self._rows.count_row(leaving, 1, INFINITY):
                yield row


def _light_cuts(weights: Point, threshold: float) -> Iterator[set[int]]:
    """Sets of nodes whose edges to the rest weigh less than this, by Stoer and Wagner's phases."""
    groups = [{node} for node in range(len(weights))]
    np.fill_diagonal(weights, 0)
    while len(groups) > 1:
        # Two nodes joined so strongly are on one side of some lightest cut.
        before, last = np.unravel_index(weights.argmax(), weights.shape)
        is_strong = 2 * weights[before, last] >= max(weights[before].sum(), weights[last].sum()) > 0
        if not is_strong:
            pulls, last = np.zeros(len(groups)), np.intp(0)
            for _ in groups[1:]:
                pulls += weights[last]
                pulls[last] = -np.inf
                before, last = last, pulls.argmax()
        for end in (before, last):
            if weights[end].sum() < threshold:
                yield groups[end]
        groups[before] = groups[before] | groups[last]
        weights[before] += weights[last]
        weights[:, before] += weights[:, last]
        weights[before, before] = 0
        weights = np.delete(np.delete(weights, last, 0), last, 1)
        del groups[last]
