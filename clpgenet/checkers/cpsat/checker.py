"""An adapter to OR-Tools CP-SAT. It states the whole store afresh at each check."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from clpgenet.checkers.cpsat.translation import Translation
from clpgenet.checkers.portfolio.auto import usable_cores
from clpgenet.model.model import Objective
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source.deadline import OutOfTimeError
from clpgenet.source.errors import ClpError

_POLL_SECONDS = 0.02
# Once it has a solution, CP-SAT improves on it for this long, twice as long each time, before the
# driver is told. Stopping at each solution would throw away all that it has learned.
_FIRST_POLISH_SECONDS = 1.0


class _Watch(cp_model.CpSolverSolutionCallback):
    found = False

    def on_solution_callback(self) -> None:
        self.found = True


class CpSatChecker(Checker):
    takes_disjunctions = True

    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options)
        self._assignment: Sequence[int] = ()
        self._objective: Objective | None = None
        self._polish_seconds = _FIRST_POLISH_SECONDS
        self._counts = {"decisions": 0, "failures": 0}

    def aim(self, objective: Objective | None) -> None:
        self._objective = objective

    def check(self, request: Request) -> Verdict:
        if not request.final:
            return Verdict.CONSISTENT
        if request.effort is not None:
            return Verdict.UNKNOWN  # it takes its own leaps toward the optimum
        translation = Translation(self.store, self._objective, request.deadline)
        solver = cp_model.CpSolver()
        solver.parameters.random_seed = self.options.seed % 2**31
        # Several workers race, so the same seed would not give the same answer.
        solver.parameters.num_workers = min(self.options.workers or 1, 8 * usable_cores())
        solver.parameters.catch_sigint_signal = False
        status = self._solve(solver, translation.model, request)
        self._counts["decisions"] += solver.num_branches
        self._counts["failures"] += solver.num_conflicts
        if status == cp_model.MODEL_INVALID:
            reason = translation.model.validate().partition(":")[0]
            raise ClpError(f"CP-SAT refuses this model ({reason}); use `--solver auto`")
        if status == cp_model.INFEASIBLE:
            return Verdict.UNSAT
        if status == cp_model.UNKNOWN:
            request.deadline.check()
            return Verdict.UNKNOWN
        self._assignment = [solver.value(x) for x in translation.variables]
        return Verdict.SAT

    def _solve(
        self, solver: cp_model.CpSolver, model: cp_model.CpModel, request: Request
    ) -> object:
        watch, waited = _Watch(), 0.0
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(solver.solve, model, watch)
            try:
                while not wait([running], _POLL_SECONDS).done:
                    request.report()
                    request.deadline.check()
                    waited += _POLL_SECONDS
                    if watch.found and waited > self._polish_seconds:
                        self._polish_seconds *= 2
                        break
            except OutOfTimeError:
                pass  # what it has found by now still counts
            finally:
                while not running.done():
                    solver.stop_search()
                    wait([running], _POLL_SECONDS)
            return running.result()

    def assignment(self) -> Sequence[int]:
        return self._assignment

    def statistics(self) -> dict[str, int]:
        return dict(self._counts)
