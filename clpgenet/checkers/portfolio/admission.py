"""When each search of a job is worth loading. Loading takes memory, and holds the GIL, which the
other searches need between their turns."""

from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.local_worker import LocalWorker
from clpgenet.checkers.portfolio.rounds import WORK_A_SECOND
from clpgenet.model.intset import INFINITY

# Seconds of a job before a local search is loaded, by whether there is an objective. Most small
# programs are settled by then, and where any solution will do, the sweeps are usually quicker.
_LOCAL_DELAY = {True: 0.006, False: 1.5}
_SPARE_DELAY = 1.0
# The network and the complete search load at once if that takes next to no time, and just after
# the local search if they take little memory. More has to be earned by the length of the job.
_NO_TIME, _TINY_LOADING = 0.125, 0.005  # seconds
_LITTLE_MEMORY, _SECONDS_A_MEGABYTE = 200, 0.15
_LONGEST_WAIT = 0.15  # seconds, for a local search that has found no solution
# Times the loading. The network waits longer once there is a solution, as it seldom improves one.
_NETWORK_PATIENCE, _TANGLE_PATIENCE = (3, 40), 12


class Admission:
    def __init__(self, job: Job, *, has_start: bool) -> None:
        self.job, self._has_start = job, has_start
        self.local_workers: list[LocalWorker] = []

    def new_local_worker(self, seed: int) -> LocalWorker:
        """Each starts with full credit if there is an objective. All but the first are spare."""
        is_spare = bool(self.local_workers)
        is_ready = self._wants_a_spare if is_spare else self._wants_a_local_search
        worker = LocalWorker(self.job, seed + 1_000_003 * len(self.local_workers), is_ready)
        worker.is_spare, worker.share.credit = is_spare, float(self.job.objective is not None)
        self.local_workers.append(worker)
        return worker

    def wants_a_complete_search(self, reluctance: float = 1) -> bool:
        """It waits for the local search, and for longer if that answers."""
        job = self.job
        seconds = reluctance * job.loading_seconds
        if seconds < _NO_TIME or not self.local_workers or self._is_starting():
            return True
        if job.tangle_seconds and reluctance * job.megabytes < _LITTLE_MEMORY:
            return True
        local = self.local_workers[0]
        if local.search is None:
            return local.is_unsuited
        if local.search.best_cost == INFINITY:
            return local.search.work >= WORK_A_SECOND * min(seconds / 2, _LONGEST_WAIT)
        excess = reluctance * job.megabytes - _LITTLE_MEMORY
        return job.rounds.elapsed >= _SECONDS_A_MEGABYTE * excess

    def wants_the_network(self) -> bool:
        job = self.job
        if job.objective is None:
            return True
        loading = job.loading_seconds + job.tangle_seconds - _TINY_LOADING
        is_due = job.rounds.elapsed >= _NETWORK_PATIENCE[job.incumbent.exists] * loading
        return is_due and self.wants_a_complete_search(2)

    def wants_structure(self) -> bool:
        """A tangled model goes to the complete search first, if that can hold it."""
        job = self.job
        is_due = job.rounds.elapsed >= _TANGLE_PATIENCE * job.tangle_seconds
        return is_due or job.megabytes >= _LITTLE_MEMORY

    def _wants_a_local_search(self) -> bool:
        job = self.job
        if self._is_starting():
            return job.rounds.elapsed >= _LONGEST_WAIT + job.loading_seconds
        is_due = job.rounds.elapsed >= _LOCAL_DELAY[job.objective is not None]
        return is_due and self.wants_structure()

    def _wants_a_spare(self) -> bool:
        is_going = self.job.incumbent.exists and self.local_workers[0].search is not None
        return is_going and self.job.rounds.elapsed >= _SPARE_DELAY

    def _is_starting(self) -> bool:
        """A given start has its chance to become the first solution."""
        return self._has_start and not self.job.incumbent.exists
