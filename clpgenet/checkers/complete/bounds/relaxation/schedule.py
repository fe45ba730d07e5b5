"""Decides when the relaxation is built and solved at the root, and how much it guides."""

from typing import TYPE_CHECKING

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.loader import Loader
from clpgenet.checkers.complete.loading.pairs import View
from clpgenet.search.follower import PAUSED, SLICE, Table
from clpgenet.source.deadline import Deadline

if TYPE_CHECKING:
    from clpgenet.checkers.complete.bounds.relaxation.solver import Solver

# Importing HiGHS takes about as long as this much work, so an easier search never does.
FIRST_WORK = 60_000_000
_READING_WORK = 2_500  # for each literal and term in the engine
_ROOT_FRACTION = 3  # the root is given this fraction of the work so far
_REBUILDING_REST = 10  # times what it took, before one that was lost is built again
_MOST_ENTRIES = 1_500_000
# The share of the runs that it guides, where activity has 2: by how far its value is from the best
# cost, as a fraction of that.
_SHARES = ((0.12, 8.0), (0.4, 1.0))
_LEAST_SHARE = 0.1
_TRIAL_SHARE = 2.0
_SMALL_TREE_SHARE = 16.0  # however far, as a symmetric model's always is
_SEEKING_SHARE = 0.3  # with no solution yet


class Relaxing:
    def __init__(self, engine: Engine, loader: Loader) -> None:
        self._engine, self._loader = engine, loader
        self._cost: View | None = None
        self._guides = True
        self._built: list[tuple[object, Solver | None]] = []  # each with what it was built for
        self.tables: list[Table] = [self._built]
        self._first_work = FIRST_WORK
        self.restart()

    def restart(self) -> None:
        """A new search begins."""
        self._began, self._wait = self._engine.work, 0
        self._wait_if_lost = 0  # to the store's backtracking, as after a try at a far better cost
        self._root_seen: object = None
        self._standing: tuple[bool, bool] | None = None  # when it was last given a share

    def attend(self, cost: View | None, deadline: Deadline, *, guides: bool) -> None:
        """Call this between slices. Unless it `guides`, the order of the search is left alone."""
        engine, self._cost, self._guides = self._engine, cost, guides
        solver = self._built[-1][1] if self._built else None
        if solver and self._standing not in (None, (solver.is_on_trial, solver.has_small_tree)):
            self._guide(solver, is_solved=True)
        spent = engine.work - self._began
        reading = 2 * _READING_WORK * engine.size * (not self._is_built())
        wait = self._wait if self._built else self._wait_if_lost
        if spent < max(wait, self._first_work + reading):
            return
        engine.stop()
        while engine.propagate(SLICE) == PAUSED:
            deadline.check()
        if not engine.has_failed and (solver := self._solver(deadline)):
            self._solve_root(solver, spent // _ROOT_FRACTION, deadline)
        taken, spent = engine.work - self._began - spent, engine.work - self._began
        self._wait = spent + max(spent, self._first_work)
        self._wait_if_lost = min(self._wait, spent + _REBUILDING_REST * max(taken, SLICE))

    def _is_built(self) -> bool:
        """For the model as it is now. A new bound on one term needs no new row."""
        return bool(self._built) and self._built[-1][0] == (
            self._cost,
            self._loader.constraint_count,
        )

    def _solver(self, deadline: Deadline) -> "Solver | None":
        if not self._is_built():
            solver = self._build(deadline) if self._engine.size <= _MOST_ENTRIES else None
            self._built.append(((self._cost, self._loader.constraint_count), solver))
        return self._built[-1][1]

    def _build(self, deadline: Deadline) -> "Solver | None":
        from clpgenet.checkers.complete.bounds.relaxation.envelopes import envelop
        from clpgenet.checkers.complete.bounds.relaxation.rows import Rows

        if not self._loader.inequalities.long_sums:  # there is nothing that clauses cannot count
            return None
        rows = Rows(self._engine, self._loader.variables, deadline)
        self._engine.charge(_READING_WORK * self._engine.size)
        try:
            from clpgenet.checkers.complete.bounds.relaxation.solver import Solver

            curves = envelop(rows, self._loader.terms.operations, self._engine.value)
            return (
                Solver(self._engine, self._loader, rows, curves, self._cost)
                if rows.firm or rows.lazy
                else None
            )
        except (ImportError, ArithmeticError, RuntimeError, TypeError, ValueError):
            return None  # HiGHS is missing or broken, and the search can do without

    def _solve_root(self, solver: "Solver", work: int, deadline: Deadline) -> None:
        engine = self._engine
        is_solved = self._root_seen == (solver, engine.fact_count) or solver.solve_root(
            work, deadline
        )
        while engine.propagate(SLICE) == PAUSED:
            deadline.check()
        self._root_seen = (solver, engine.fact_count) if is_solved else None
        if engine.has_failed:  # the next question may well be of the same kind
            self._first_work = FIRST_WORK // 20
        self._guide(solver, is_solved=is_solved)

    def _guide(self, solver: "Solver", *, is_solved: bool) -> None:
        share = self._share(solver) if is_solved and self._guides and not solver.has_given_up else 0
        self._standing = (solver.is_on_trial, solver.has_small_tree) if share else None
        self._engine.search.brancher.guide_by(solver.exact, share)

    def _share(self, solver: "Solver") -> float:
        optimisation = self._engine.search.optimisation
        usefulness = min(5 * (solver.refutations + 10) / (solver.solves + 50), 1)
        if not (self._cost and optimisation.has_best):
            return _SEEKING_SHARE * usefulness
        if solver.has_small_tree:
            return _SMALL_TREE_SHARE
        gap = (optimisation.best - solver.value) / max(abs(optimisation.best), abs(solver.value), 1)
        share = next((share for most, share in _SHARES if gap <= most), _LEAST_SHARE) * usefulness
        return max(share, _TRIAL_SHARE * solver.is_on_trial)
