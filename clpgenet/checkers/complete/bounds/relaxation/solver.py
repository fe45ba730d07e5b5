"""Solves the relaxation at the engine's present bounds, and has the engine draw what follows."""

from collections.abc import Sequence
from math import inf

import numpy as np

from clpgenet.checkers.complete.bounds.relaxation.cuts import Point, Pool, Subtours
from clpgenet.checkers.complete.bounds.relaxation.exact import ExactRows
from clpgenet.checkers.complete.bounds.relaxation.highs import Ending, LinearProgram
from clpgenet.checkers.complete.bounds.relaxation.rows import Row, Rows
from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.loader import Loader
from clpgenet.checkers.complete.loading.pairs import View
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.search.follower import SLICE
from clpgenet.source.deadline import Deadline

# What steps cost, in the engine's units of work. They are counted, not timed, so that runs repeat.
_CALL_WORK = 120_000
_LINE_WORK = 120  # in each call, for each row and column
_ITERATION_WORK = 4_000
_ITERATION_LINE_WORK = 6
_ENTRY_WORK = 1_000  # to add a coefficient

_MOST_CUTS_A_ROUND = 400
_ROUNDS_IN_THE_TREE = 3
_MOST_FAILURES = 20
_FEWEST_LEAVES = 10  # to judge the tree by
_SHALLOW = 11
_LEEWAY = 8
_SOLVES_ON_TRIAL, _MOST_LINES_ON_TRIAL = 300, 2_000


class Solver:
    """`value` is the cost at the latest optimum. If HiGHS keeps failing, it `has_given_up`."""

    def __init__(self, engine: Engine, loader: Loader, rows: Rows, cost: View | None) -> None:
        self._engine, self._loader, self._cost = engine, loader, cost
        sides = {side for row in (*rows.firm, *rows.lazy) for _, side in row.terms}
        self._columns = {side: column for column, side in enumerate(sorted(sides))}
        self._cost_column = self._columns.get(cost[0] & ~1) if cost else None
        costs = (
            {}
            if not cost or self._cost_column is None
            else {self._cost_column: 1 - 2 * (cost[0] & 1)}
        )
        self.exact = ExactRows(engine.agenda, list(self._columns))
        self.exact.solve_with(self.consult)
        self._program, self._lines = LinearProgram(len(sides), costs), len(sides)
        # The cost's bounds stay as they are now, or they would hide the optimum.
        self._program.set_bounds(*self.exact.changed_bounds())
        self._pool, self._cut = Pool(rows.lazy, self._columns), set[Row]()
        self._subtours = []
        for successors, first in loader.structures.circuits:
            nodes = IntSet.between(first, first + len(successors) - 1)
            arcs = [loader.posting.choices_within(x, nodes) for x in successors]
            shifted = [{value - first: own[value] for value in own} for own in arcs]
            self._subtours.append(Subtours(shifted, rows, self._columns))
        self._multipliers: list[float] = []  # one for each row, from the latest solve
        self._add(rows.firm)
        self.value, self.solves, self.refutations, self._failures = -inf, 0, 0, 0
        self._leaves = self._depths = 0

    @property
    def has_given_up(self) -> bool:
        return self._failures > _MOST_FAILURES

    @property
    def is_on_trial(self) -> bool:
        """It is cheap to solve, and has not yet shown how large its tree is."""
        is_new = self._leaves < _FEWEST_LEAVES and self.solves < _SOLVES_ON_TRIAL
        return is_new and self._lines <= _MOST_LINES_ON_TRIAL

    @property
    def has_small_tree(self) -> bool:
        """It refutes so near the root that it should soon be through, and is not yet overdue."""
        depth = self._depths / max(self._leaves, 1)
        return depth <= _SHALLOW and _FEWEST_LEAVES <= self._leaves <= _LEEWAY * 2**depth

    def solve_root(self, work: int, deadline: Deadline) -> bool:
        """Add cuts until there are none, within this much work. Returns whether it got there.

        The bound is posted as an inequality, so that every kind of run has the use of it.
        """
        engine, limit = self._engine, self._engine.work + work
        while True:
            deadline.check()
            ending, point = self._solve(cutoff=inf)
            is_over = ending is not Ending.UNFINISHED and not (
                point is not None and self._separate(point)
            )
            if is_over or engine.work > limit:
                break
        if self.exact.combine(self._multipliers):
            terms, most = self.exact.combination()
            weighted = [(weight, (side, 0)) for weight, side in terms]
            self._loader.inequalities.within(weighted, IntSet(((-INFINITY, most),)))
        return is_over

    def consult(self) -> None:
        """In the tree."""
        cutoff = inf
        if self._cost and self._cost_column is not None:
            cutoff = self._engine.present_high((self._cost[0], 0)) + 0.01
        for rounds_left in reversed(range(_ROUNDS_IN_THE_TREE)):
            _, point = self._solve(cutoff)
            if point is None or not rounds_left or not self._separate(point):
                break
        self.solves += 1
        if self.exact.combine(self._multipliers) and not self.exact.tighten():
            self.refutations += 1
            if (depth := self._engine.depth) is not None:
                self._leaves, self._depths = self._leaves + 1, self._depths + depth
        elif point is not None:
            self.exact.set_point(point.tolist())

    def _solve(self, cutoff: float) -> tuple[Ending, Point | None]:
        self._multipliers = []
        if self.has_given_up:
            return Ending.FAILED, None
        each = _ITERATION_WORK + _ITERATION_LINE_WORK * self._lines
        changed = [
            x for x in zip(*self.exact.changed_bounds(), strict=True) if x[0] != self._cost_column
        ]
        self._engine.charge(_CALL_WORK + _LINE_WORK * self._lines)
        try:
            if changed:
                self._program.set_bounds(*zip(*changed, strict=True))
            ending = self._program.solve(max(10 * SLICE // each, 20), cutoff)
            self._engine.charge(each * self._program.iterations)
            values, self._multipliers = self._program.solution()
            point = np.array(values, np.float64) if ending is Ending.OPTIMAL else None
            if ending is Ending.INFEASIBLE:
                self._multipliers = self._program.ray()
        except (ArithmeticError, RuntimeError, TypeError, ValueError):
            ending, point = Ending.FAILED, None
        if point is not None and (len(point) != len(self._columns) or not np.isfinite(point).all()):
            ending, point = Ending.FAILED, None
        self._failures += ending is Ending.FAILED
        if point is not None and self._cost and self._cost_column is not None:
            self.value = self._cost[1] + point[self._cost_column] * (1 - 2 * (self._cost[0] & 1))
        return ending, point

    def _separate(self, point: Point) -> bool:
        """Add rows that the point breaks. False if there are none."""
        self._engine.charge(10 * self._pool.size)
        cuts = self._pool.broken(point, _MOST_CUTS_A_ROUND)
        for subtours in self._subtours:
            self._engine.charge(subtours.work)
            for row in subtours.broken(point):
                if row not in self._cut and all(side in self._columns for _, side in row.terms):
                    self._cut.add(row)
                    cuts.append(row)
        self._add(cuts)
        return bool(cuts)

    def _add(self, rows: Sequence[Row]) -> None:
        numbered = [
            ([(self._columns[side], weight) for weight, side in row.terms], row.lower, row.upper)
            for row in rows
        ]
        for (terms, lower, upper), row in zip(numbered, rows, strict=True):
            self.exact.add(terms, lower, upper, row.magnitude)
            self._engine.charge(_ENTRY_WORK * len(terms))
        self._lines += len(rows)
        self._multipliers += [0.0] * len(rows)
        if rows:
            self._program.add_rows(numbered)
