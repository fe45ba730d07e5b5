"""An adapter to OR-Tools CP-SAT. It states the whole store afresh at each check."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from clpgenet.checkers.cpsat.translation import Translation
from clpgenet.checkers.portfolio.machine import usable_cores
from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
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

    def __init__(self, model: cp_model.CpModel, objective: Objective | None) -> None:
        super().__init__()
        self._model, self._objective = model, objective
        self.bound: int | None = None

    def on_solution_callback(self) -> None:
        self.found = True
        if self._objective:
            self.note_bound(self.response_proto.inner_objective_lower_bound)

    def note_bound(self, inner: int) -> None:
        """`inner` is exact, unlike `best_objective_bound`, and is of a sum that is minimised."""
        if self._objective:
            # The objective is one literal or variable, so the offset is -1, 0 or 1.
            least = inner + int(self._model.proto.objective.offset)
            self.bound = -least if self._objective.maximize else least


class CpSatChecker(Checker):
    takes_disjunctions = True

    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options)
        self._assignment: Sequence[int] = ()
        self._objective: Objective | None = None
        self._watch: _Watch | None = None
        self._start: Sequence[tuple[Expression, int]] = ()
        self._polish_seconds = _FIRST_POLISH_SECONDS
        self._counts = {"decisions": 0, "failures": 0}

    def aim(self, objective: Objective | None) -> None:
        self._objective, self._watch = objective, None

    def advise(self, strategy: Strategy) -> None:
        self._start = strategy.start

    def backtrack(self, depth: int) -> None:
        self._watch = None

    def bound(self) -> int | None:
        return self._watch.bound if self._watch else None

    def check(self, request: Request) -> Verdict:
        if not request.final:
            return Verdict.CONSISTENT
        if request.effort is not None:
            return Verdict.UNKNOWN  # it takes its own leaps toward the optimum
        translation = Translation(self.store, self._objective, request.deadline)
        start = dict(() if self._assignment else self._start)
        for term, value in start.items():
            if type(term) is Variable and value in self.store.domain(term):
                translation.model.add_hint(translation.variables[term.index], value)
        solver = cp_model.CpSolver()
        solver.parameters.random_seed = self.options.seed % 2**31
        # Several workers race, so the same seed would not give the same answer.
        solver.parameters.num_workers = min(self.options.workers or 1, 8 * usable_cores())
        solver.parameters.catch_sigint_signal = False
        if start:  # presolve could rule the start out
            solver.parameters.keep_all_feasible_solutions_in_presolve = True
        if self.options.gap:  # only a cue to hand over its solution; the search judges the gap
            solver.parameters.relative_gap_limit = float(min(self.options.gap, 100)) / 100
        watch = self._watch = _Watch(translation.model, self._objective)
        status = self._solve(solver, translation.model, watch, request)
        self._counts["decisions"] += solver.num_branches
        self._counts["failures"] += solver.num_conflicts
        if status == cp_model.MODEL_INVALID:
            reason = translation.model.validate().partition(":")[0]
            raise ClpError(f"CP-SAT refuses this model ({reason}); use `--solver auto`")
        if status == cp_model.INFEASIBLE:
            return Verdict.UNSAT
        # A search that is stopped early leaves the field unset, which reads as 0.
        if (inner := solver.response_proto.inner_objective_lower_bound) or watch.found:
            watch.note_bound(inner)
        if status == cp_model.UNKNOWN:
            request.deadline.check()
            return Verdict.UNKNOWN
        self._assignment = [solver.value(x) for x in translation.variables]
        return Verdict.SAT

    def _solve(
        self, solver: cp_model.CpSolver, model: cp_model.CpModel, watch: _Watch, request: Request
    ) -> object:
        waited = 0.0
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
