"""The checkers `lcg` and `fd`, which are one engine with learning on and off."""

from collections.abc import Sequence

from clpgenet.checkers.complete.bounds.strengthening import Strengthening
from clpgenet.checkers.complete.branching.warm_start import WarmStart
from clpgenet.checkers.complete.interleaving import Interleaving
from clpgenet.checkers.complete.learning.clause_sharing import Board, Exchange
from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.checkers.complete.role import Role
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Formula, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.follower import DONE, FAILED, PAUSED, SLICE
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline, OutOfTimeError

# Verifying a solution takes about as long as this much work for each of the engine's variables.
_VERIFYING_WORK = 1_000
_POLISHING_ROUNDS = 10  # times that, for all the improvements before the next is passed on
_CONFLICTS_IN_A_DESCENT = 15
_VALUES_A_CONSTRAINT = 30  # encoding this many takes about as long as loading a constraint
_ALONE = Role()


class CompleteChecker(Checker):
    learns: bool

    def __init__(self, store: Store, options: Options, role: Role = _ALONE) -> None:
        super().__init__(store, options)
        self._loaded = LoadedStore(store, options.seed, learns=self.learns)
        self.engine, self._loaded.heuristics.role = self._loaded.engine, role
        self._strengthening = Strengthening(store, self._loaded)
        self._interleaving = Interleaving(store, self._loaded)
        self._exchange: Exchange | None = None
        self.aim(None)

    def join(self, board: Board) -> None:
        """Trade clauses with the other searches there."""
        self._exchange = Exchange(self._loaded, board)

    def aim(self, objective: Objective | None) -> None:
        self.engine.stop()
        self.engine.search.optimisation.aim(objective is not None)
        self.engine.search.brancher.has_solution = False
        self._objective = self._loaded.heuristics.objective = objective
        self._descent = 0  # the least work in which a run has gone from the root to a solution
        self._lead: Sequence[int] | None = None  # another checker's solution, yet to be followed
        self._restarts_before = self.engine.search.restarts
        self._conflicts_before = self.engine.search.conflicts
        self._decisions_before = self.engine.search.decisions
        self._warm_start: WarmStart | None = None
        self._may_start_warm = True
        self._strengthening.aim()
        self._interleaving.aim(objective)

    def advise(self, strategy: Strategy) -> None:
        self._loaded.heuristics.strategy = strategy

    @property
    def backlog(self) -> int:
        """About how many constraints' worth the engine has yet to load."""
        waiting, domain = self._loaded.follower.backlog, self.store.domain
        members = [x for c in waiting if isinstance(c, GlobalConstraint) for x in c.operands]
        values = sum(domain(x).size for x in members if type(x) is Variable)
        return len(waiting) + values // _VALUES_A_CONSTRAINT

    @property
    def is_loaded(self) -> bool:
        return len(self._loaded.loader.views) >= len(self.store.variables)

    def check(self, request: Request) -> Verdict:
        loaded, deadline = self._loaded, request.deadline
        loaded.catch_up(deadline)
        if not request.final:
            return Verdict.CONSISTENT if loaded.propagate(deadline) else Verdict.UNSAT
        if not self.engine.has_failed:
            loaded.load_all_variables(deadline)
            loaded.heuristics.update(deadline)
        return self._search(request)

    def _search(self, request: Request) -> Verdict:
        engine, heuristics, started = self.engine, self._loaded.heuristics, self.engine.work
        # A try at a better solution that is shorter than one descent could never succeed.
        effort = INFINITY if request.effort is None else max(request.effort, 2 * self._descent)
        while engine.work - started < effort or self._is_owed_a_run():
            if self._lead and not self._is_owed_a_run():
                self._take_lead(self._lead)
            outcome = self._advance(request.deadline)
            if outcome == DONE:
                self._lead = None
                engine.assume([])
                self._polish(request)
                return Verdict.SAT
            if outcome == FAILED:
                return Verdict.UNSAT
            if self._may_digress():
                self._strengthening.add_what_is_due(request.deadline)
            heuristics.update(request.deadline)
            if self._exchange and not engine.enumerates:
                self._exchange.trade()
            request.report()
            request.deadline.check()
        return Verdict.UNKNOWN

    def _advance(self, deadline: Deadline) -> int:
        engine, heuristics = self.engine, self._loaded.heuristics
        if self._may_start_warm and heuristics.strategy.start and heuristics.strategy.free:
            self._may_start_warm = False
            if not engine.search.brancher.has_solution:
                self._warm_start = WarmStart(self._loaded)
        if self._warm_start and not self._warm_start.is_over:
            return self._warm_start.advance()
        plain_only = engine.enumerates or not heuristics.is_free or not self._may_digress()
        return self._interleaving.advance(deadline, plain_only=plain_only)

    def _is_on_first_run(self) -> bool:
        return not self._descent and self.engine.search.restarts == self._restarts_before

    def _is_owed_a_run(self) -> bool:
        """One whole run is left to the branching rules. It often beats an early solution."""
        return bool(self._lead) and self._loaded.heuristics.role.leads and self._is_on_first_run()

    def _may_digress(self) -> bool:
        return self._loaded.heuristics.role.leads and not self._is_descending()

    def _is_descending(self) -> bool:
        """A large model's first descent is long, and whatever interrupts it must begin it again."""
        search = self.engine.search
        is_smooth = search.conflicts - self._conflicts_before < _CONFLICTS_IN_A_DESCENT
        return is_smooth and search.decisions > self._decisions_before and self._is_on_first_run()

    def _polish(self, request: Request) -> None:
        """Improve on a solution while that comes easily, since each one is costly to verify.

        The first is passed on at once.
        """
        if self._objective is None:
            return
        engine, is_first = self.engine, not self._descent
        self._descent = min(self._descent or INFINITY, engine.search.last_descent)
        if is_first:
            return
        patience = max(SLICE, 2 * self._descent, _VERIFYING_WORK * engine.variable_count)
        limit, last = engine.work + _POLISHING_ROUNDS * patience, engine.work + patience
        engine.search.optimisation.is_polishing = True
        try:
            outcome = PAUSED
            while outcome in (DONE, PAUSED) and engine.work < min(last, limit):
                request.report()
                request.deadline.check()
                outcome = engine.run(SLICE)
                last = engine.work + patience if outcome == DONE else last
        except OutOfTimeError:
            pass  # the solution in hand stands
        finally:
            engine.search.optimisation.is_polishing = False
            engine.stop()

    def assignment(self) -> Sequence[int]:
        views, value = self._loaded.loader.views, self.engine.value
        return [value(views[variable]) for variable in self.store.variables]

    def bound(self) -> int | None:
        floor = self.engine.search.optimisation.floor
        if self._objective is None or floor == -INFINITY:
            return None
        return -floor if self._objective.maximize else floor

    def backtrack(self, depth: int) -> None:
        if self._warm_start:  # its literals may be about to go
            self.engine.assume([])
            self._may_start_warm, self._warm_start = not self._warm_start.is_over, None
        self._loaded.follower.backtrack(depth)

    def exclude(self) -> bool:
        engine, loader = self.engine, self._loaded.loader
        if not engine.enumerates:
            engine.begin_enumerating(loader.free_sides())
        if engine.can_skip:
            engine.skip_solution()
        else:
            engine.block_solution(loader.views.values())
        return True

    def follow(self, assignment: Sequence[int]) -> None:
        """Search near this solution of the store, which another checker found."""
        self._lead = assignment
        if self.is_loaded and not self._is_owed_a_run():
            self._take_lead(assignment)

    def require(self, bound: Formula, deadline: Deadline) -> None:
        """Load a bound on the objective that the driver is going to post, or a tighter one."""
        self._loaded.catch_up(deadline)
        self._loaded.begin_loading([bound], deadline)
        self._loaded.post(bound)

    def _take_lead(self, assignment: Sequence[int]) -> None:
        assert self._objective is not None
        views, self._lead = self._loaded.loader.views, None
        self.engine.follow([(view, assignment[x.index]) for x, view in views.items()], 10 * SLICE)
        value = Evaluation(assignment).value(self._objective.expression)
        self.engine.search.optimisation.note_best(-value if self._objective.maximize else value)

    def domain(self, variable: Variable) -> IntSet:
        return self._loaded.values_left(variable)

    def propagate(self, deadline: Deadline) -> None:
        self._loaded.catch_up(deadline)
        self._loaded.propagate(deadline)

    def statistics(self) -> dict[str, int]:
        search, removed = self.engine.search, self._loaded.count_removed()
        counts = {"decisions": search.decisions, "failures": search.conflicts}
        return {"removed": removed, **counts, "restarts": search.restarts}

    def progress(self) -> dict[str, int]:
        return {"failures": self.engine.search.conflicts}


class FdChecker(CompleteChecker):
    learns = False


class LcgChecker(CompleteChecker):
    learns = takes_disjunctions = True
