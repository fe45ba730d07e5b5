"""Solves the relaxation at the engine's present bounds, and has the engine draw what follows."""

from collections.abc import Iterable, Sequence
from math import inf

import numpy as np

from clpgenet.checkers.complete.bounds.relaxation.cuts import Point, Pool, Subtours
from clpgenet.checkers.complete.bounds.relaxation.envelopes import Curve
from clpgenet.checkers.complete.bounds.relaxation.exact import ExactRows
from clpgenet.checkers.complete.bounds.relaxation.gomory import Rounds, gomory_cut, sparsest
from clpgenet.checkers.complete.bounds.relaxation.highs import Ending, LinearProgram
from clpgenet.checkers.complete.bounds.relaxation.integer_sums import combination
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
_CURVE_WORK = 4_000  # to look for a tangent

# Beyond these magnitudes of a row, 64 bits leave too few for the multipliers: to prove an optimum
# at the root, and to be of any use.
_LARGE_ROW, _HUGE_ROW = 2**26, 2**44

_MOST_CUTS_A_ROUND = 400
_ROUNDS_IN_THE_TREE = 3
_MOST_FRACTIONS = 60  # to try to cut, in a round
_MOST_ENTRIES_IN_A_SUM = 2_000  # of the rows that one such cut comes from
_FAULTS = (ArithmeticError, RuntimeError, TypeError, ValueError)  # from HiGHS
_MOST_FAILURES = 20
_FEWEST_LEAVES = 10  # to judge the tree by
_SHALLOW = 11
_LEEWAY = 8
_SOLVES_ON_TRIAL, _MOST_LINES_ON_TRIAL = 300, 2_000


class Solver:
    """`value` is the cost at the latest optimum. If HiGHS keeps failing, it `has_given_up`."""

    def __init__(
        self, engine: Engine, loader: Loader, rows: Rows, curves: Sequence[Curve], cost: View | None
    ) -> None:
        self._rows, self._curves = rows, curves
        self._added: list[Row] = []  # with any that HiGHS has since dropped
        self._largest_row, self._rounds, self._gomory_rows = 0, Rounds(), list[int]()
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
        sizes = [max(map(abs, rows.bounds((side, 0)))) for side in self._columns]
        self._program, self._lines = LinearProgram(sizes, costs), len(sides)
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
        # Curves and the sums of their operands often give the whole bound, and far sooner alone.
        firm = rows.firm
        self._postponed = [row for row in firm if curves and self._has_boolean(row)]
        self._add([row for row in firm if not (curves and self._has_boolean(row))])
        self.value, self.solves, self.refutations, self._failures = -inf, 0, 0, 0
        self._leaves = self._depths = 0

    def _has_boolean(self, row: Row) -> bool:
        ranges = (self._rows.bounds((side, 0)) for _, side in row.terms)
        return any(high - low == 1 for low, high in ranges)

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
                point is not None and (self._separate(point) or self._cut_fractions(point))
            )
            if is_over or engine.work > limit:
                break
        if self._combine(_LARGE_ROW):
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
        if self._combine(_HUGE_ROW) and not self.exact.tighten():
            self.refutations += 1
            if (depth := self._engine.depth) is not None:
                self._leaves, self._depths = self._leaves + 1, self._depths + depth
        elif point is not None:
            self.exact.set_point(point.tolist())

    def _combine(self, most_in_64_bits: int) -> bool:
        """Add up the rows by the latest multipliers. False if they are of no use."""
        if self._largest_row <= most_in_64_bits:
            return self.exact.combine(self._multipliers)
        if len(self._multipliers) != len(self._added) or not np.isfinite(self._multipliers).all():
            return False
        used = [row for row, own in zip(self._added, self._multipliers, strict=True) if own]
        self._engine.charge(_ENTRY_WORK * sum(len(row.terms) for row in used))
        if not (found := combination(self._multipliers, self._added, self._rows)):
            return False
        factors, divisor, (weights, limit) = found
        terms = [(self._columns[side], weight) for side, weight in weights.items()]
        self.exact.adopt(terms, limit, factors, divisor)
        return True

    def _cut_fractions(self, point: Point) -> bool:
        """Change the rows by a round of Gomory's cuts. False if they stay as they are."""
        optimisation, rounds = self._engine.search.optimisation, self._rounds
        if rounds.is_over or self._largest_row > _HUGE_ROW or self._cost_column is None:
            return False
        if len(self._multipliers) != len(self._added):
            return False
        if not optimisation.has_best or optimisation.best - self.value < 1:
            return False
        cuts = self._gomory_cuts(point) if rounds.goes_on(self.value, optimisation.best) else []
        rounds.is_over = not cuts
        if cuts:
            self._gomory_rows += range(len(self._added), len(self._added) + len(cuts))
            self._add(cuts)
        elif self._gomory_rows and not rounds.has_paid(optimisation.best):
            self._program.drop_rows(self._gomory_rows)
            self._lines -= len(self._gomory_rows)
            return True
        return bool(cuts)

    def _gomory_cuts(self, point: Point) -> list[Row]:
        values, cuts = dict(zip(self._columns, point.tolist(), strict=True)), []
        try:
            tries = list(self._program.isolating_fractions(point, _MOST_FRACTIONS))
        except _FAULTS:
            return []
        for multipliers in tries:
            multiplied = [(own, self._added[row]) for row, own in multipliers.items()]
            size = sum(len(row.terms) for _, row in multiplied)
            self._engine.charge(_LINE_WORK * self._lines)
            if size <= _MOST_ENTRIES_IN_A_SUM:
                self._engine.charge(_ENTRY_WORK * size)
                cuts.append(gomory_cut(multiplied, self._rows, values))
        return sparsest(cut for cut in cuts if cut)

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
        except _FAULTS:
            ending, point = Ending.FAILED, None
        if point is not None and (len(point) != len(self._columns) or not np.isfinite(point).all()):
            ending, point = Ending.FAILED, None
        self._failures += ending is Ending.FAILED
        if point is not None and self._cost and self._cost_column is not None:
            self.value = self._cost[1] + point[self._cost_column] * (1 - 2 * (self._cost[0] & 1))
        return ending, point

    def _separate(self, point: Point) -> bool:
        """Add rows that the point breaks. False if there are none."""
        self._engine.charge(_CURVE_WORK * len(self._curves))
        values = point.tolist() if self._curves else []
        cuts = self._new(
            row for curve in self._curves for row in curve.broken(self._rows, values, self._columns)
        )
        if not self._postponed:
            self._engine.charge(10 * self._pool.size + sum(own.work for own in self._subtours))
            cuts += self._pool.broken(point, _MOST_CUTS_A_ROUND)
            cuts += self._new(row for subtours in self._subtours for row in subtours.broken(point))
        elif not cuts:
            cuts, self._postponed = self._postponed, []
        self._add(cuts)
        return bool(cuts)

    def _new(self, found: Iterable[Row]) -> list[Row]:
        rows = [row for row in dict.fromkeys(found) if row not in self._cut]
        self._cut.update(rows)
        return [row for row in rows if all(side in self._columns for _, side in row.terms)]

    def _add(self, rows: Sequence[Row]) -> None:
        numbered = [
            ([(self._columns[side], weight) for weight, side in row.terms], row.lower, row.upper)
            for row in rows
        ]
        for (terms, lower, upper), row in zip(numbered, rows, strict=True):
            self.exact.add(terms, lower, upper, row.magnitude)
            self._engine.charge(_ENTRY_WORK * len(terms))
        self._lines += len(rows)
        self._added += rows
        self._largest_row = max([self._largest_row, *(row.magnitude for row in rows)])
        self._multipliers += [0.0] * len(rows)
        if rows:
            self._program.add_rows(numbered)
