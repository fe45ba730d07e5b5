"""Edge finding for tasks that may not overlap: what their pairs cannot see."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    as_literal,
    as_view,
    at_least,
    at_most,
    never,
)
from cython.cimports.clpgenet.checkers.complete.core.state import high_of, low_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    SLOW,
    Agenda,
    Propagator,
    because,
    conclude,
)
from cython.cimports.clpgenet.checkers.complete.propagators.edge_finding import Task, Tasks
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small

_LONG_AGO = cython.declare(Int, -(1 << 62))


class EdgeFinding(Propagator):
    """It raises starts. A second one, with time running backward, lowers ends.

    Durations are positive. `tasks` stay in order of release.
    """

    def __init__(
        self,
        agenda: Agenda,
        starts: Sequence[tuple[int, int]],
        durations: Sequence[int],
        condition: tuple[int, int],
    ) -> None:
        self.count = len(starts)
        self.tasks = cython.cast(Tasks, agenda.arena.allocate(self.count, cython.sizeof(Task)))
        for index in range(self.count):
            self.tasks[index].start = as_view(starts[index])
            self.tasks[index].duration = durations[index]
            self.subscribe_bounds(self.tasks[index].start.side, 0)
        self.start(SLOW, as_literal(condition))

    def propagate(self) -> Flag:
        self.state.work += 4 * self.count * self.count
        for index in range(self.count):
            task = self.tasks + index
            task.release = low_of(self.state, task.start)
            task.deadline = high_of(self.state, task.start) + task.duration
        self.sort()
        for index in range(self.count):
            if not self.find_edges(self.tasks[index].deadline):
                return False
        return True

    def sort(self) -> cython.void:
        for done in range(1, self.count):
            task, place = self.tasks[done], done
            while place > 0 and self.tasks[place - 1].release > task.release:
                self.tasks[place] = self.tasks[place - 1]
                place -= 1
            self.tasks[place] = task

    def find_edges(self, due: Int) -> Flag:
        """Take the tasks due by this time. One that cannot finish with them must follow them."""
        tasks, completion, critical = self.tasks, _LONG_AGO, 0
        load: Int = 0
        for place in range(self.count - 1, -1, -1):
            if tasks[place].deadline <= due:
                load += tasks[place].duration
                if tasks[place].release + load > completion:
                    completion, critical = tasks[place].release + load, place
            tasks[place].completion, tasks[place].critical = completion, critical
        if completion > due:
            start = self.state.reasons.size
            self.because_between(critical, tasks[critical].release, due)
            return conclude(self, never(), start)
        earlier, crowd = _LONG_AGO, 0  # the latest completion of a set that starts before this task
        for place in range(self.count):
            task = tasks + place
            if task.deadline <= due:
                if task.release + load > earlier:
                    earlier, crowd = task.release + load, place
                load -= task.duration
            elif earlier + task.duration > due:
                if not self.postpone(place, due, crowd, 0):
                    return False
            elif task.release + load + task.duration > due and not self.postpone(
                place, due, place, place
            ):
                return False
        return True

    def postpone(self, late: Small, due: Int, crowd: Small, first: Small) -> Flag:
        """The task cannot end by `due` along with those from `crowd` on, so it follows all that
        are due from `first` on."""
        task, ahead = self.tasks + late, self.tasks + first
        if ahead.completion <= low_of(self.state, task.start):
            return True
        start = self.state.reasons.size
        because(self, at_least(task.start, self.tasks[crowd].release))
        self.because_between(crowd, self.tasks[crowd].release, due)
        if ahead.critical != crowd:
            self.because_between(ahead.critical, self.tasks[ahead.critical].release, due)
        return conclude(self, at_least(task.start, ahead.completion), start)

    def because_between(self, first: Small, release: Int, due: Int) -> cython.int:
        for place in range(first, self.count):
            task = self.tasks + place
            if task.deadline <= due:
                because(self, at_least(task.start, release))
                because(self, at_most(task.start, due - task.duration))
