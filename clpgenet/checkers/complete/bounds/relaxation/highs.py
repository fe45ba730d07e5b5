"""A linear program in HiGHS, which starts each solve from the last one's basis."""

from collections.abc import Collection, Iterator, Sequence
from enum import Enum, auto
from itertools import accumulate
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from clpgenet.model.intset import INFINITY

# Each row's terms, as columns and coefficients, and its two ends.
NumberedRow = tuple[Sequence[tuple[int, int]], int, int]
Floats = NDArray[np.float64]

_OPTIONS: dict[str, bool | str] = {
    "output_flag": False,
    "presolve": "off",  # it would lose the basis, and the ray of an infeasible program
    "solver": "simplex",
    "parallel": "off",
}


# Past these, HiGHS's tolerances would be finer than floating point is.
_LARGEST_COLUMN = 2**26
_LARGEST_ENTRY = 2**20
_NEGLIGIBLE = 1e-12  # as a multiplier
_LEAST_FRACTION = 0.02


class Ending(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    CUT_OFF = auto()  # its cost is known to pass the cutoff
    UNFINISHED = auto()
    FAILED = auto()


_ENDINGS = {
    highspy.HighsModelStatus.kOptimal: Ending.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Ending.INFEASIBLE,
    highspy.HighsModelStatus.kObjectiveBound: Ending.CUT_OFF,
    highspy.HighsModelStatus.kIterationLimit: Ending.UNFINISHED,
}


class LinearProgram:
    """Minimises one column, times its sign. Nothing that it says is trusted.

    HiGHS sees large columns and rows divided by powers of two. `sizes` are the most that each
    column can be, either side of 0.
    """

    def __init__(self, sizes: Sequence[int], costs: dict[int, int]) -> None:
        columns = len(sizes)
        self._units = _units(np.array(sizes, np.float64), _LARGEST_COLUMN)
        self._cost_unit = max([self._units[column] for column in costs], default=1.0)
        self._row_units = np.zeros(0)
        self._kept = np.zeros(0, np.intp)  # the numbers of the rows that have not been dropped
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.addVars(columns, np.zeros(columns), np.zeros(columns))
        for column, cost in costs.items():
            self._highs.changeColCost(column, cost)
        self.iterations = 0  # of the latest solve

    def add_rows(self, rows: Sequence[NumberedRow]) -> None:
        entries = np.array([entry for terms, _, _ in rows for entry in terms], np.int64).reshape(
            -1, 2
        )
        starts = np.array([0, *accumulate(len(terms) for terms, _, _ in rows[:-1])], np.int32)
        lowers = _with_infinities([lower for _, lower, _ in rows])
        uppers = _with_infinities([upper for _, _, upper in rows])
        columns, values = entries[:, 0].astype(np.int32), entries[:, 1].astype(np.float64)
        values *= self._units[columns]
        units = _units(np.maximum.reduceat(np.abs(values), starts), _LARGEST_ENTRY)
        values /= np.repeat(units, [len(terms) for terms, _, _ in rows])
        self._kept = np.concatenate([self._kept, len(self._row_units) + np.arange(len(rows))])
        self._row_units = np.concatenate([self._row_units, units])
        ends = lowers / units, uppers / units
        self._highs.addRows(len(rows), *ends, len(entries), starts, columns, values)

    def drop_rows(self, numbers: Collection[int]) -> None:
        """The others keep their numbers, and these have a multiplier of 0 from now on."""
        places = np.flatnonzero(np.isin(self._kept, list(numbers))).astype(np.int32)
        if len(places):
            self._highs.deleteRows(len(places), places)
            self._kept = np.delete(self._kept, places)

    def set_bounds(self, columns: Sequence[int], lows: Sequence[int], highs: Sequence[int]) -> None:
        if columns:
            places = np.array(columns, np.int32)
            ends = np.array([lows, highs], np.float64) / self._units[places]
            self._highs.changeColsBounds(len(columns), places, *ends)

    def solve(self, most_iterations: int, cutoff: float) -> Ending:
        self._highs.setOptionValue("simplex_iteration_limit", most_iterations)
        self._highs.setOptionValue("objective_bound", cutoff / self._cost_unit)
        self._highs.run()
        self.iterations = max(self._highs.getInfoValue("simplex_iteration_count")[1], 0)
        return _ENDINGS.get(self._highs.getModelStatus(), Ending.FAILED)

    def solution(self) -> tuple[list[float], list[float]]:
        """The columns' values, and the rows' multipliers."""
        solution = self._highs.getSolution()
        multipliers = self._by_row(np.array(solution.row_dual) * self._cost_unit)
        return (np.array(solution.col_value) * self._units).tolist(), multipliers.tolist()

    def ray(self) -> list[float]:
        """Multipliers that show it to be infeasible."""
        _, has_ray, ray = self._highs.getDualRay()
        return self._by_row(ray).tolist() if has_ray else []

    def isolating_fractions(self, point: Floats, most: int) -> Iterator[dict[int, float]]:
        """For each of the basic columns that are farthest from whole: multipliers, by row, whose
        sum has that column once, and no other basic one."""
        status, basis = self._highs.getBasicVariables()
        if status != highspy.HighsStatus.kOk:
            return
        distances = np.where(basis >= 0, np.abs(point - np.round(point))[np.maximum(basis, 0)], 0)
        for place in np.argsort(-distances, kind="stable")[:most].tolist():
            if distances[place] > _LEAST_FRACTION:
                _, inverse = self._highs.getBasisInverseRow(place)
                multipliers = self._by_row(inverse * self._units[basis[place]])
                used = np.flatnonzero(np.isfinite(multipliers) & (abs(multipliers) > _NEGLIGIBLE))
                yield dict(zip(used.tolist(), multipliers[used].tolist(), strict=True))

    def _by_row(self, multipliers: Floats) -> Floats:
        """HiGHS's, as they apply to all the rows that were ever added, unscaled."""
        spread = np.zeros(len(self._row_units))
        spread[self._kept] = multipliers
        return spread / self._row_units


def _units(sizes: Floats, largest: int) -> Floats:
    """The least powers of two that bring each size within the largest."""
    return np.exp2(np.maximum(np.ceil(np.log2(np.maximum(sizes, 1) / largest)), 0))


def _with_infinities(ends: Sequence[int]) -> Floats:
    return np.array([end * np.inf if abs(end) == INFINITY else end for end in ends], np.float64)
