"""`auto`: complete searches, the network's sweeps and local searches, on one store."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.checkers.complete.learning.clause_sharing import Board
from clpgenet.checkers.complete.role import Role
from clpgenet.checkers.portfolio.admission import Admission
from clpgenet.checkers.portfolio.bound_worker import BoundWorker
from clpgenet.checkers.portfolio.checker import TeamChecker
from clpgenet.checkers.portfolio.complete_worker import CompleteWorker
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.machine import default_workers, searches_that_fit
from clpgenet.checkers.portfolio.network_worker import NetworkWorker
from clpgenet.checkers.portfolio.worker import Worker
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

# With more constraints than this to load, the network goes first: it loads them faster.
_LARGE_BACKLOG = 5_000
# The first complete search's weight with no credit is the floor for the proof.
_FIRST_FLOORS, _FURTHER_FLOORS = (2.0, 2.0), (0.5, 0.8)
# Seconds before a further complete search is made: while there is no solution, and after one.
_FURTHER_DELAY = (1.0, 0.2)
_ROLES = (
    Role(eagerness=12, advice=0.5, leads=False),
    Role(eagerness=0.05, advice=0.05, leads=False),
    Role(eagerness=1, advice=8, leads=False),
    Role(eagerness=4, advice=0.2, leads=True),
)


class AutoChecker(TeamChecker):
    """The complete searches and the network keep what they learn from job to job."""

    def __init__(self, store: Store, options: Options, member: int = 0) -> None:
        """Portfolios that work on one program together differ in `member`, and so in roles."""
        self._thread_count = options.workers or default_workers()
        super().__init__(store, options, self._thread_count)
        self._member = member
        role = _ROLES[(member - 1) % len(_ROLES)] if member else Role()
        self._complete, self._board = LcgChecker(store, options, role), Board()
        self._complete.join(self._board)
        self._further: dict[int, LcgChecker] = {}
        self._is_listing = False

    def check(self, request: Request) -> Verdict:
        if not request.final:
            return self._complete.check(request)
        return self.run_team(request) if request.effort is None else self.leap(request)

    def workers_for(self, job: Job, admission: Admission) -> Sequence[Worker]:
        # After a solution of the network's, the complete search goes first, or it might never.
        is_urgent = self.strategy.start or isinstance(self.finder, NetworkWorker)
        is_large = not is_urgent and self._complete.backlog > _LARGE_BACKLOG
        is_wanted = partial(self._wants_the_first, admission)
        first = CompleteWorker(job, lambda: self._complete, _FIRST_FLOORS, is_wanted)
        network = NetworkWorker(job, self.network, admission.wants_the_network)
        workers: list[Worker] = [network, first] if is_large else [first, network]
        if self._is_listing:  # only the first complete search knows what has been listed
            return workers
        workers.append(admission.new_local_worker(self.options.seed))
        for number in range(self._thread_count - 1):
            checker, is_wanted = (
                partial(self._made, number),
                partial(self._has_room, admission, number),
            )
            workers.append(CompleteWorker(job, checker, _FURTHER_FLOORS, is_wanted))
            workers.append(admission.new_local_worker(self.options.seed))
        return [*workers, BoundWorker(job, admission.wants_structure)]

    def _wants_the_first(self, admission: Admission) -> bool:
        is_needed = self.objective is None or self._complete.is_loaded
        return is_needed or admission.wants_a_complete_search()

    def _has_room(self, admission: Admission, number: int) -> bool:
        """Not before the first complete search shows how large one is."""
        if number in self._further:
            return True
        if not self._complete.is_loaded:
            return False
        job = admission.job
        if job.rounds.elapsed < _FURTHER_DELAY[job.incumbent.exists]:
            return False
        if job.objective and not admission.wants_a_complete_search(reluctance=2):
            return False
        if job.objective and self._thread_count == 2 and self.local_workers[0].is_paying:
            return False  # it would get little time for its memory
        engine = self._complete.engine
        return number + 1 < searches_that_fit(engine.variable_count, engine.size)

    def _made(self, number: int) -> LcgChecker:
        if number not in self._further:
            options = replace(self.options, seed=self.options.seed + 1_000_003 * (number + 1))
            checker = LcgChecker(self.store, options, _ROLES[(self._member + number) % len(_ROLES)])
            checker.join(self._board)
            checker.advise(self.strategy)
            checker.aim(self.objective)
            self._further[number] = checker
        return self._further[number]

    def _complete_searches(self) -> list[LcgChecker]:
        return [self._complete, *self._further.values()]

    def backtrack(self, depth: int) -> None:
        super().backtrack(depth)
        self._board.clear()
        for checker in self._complete_searches():
            checker.backtrack(depth)

    def exclude(self) -> bool:
        """The first complete search lists every solution in the end, and repeats are dropped, so
        the network need only wander off."""
        self._is_listing, finder = True, self.finder
        if self.sweeps:
            self.sweeps.wander()
        is_the_first = isinstance(finder, CompleteWorker) and finder.checker() is self._complete
        return not is_the_first or self._complete.exclude()

    def aim(self, objective: Objective | None) -> None:
        super().aim(objective)
        self._is_listing = False
        for checker in self._complete_searches():
            checker.aim(objective)

    def bound(self) -> int | None:
        """The complete search looks only at what beats the incumbent, reported or not."""
        bound = self._complete.bound()
        if self.team is None or self.objective is None:
            return bound
        sign = -1 if self.objective.maximize else 1
        proved = [own.least for own in self.team.workers if isinstance(own, BoundWorker)]
        least = max([-INFINITY if bound is None else sign * bound, *proved])
        return None if least == -INFINITY else sign * min(least, self.team.job.incumbent.best.cost)

    def advise(self, strategy: Strategy) -> None:
        super().advise(strategy)
        for checker in self._complete_searches():
            checker.advise(self.strategy)

    def domain(self, variable: Variable) -> IntSet:
        self._complete.propagate(Deadline())
        return self._complete.domain(variable)

    def statistics(self) -> dict[str, int]:
        local = super().statistics()
        removed = {"removed": local["removed"]} if isinstance(self.finder, NetworkWorker) else {}
        return local | self._complete.statistics() | removed

    def progress(self) -> dict[str, int]:
        local = {"violations": self.sweeps.last_violations} if self.sweeps else {}
        return local | self._complete.progress()
