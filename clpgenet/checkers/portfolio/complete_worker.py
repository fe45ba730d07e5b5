"""Runs a complete search under the incumbent's bound."""

from collections.abc import Callable

from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.worker import RefutedError, Worker
from clpgenet.model.intset import INFINITY
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.search import better_than

_LOADING_WORK = 12_000  # for each constraint
_FOLLOWING_WORK = 20_000  # between two solutions that it follows, for each variable and constraint


class CompleteWorker(Worker):
    """`checker` gives its search, which may be made only then."""

    def __init__(
        self,
        job: Job,
        checker: Callable[[], LcgChecker],
        floors: tuple[float, float],
        is_ready: Callable[[], bool],
    ) -> None:
        super().__init__(job)
        self.checker, self.floors, self._is_ready = checker, floors, is_ready
        self._bounded = INFINITY  # the cost that it must beat
        self._following_due = 0  # in its work

    def is_ready(self) -> bool:
        return self._is_ready()

    def take_turn(self, request: Request) -> int:
        checker = self.checker()
        before, loading = checker.engine.work, _LOADING_WORK * checker.backlog
        self._take_in(checker, request)
        verdict = checker.check(request)
        if verdict is Verdict.UNSAT:
            raise RefutedError
        if verdict is Verdict.SAT:
            self.publish(checker.assignment())
        return checker.engine.work - before + loading

    def _take_in(self, checker: LcgChecker, request: Request) -> None:
        """Each solution from elsewhere restarts the search, so a run of them is not followed one
        by one."""
        best, objective = self.job.incumbent.best, self.job.objective
        if objective is None or best.cost >= self._bounded:
            return
        is_own, work = best.finder is self, checker.engine.work
        meets_its_bound = self._measured_from < self._bounded  # it would find that one again
        if work < self._following_due and not meets_its_bound:
            return
        value = -best.cost if objective.maximize else best.cost
        checker.require(better_than(objective, value), request.deadline)
        self._bounded = best.cost
        if not is_own:
            checker.follow(best.assignment)
            self.start_from(best)
            self._following_due = work + min(_FOLLOWING_WORK * self.job.size, work // 4)
