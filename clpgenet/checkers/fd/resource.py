"""Edge finding for tasks that may not overlap: what pairs of `or` cannot see."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.propagation import Propagation, Propagator
from cython.cimports.clpgenet.kernel.layout import BOUND, FAR, Flag, Int, Ints


@cython.cclass
class UnaryResource(Propagator):
    """`xs` are start times. It is implied by the disjunctions, so it need not decide anything.

    Each pass raises starts; the second is the same pass with time running backward.
    """

    durations: Ints
    releases: Ints
    deadlines: Ints
    by_release: Ints  # one order for each direction, nearly sorted from the last time
    completions: Ints
    raised: Ints

    def __init__(
        self, engine: Propagation, true: Int, xs: Sequence[int], durations: Sequence[int]
    ) -> None:
        self.priority = 2
        self.durations, self.releases = engine.copy(durations), engine.copy(xs)
        self.deadlines, self.completions = engine.copy(xs), engine.copy(xs)
        self.raised, self.by_release = engine.copy(xs), engine.copy([*range(len(xs))] * 2)
        self.attach(engine, true, xs, BOUND)

    @cython.cfunc
    @cython.nogil
    def propagate(self) -> Flag:
        self.domains.work += 6 * self.arity * self.arity
        for task in range(self.arity):
            x = self.xs[task]
            self.releases[task], self.deadlines[task] = x.low, x.high + self.durations[task]
        if not self._find_edges(self.by_release):
            return False
        for task in range(self.arity):
            x = self.xs[task]
            if not self.domains.raise_low(x, self.raised[task]):
                return False
            self.releases[task], self.deadlines[task] = -x.high - self.durations[task], -x.low
        if not self._find_edges(self.by_release + self.arity):
            return False
        for task in range(self.arity):
            if not self.domains.lower_high(
                self.xs[task], -self.raised[task] - self.durations[task]
            ):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def _sort(self, order: Ints) -> cython.void:
        for done in range(1, self.arity):
            task, place = order[done], done
            while place > 0 and self.releases[order[place - 1]] > self.releases[task]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = task

    @cython.cfunc
    @cython.nogil
    def _find_edges(self, order: Ints) -> Flag:
        """For each deadline, take the tasks due by then. Another task that cannot finish with them
        in time must follow them. False if they do not fit by themselves."""
        releases, deadlines, durations = self.releases, self.deadlines, self.durations
        self._sort(order)
        for task in range(self.arity):
            self.raised[task] = releases[task]
        for last in range(self.arity):
            due, load, completion = deadlines[last], 0, -FAR
            for place in range(self.arity - 1, -1, -1):
                task = order[place]
                if deadlines[task] <= due:
                    load += durations[task]
                    completion = max(completion, releases[task] + load)
                self.completions[place] = completion  # of those released from here on
            if completion > due:
                return False
            earlier = -FAR  # the latest completion of a set that starts before this task
            for place in range(self.arity):
                task = order[place]
                if deadlines[task] <= due:
                    earlier = max(earlier, releases[task] + load)
                    load -= durations[task]
                elif earlier + durations[task] > due:
                    self.raised[task] = max(self.raised[task], completion)
                elif releases[task] + load + durations[task] > due:
                    self.raised[task] = max(self.raised[task], self.completions[place])
        return True
