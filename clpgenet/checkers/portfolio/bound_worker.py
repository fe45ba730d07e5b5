"""Works out the bounds that a model's structure gives, one kind after another."""

import os
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.worker import RefutedError, Worker
from clpgenet.model.intset import INFINITY
from clpgenet.model.overflow import TooLargeError
from clpgenet.search.protocol import Request
from clpgenet.source.deadline import Deadline

if TYPE_CHECKING:
    from clpgenet.checkers.bounds.steps import Step

_IS_AUDITED = os.environ.get("CLPGENET_CHECKED") == "1"
# Seconds before it starts: the most, which is also while there is no solution; the least; and for
# each variable and constraint, as reading them holds the GIL for about that long.
_LONGEST_DELAY, _SHORTEST_DELAY, _DELAY_FOR_SIZE = 2.0, 0.3, 60e-6


class BoundWorker(Worker):
    """No solution of its job costs less than `least`."""

    floors = (1.0, 6.0)  # it has little to do, and then takes no more time

    def __init__(self, job: Job, is_wanted: Callable[[], bool]) -> None:
        super().__init__(job)
        self._is_wanted = is_wanted
        self.least = -INFINITY
        self._kinds_read, self._is_done = 0, job.objective is None
        self._steps: Iterator[Step] = iter(())  # of the kind that is loaded
        self.is_loaded = False

    def is_ready(self) -> bool:
        if self._is_done:
            return self._meets_the_incumbent()
        job = self.job
        is_due = job.rounds.elapsed >= max(_SHORTEST_DELAY, _DELAY_FOR_SIZE * job.size)
        is_due = (is_due and job.incumbent.exists) or job.rounds.elapsed >= _LONGEST_DELAY
        return is_due and self._is_wanted()

    def take_turn(self, request: Request) -> int:
        if self._meets_the_incumbent():
            best = self.job.incumbent.best
            if self.least > best.cost and isinstance(best.finder, Worker):
                raise AssertionError(f"a solution costs {best.cost}, below the bound {self.least}")
            raise RefutedError
        if not self.is_loaded:
            self._read_the_next_kind(request.deadline)
            return 0
        assert request.effort is not None
        work = 0
        for step in self._steps:
            if step.bound > self.least:
                if _IS_AUDITED and step.recount() < step.bound:
                    raise AssertionError(f"the bound {step.bound} fails its recount")
                self.least = step.bound
            request.deadline.check()
            if (work := work + step.work) >= request.effort:
                return work
        self.is_loaded = False
        return work

    def _meets_the_incumbent(self) -> bool:
        return self.job.incumbent.exists and self.least >= self.job.incumbent.best.cost

    def _read_the_next_kind(self, deadline: Deadline) -> None:
        from clpgenet.checkers.bounds.kinds import KINDS

        self._is_done = self._kinds_read == len(KINDS)
        if self._is_done:
            return
        self.is_loading = True
        try:
            self._steps = KINDS[self._kinds_read](self.job.structure(deadline), deadline)
        except TooLargeError:  # rewriting the model could leave 64 bits
            pass
        finally:
            self.is_loading = False
        self._kinds_read, self.is_loaded = self._kinds_read + 1, True
