"""Gives the workers their turns, on one thread or on several, until there is something to say."""

from collections.abc import Callable, Sequence
from threading import Lock
from time import monotonic, sleep

from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.race import race
from clpgenet.checkers.portfolio.rounds import WORK_A_SECOND
from clpgenet.checkers.portfolio.shares import judge
from clpgenet.checkers.portfolio.worker import RefutedError, Worker
from clpgenet.search.follower import SLICE
from clpgenet.search.protocol import Request, Verdict

# A job that is settled within this many seconds of counted work starts no thread, and goes the
# same way on every run.
_OPENING = 0.008
_LONGEST_TURN = 10 * SLICE  # long enough that waiting for the GIL between turns costs little
_SHORTEST_TIMED_TURN = 3 * SLICE
_TURNS_SO_FAR = 50  # a turn is at most this part of the time so far, but for one slice
_IDLE_SECONDS = 0.002
_LONGEST_COUNTED = 0.25  # seconds of a turn that count toward a round; the rest was loading
_MOST_OWED = 0.1  # to a worker, in seconds over its weight
# The team pauses to have an improvement verified only after this part of the time so far, and
# after this long for each variable and constraint, which is some twenty times what verifying takes.
_PAUSE = 1 / 16
_PAUSE_FOR_SIZE = 10e-6


class Team:
    """With one thread it counts work and reads no clock, so that a run repeats exactly."""

    def __init__(self, job: Job, workers: Sequence[Worker], threads: int) -> None:
        self.job, self.workers, self._threads = job, workers, threads
        self._busy: set[Worker] = set()
        self._lock = Lock()
        self._is_refuted = False
        self._reported_at = 0.0
        self._least_used = 0.0
        self._limited: Callable[[Request], Request | None] = lambda request: request

    def run(self, request: Request, limited: Callable[[Request], Request | None]) -> Verdict:
        """SAT is for an incumbent that has not been reported, and marks it so. `limited` may cut
        down the request for a turn, or end the run with None."""
        incumbent, self._limited = self.job.incumbent, limited
        is_going = True
        while is_going and not self._has_an_answer():
            if self._threads > 1 and self.job.rounds.elapsed >= _OPENING:
                race([self._work] * self._threads, request)
            else:
                is_going = self._turn(request, timed=False)
        if not is_going:
            self.flush()
        if incumbent.has_news:
            incumbent.reported, self._reported_at = incumbent.best, self.job.rounds.elapsed
            return Verdict.SAT
        return Verdict.UNSAT if self._is_refuted else Verdict.UNKNOWN

    def flush(self) -> None:
        for worker in self.workers:
            worker.flush()

    def _has_an_answer(self) -> bool:
        job = self.job
        if self._is_refuted or not job.incumbent.has_news:
            return self._is_refuted
        if job.objective is None:
            return True
        pause = max(_PAUSE * job.rounds.elapsed, _PAUSE_FOR_SIZE * job.size)
        is_due = not self._reported_at or job.rounds.elapsed >= self._reported_at + pause
        return is_due and not any(worker.is_loading for worker in self.workers)

    def _work(self, own: Request) -> None:
        while not self._has_an_answer():
            self._turn(own, timed=True)

    def _turn(self, own: Request, *, timed: bool) -> bool:
        own.report()
        own.deadline.check()
        rounds, shortest = self.job.rounds, _SHORTEST_TIMED_TURN if timed else SLICE
        effort = min(
            max(int(rounds.elapsed * WORK_A_SECOND) // _TURNS_SO_FAR, shortest), _LONGEST_TURN
        )
        request = self._limited(own._replace(effort=effort))
        if request is None:
            return False
        worker, began = self._next_worker(), monotonic()
        seconds, loads = _IDLE_SECONDS, bool(worker and not worker.is_loaded)
        try:
            if worker:
                seconds = max(worker.take_turn(request), SLICE // 100) / WORK_A_SECOND
            elif timed:
                sleep(seconds)
        except RefutedError:
            self._is_refuted = True
        finally:
            self._end_turn(worker, monotonic() - began if timed else seconds, timed, loads)
        return True

    def _next_worker(self) -> Worker | None:
        with self._lock:
            ready = [own for own in self.workers if own not in self._busy and own.is_ready()]
            if not all(own.is_loaded for own in self._busy):  # two would only share the GIL
                ready = [own for own in ready if own.is_loaded]
            ready = [own for own in ready if not own.is_spare] or ready
            if not ready:
                return None
            for worker in ready:  # time that it could not use is not owed to it
                worker.share.used = max(worker.share.used, self._least_used)
            worker = min(ready, key=lambda own: own.share.used)
            self._busy.add(worker)
            if not worker.is_spare:
                self._least_used = max(self._least_used, worker.share.used - _MOST_OWED)
            return worker

    def _end_turn(
        self, worker: Worker | None, seconds: float, timed: bool, was_loading: bool
    ) -> None:
        rounds = self.job.rounds
        with self._lock:
            if worker:
                self._busy.remove(worker)
                if was_loading:
                    return
                worker.share.charge(seconds, worker.floors[self.job.incumbent.exists])
            elif any(own.is_loading for own in self.workers):
                return
            is_cooling = rounds.is_last
            if rounds.count(min(seconds, _LONGEST_COUNTED) / self._threads if timed else seconds):
                judge(own.share for own in self.workers if not (own.cools and is_cooling))
