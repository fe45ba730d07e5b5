"""A linear program in HiGHS, which starts each solve from the last one's basis."""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import accumulate
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from clpgenet.model.intset import INFINITY

# Each row's terms, as columns and coefficients, and its two ends.
NumberedRow = tuple[Sequence[tuple[int, int]], int, int]

_OPTIONS: dict[str, bool | str] = {
    "output_flag": False,
    "presolve": "off",  # it would lose the basis, and the ray of an infeasible program
    "solver": "simplex",
    "parallel": "off",
}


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
    """Minimises. Nothing that it says is trusted."""

    def __init__(self, columns: int, costs: dict[int, int]) -> None:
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
        self._highs.addRows(len(rows), lowers, uppers, len(entries), starts, columns, values)

    def set_bounds(self, columns: Sequence[int], lows: Sequence[int], highs: Sequence[int]) -> None:
        if columns:
            ends = np.array(lows, np.float64), np.array(highs, np.float64)
            self._highs.changeColsBounds(len(columns), np.array(columns, np.int32), *ends)

    def solve(self, most_iterations: int, cutoff: float) -> Ending:
        self._highs.setOptionValue("simplex_iteration_limit", most_iterations)
        self._highs.setOptionValue("objective_bound", cutoff)
        self._highs.run()
        self.iterations = max(self._highs.getInfoValue("simplex_iteration_count")[1], 0)
        return _ENDINGS.get(self._highs.getModelStatus(), Ending.FAILED)

    def solution(self) -> tuple[list[float], list[float]]:
        """The columns' values, and the rows' multipliers."""
        solution = self._highs.getSolution()
        return solution.col_value, solution.row_dual

    def ray(self) -> list[float]:
        """Multipliers that show it to be infeasible."""
        _, has_ray, ray = self._highs.getDualRay()
        return ray.tolist() if has_ray else []


def _with_infinities(ends: Sequence[int]) -> NDArray[np.float64]:
    return np.array([end * np.inf if abs(end) == INFINITY else end for end in ends], np.float64)
