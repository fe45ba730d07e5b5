"""One search in a team."""

from collections.abc import Sequence

from clpgenet.checkers.portfolio.incumbent import Published
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.shares import Share
from clpgenet.model.intset import INFINITY
from clpgenet.search.protocol import Request


class RefutedError(Exception):
    """The store has no solution that is better than the incumbent."""


class Worker:
    """It serves one job. What it keeps from job to job belongs to its checker."""

    floors: tuple[float, float]
    """Its weight with no credit: while a first solution is sought, and after that."""

    is_loading = False
    """It is in a step that would be lost if the team paused."""

    is_loaded = True
    """If not, its next turn only loads it, and is not held against it."""

    is_spare = False
    """It has only the time that no other worker is ready for."""

    cools = False
    """It gains late in a round, so it is judged only at the end of one."""

    def __init__(self, job: Job) -> None:
        self.job, self.share = job, Share()
        self._measured_from = INFINITY  # the cost from which its next gain counts

    def is_ready(self) -> bool:
        """Whether it should have a turn, now that the job has lasted this long."""
        raise NotImplementedError

    def take_turn(self, request: Request) -> int:
        """Do about `request.effort` of work, and return how much it was. It may raise
        `RefutedError`."""
        raise NotImplementedError

    def flush(self) -> None:
        """Publish whatever it has held back."""

    def start_from(self, solution: Published) -> None:
        self._measured_from = solution.cost

    def note(self, cost: int) -> None:
        """A gain counts from the solution that it started from, whatever others have found."""
        if cost < self._measured_from < INFINITY:
            self.share.gain += self._measured_from - cost
        self._measured_from = min(self._measured_from, cost)

    def publish(self, assignment: Sequence[int]) -> None:
        cost = self.job.cost_of(assignment)
        self.note(cost)
        self.job.incumbent.offer(Published(cost, assignment, self))
