"""A first solution for `guided`: one short, propagated descent by the complete search."""

from collections.abc import Callable

from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.checkers.complete.role import Role
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.worker import Worker
from clpgenet.model.strategy import Strategy
from clpgenet.search.follower import SLICE
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.store import Store

_MOST_CONFLICTS = 1_000
_MOST_WORK = 500 * SLICE


class DescentWorker(Worker):
    """It stops at anyone's first solution, or at its last conflict. So it never sees a bound on
    the objective, and a refutation that it comes across is not passed on."""

    floors = (3, 3)

    def __init__(
        self,
        job: Job,
        store: Store,
        options: Options,
        strategy: Strategy,
        is_ready: Callable[[], bool],
    ) -> None:
        super().__init__(job)
        self._store, self._options, self._strategy = store, options, strategy
        self._is_ready, self._is_over = is_ready, False
        self._search: LcgChecker | None = None

    def is_ready(self) -> bool:
        if self._is_over or self.job.incumbent.exists:
            self._search = None  # it may be large
            return False
        return self._is_ready()

    def take_turn(self, request: Request) -> int:
        if self._search is None:
            self._search = LcgChecker(self._store, self._options, Role(eagerness=0, leads=False))
            self._search.advise(self._strategy._replace(free=True))
            self._search.aim(self.job.objective)
        search, before = self._search, self._search.engine.work
        verdict = search.check(request)
        if verdict is Verdict.SAT:
            self.publish(search.assignment())
        self._is_over = (
            verdict is not Verdict.UNKNOWN
            or search.engine.work >= _MOST_WORK
            or search.progress()["failures"] >= _MOST_CONFLICTS
        )
        return search.engine.work - before
