"""What `auto` and `guided` share: a checker whose final checks are a team's job."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from clpgenet.checkers.portfolio.complete_worker import CompleteWorker
from clpgenet.checkers.portfolio.incumbent import Published
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.local_worker import LocalWorker
from clpgenet.checkers.portfolio.network_worker import NetworkWorker
from clpgenet.checkers.portfolio.rounds import WORK_A_SECOND
from clpgenet.checkers.portfolio.team import Team
from clpgenet.checkers.portfolio.worker import Worker
from clpgenet.model.intset import INFINITY
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store

if TYPE_CHECKING:
    from clpgenet.checkers.guided.checker import SweepingChecker

# Seconds of a job before a local search is loaded, by whether there is an objective. Most small
# programs are settled by then.
_LOCAL_DELAY = {True: 0.006, False: 0.5}
# The network and the complete search load at once if that takes next to no time, and just after
# the local search if they take little memory. More has to be earned by the length of the job.
_NO_TIME, _TINY_LOADING = 0.125, 0.005  # seconds
_LITTLE, _SECONDS_A_MEGABYTE = 200, 0.15
_LONGEST_WAIT = 0.4  # seconds, for a local search that has found no solution
_NETWORK_PATIENCE = 40  # times its loading, once there is a solution, as it seldom improves one
_SPARE_DELAY = 1.0  # seconds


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

    def workers_for(self, job: Job) -> Sequence[Worker]:
        """Of those that are equally due, the first has the turn."""
        raise NotImplementedError

    def limited(self, turn: Request) -> Request | None:
        """What a worker may do in its next turn; None if the check must give up."""
        return turn

    def run_team(self, request: Request) -> Verdict:
        if self.team is None or self.objective is None:
            self._earlier, self.local_workers = self.local_counts(), []
            is_timed = request.deadline.is_limited and self._threads > 1
            job = Job(self.store, self.objective, request.deadline if is_timed else None)
            self.team = Team(job, self.workers_for(job), self._threads)
        return self.team.run(request, self.limited)

    def new_local_worker(self, job: Job) -> LocalWorker:
        """The first starts with full credit if there is an objective. The others are spare."""
        first = self.local_workers[0] if self.local_workers else None
        delay = _LOCAL_DELAY[job.objective is not None]

        def is_ready() -> bool:
            if first:  # loading holds the GIL, which the first needs between its turns
                return (
                    job.rounds.elapsed >= _SPARE_DELAY
                    and job.incumbent.exists
                    and bool(first.search)
                )
            # A given start has its chance to become the first solution.
            is_starting = bool(self.strategy.start) and not job.incumbent.exists
            return job.rounds.elapsed >= (
                _LONGEST_WAIT + job.loading_seconds if is_starting else delay
            )

        worker = LocalWorker(job, self.options.seed + 1_000_003 * len(self.local_workers), is_ready)
        worker.is_spare = first is not None
        worker.share.credit = float(job.objective is not None)
        self.local_workers.append(worker)
        return worker

    def has_waited(self, job: Job, reluctance: float = 1) -> bool:
        """Whether the network or a complete search is worth loading by now. Loading holds the GIL
        and takes memory, so it waits for the local search, and for longer if that answers."""
        seconds = reluctance * job.loading_seconds
        if (
            seconds < _NO_TIME
            or not self.local_workers
            or (self.strategy.start and not job.incumbent.exists)
        ):
            return True
        local = self.local_workers[0]
        if local.search is None:
            return local.is_unsuited
        if local.search.best_cost == INFINITY:
            return local.search.work >= WORK_A_SECOND * min(seconds / 2, _LONGEST_WAIT)
        return job.rounds.elapsed >= _SECONDS_A_MEGABYTE * (reluctance * job.megabytes - _LITTLE)

    def wants_network(self, job: Job) -> bool:
        if job.objective is None:
            return True
        is_due = job.rounds.elapsed >= _NETWORK_PATIENCE * (job.loading_seconds - _TINY_LOADING)
        return (is_due or not job.incumbent.exists) and self.has_waited(job, 2)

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
