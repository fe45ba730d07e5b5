"""What `auto` and `guided` share: a checker whose final checks are a team's job."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from clpgenet.checkers.portfolio.admission import Admission
from clpgenet.checkers.portfolio.complete_worker import CompleteWorker
from clpgenet.checkers.portfolio.incumbent import Published
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.local_worker import LocalWorker
from clpgenet.checkers.portfolio.network_worker import NetworkWorker
from clpgenet.checkers.portfolio.team import Team
from clpgenet.checkers.portfolio.worker import Worker
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store

if TYPE_CHECKING:
    from clpgenet.checkers.guided.checker import SweepingChecker


class TeamChecker(Checker):
    """With an objective, one job lasts through all the checks of a run."""

    takes_disjunctions = True

    def __init__(self, store: Store, options: Options, threads: int) -> None:
        super().__init__(store, options)
        self.strategy = Strategy()
        self.objective: Objective | None = None
        self.team: Team | None = None
        self.sweeps: SweepingChecker | None = None
        self.local_workers: list[LocalWorker] = []  # of the latest job
        self._threads = threads
        self._earlier = {"moves": 0, "priced": 0, "work": 0}  # by those of earlier jobs

    def workers_for(self, job: Job, admission: Admission) -> Sequence[Worker]:
        """Of those that are equally due, the first has the turn."""
        raise NotImplementedError

    def limited(self, turn: Request) -> Request | None:
        """What a worker may do in its next turn; None if the check must give up."""
        return turn

    def run_team(self, request: Request) -> Verdict:
        if self.team is None or self.objective is None:
            self._earlier = self.local_counts()
            is_timed = request.deadline.is_limited and self._threads > 1
            job = Job(self.store, self.objective, request.deadline if is_timed else None)
            admission = Admission(job, has_start=bool(self.strategy.start))
            self.local_workers = admission.local_workers
            self.team = Team(job, self.workers_for(job, admission), self._threads)
        return self.team.run(request, self.limited)

    @property
    def finder(self) -> object:
        """The worker whose solution was reported last."""
        return self.team and self.team.job.incumbent.reported.finder

    def leap(self, request: Request) -> Verdict:
        """A short try at a much better solution. The store is about to go back, so only the search
        that is creeping takes it in; a local search does not creep."""
        finder = self.finder
        if isinstance(finder, CompleteWorker | NetworkWorker):
            checker = finder.checker()
            if checker.check(request) is Verdict.SAT:
                self.follow(checker.assignment(), finder)
                return Verdict.SAT
        return Verdict.UNKNOWN

    def network(self) -> "SweepingChecker":
        if self.sweeps is None:
            from clpgenet.checkers.guided.checker import SweepingChecker

            self.sweeps = SweepingChecker(self.store, replace(self.options, solver="guided"))
            self.sweeps.advise(self.strategy)
            self.sweeps.aim(self.objective)
        return self.sweeps

    def assignment(self) -> Sequence[int]:
        return self.team.job.incumbent.reported.assignment if self.team else ()

    def best_so_far(self) -> Sequence[int] | None:
        if self.team is None:
            return None
        self.team.flush()
        return self.team.job.incumbent.best.assignment or None

    def follow(self, assignment: Sequence[int], finder: object = None) -> None:
        """Between checks: search on from this solution, which the driver is being given."""
        if self.team:
            job = self.team.job
            solution = Published(job.cost_of(assignment), assignment, finder)
            job.incumbent.offer(solution)
            job.incumbent.reported = solution
            if job.incumbent.best.cost == solution.cost:
                job.incumbent.best = solution

    def backtrack(self, depth: int) -> None:
        if self.team and depth < self.team.job.depth:
            self.team = None
        if self.sweeps:
            self.sweeps.backtrack(depth)

    def aim(self, objective: Objective | None) -> None:
        self.objective, self.team = objective, None
        if self.sweeps:
            self.sweeps.aim(objective)

    def advise(self, strategy: Strategy) -> None:
        self.strategy = strategy._replace(free=True)
        if self.sweeps:
            self.sweeps.advise(self.strategy)

    def local_counts(self) -> dict[str, int]:
        searches = [worker.search for worker in self.local_workers if worker.search]
        return {
            name: count + sum(getattr(search, name) for search in searches)
            for name, count in self._earlier.items()
        }

    def statistics(self) -> dict[str, int]:
        counts = {"cycles": self.sweeps.cycles, **self.sweeps.statistics()} if self.sweeps else {}
        local = self.local_counts()
        if local["priced"]:
            counts |= {"moves": counts.get("moves", 0) + local["moves"], "priced": local["priced"]}
        return counts
