"""Runs a local search in rounds, and publishes its best now and then."""

from collections.abc import Callable

from clpgenet.checkers.guided.local_search import LocalSearch
from clpgenet.checkers.portfolio.incumbent import Published
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.rounds import WORK_A_SECOND
from clpgenet.checkers.portfolio.worker import Worker
from clpgenet.search.protocol import Request
from clpgenet.source.deadline import Deadline

_STEPS_IN_A_ROUND = 20  # at least
_PUBLISHING_WORK = 10_000  # between two solutions, for each variable and constraint
_PAYING_CREDIT = 0.4


class LocalWorker(Worker):
    """It takes the most specialised search that suits the model."""

    floors, cools = (0.3, 0.12), True

    def __init__(self, job: Job, seed: int, is_ready: Callable[[], bool]) -> None:
        super().__init__(job)
        self.search: LocalSearch | None = None
        self.is_unsuited = self.is_loaded = False
        self._seed, self._is_ready = seed, is_ready
        self._round, self._began = -1, 0.0
        self._published_at = 0  # in its work

    def is_ready(self) -> bool:
        return not self.is_unsuited and self._is_ready()

    @property
    def is_paying(self) -> bool:
        return self.search is not None and self.share.credit >= _PAYING_CREDIT

    def take_turn(self, request: Request) -> int:
        search, rounds = self.search, self.job.rounds
        if search is None:
            self._load(request.deadline)
            return 0
        if self._round != rounds.cooling:
            self._begin_round(search)
        assert request.effort is not None
        before, length = search.work, max(rounds.end - self._began, 1e-9)
        step = int(WORK_A_SECOND * length / _STEPS_IN_A_ROUND) + 10_000
        search.advance(min(request.effort, step), min((rounds.now - self._began) / length, 1.0))
        self.note(search.best_cost)
        pause = max(_PUBLISHING_WORK * self.job.size, search.work // 32)
        if not self.job.incumbent.exists or search.work > self._published_at + pause:
            self.flush()
        return search.work - before

    def flush(self) -> None:
        search = self.search
        if search and search.best_cost < self.job.incumbent.best.cost:
            self.job.incumbent.offer(Published(search.best_cost, search.solution(), self))
            self._published_at = search.work

    def _load(self, deadline: Deadline) -> None:
        from clpgenet.checkers.guided.searches import search_makers

        self.is_loading = True
        try:
            structure = self.job.structure(deadline)
            made = (make(structure, self._seed, deadline) for make in search_makers())
            self.search = next(filter(None, made), None)
            self.is_unsuited, self.is_loaded = self.search is None, True
        finally:
            self.is_loading = False

    def _begin_round(self, search: LocalSearch) -> None:
        self.flush()
        best = self.job.incumbent.best
        if best.cost < search.best_cost:
            search.adopt(best.assignment, best.cost)
        self.start_from(best)
        search.begin_round()
        self._round, self._began = self.job.rounds.cooling, self.job.rounds.now
