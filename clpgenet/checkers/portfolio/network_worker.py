"""Runs the sweeps of GENET's network, which look for any solution of the store as it is."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from clpgenet.checkers.portfolio.incumbent import Published
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.worker import RefutedError, Worker
from clpgenet.search.protocol import Request, Verdict

if TYPE_CHECKING:
    from clpgenet.checkers.guided.checker import SweepingChecker


class NetworkWorker(Worker):
    """A bound reaches it only through the store, so after a solution it waits for the driver."""

    floors = (0.7, 0.05)

    def __init__(
        self, job: Job, checker: Callable[[], "SweepingChecker"], is_ready: Callable[[], bool]
    ) -> None:
        super().__init__(job)
        self.checker, self._is_ready = checker, is_ready
        self._followed = job.incumbent.reported
        self._found_after: Published | None = None

    def is_ready(self) -> bool:
        return self._found_after is not self.job.incumbent.reported and self._is_ready()

    def take_turn(self, request: Request) -> int:
        checker, reported = self.checker(), self.job.incumbent.reported
        if reported is not self._followed and reported.finder is not self:
            checker.follow(reported.assignment)
            self.start_from(reported)
        self._followed, before = reported, checker.engine.network.work_done
        verdict = checker.check(request)
        if verdict is Verdict.UNSAT:
            raise RefutedError
        if verdict is Verdict.SAT:
            self._found_after = reported
            self.publish(checker.assignment())
        return checker.engine.network.work_done - before
