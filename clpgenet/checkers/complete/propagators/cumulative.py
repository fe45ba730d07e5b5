"""The propagators for `cumulative`: time-tabling, and a check of energy.

A task's compulsory part is the time from its latest start to its earliest end, in which it surely
runs. Reasons name one point in time where they can, after Schutt, Feydy, Stuckey and Wallace.
"""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    as_literal,
    as_view,
    at_least,
    at_most,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    Cause,
    State,
    high_of,
    low_of,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    MODERATE,
    SLOW,
    Agenda,
    Propagator,
    because,
    conclude,
    infer,
    wake,
)
from cython.cimports.clpgenet.checkers.complete.propagators.cumulative import (
    Boundaries,
    Boundary,
    Segment,
    Segments,
    Task,
    Tasks,
    high_at,
    low_at,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small

Pair = tuple[int, int]
TaskViews = Sequence[tuple[Pair, Pair, Pair]]  # starts, durations and uses

_LATER = cython.declare(Small, 0)
_EARLIER = cython.declare(Small, 1)
_NO_TASK = cython.declare(Small, -1)
# Past a segment that is longer than this many durations, a task is moved in one step.
_MOST_STEPS = cython.declare(Int, 4)


def _new_tasks(owner: Propagator, views: TaskViews, capacity: Pair) -> Tasks:
    tasks = cython.cast(Tasks, owner.agenda.arena.allocate(len(views), cython.sizeof(Task)))
    index: Small
    for index, (start, duration, use) in enumerate(views):
        tasks[index] = Task(as_view(start), as_view(duration), as_view(use), 0, 0, 0, 0)
        owner.subscribe_bounds(start[0], 0)
        owner.subscribe(duration[0], 0)
        owner.subscribe(use[0], 0)
    owner.subscribe(capacity[0] ^ 1, 0)
    return tasks


@cython.cfunc
@cython.nogil
def _read_bounds(state: State, tasks: Tasks, count: Small) -> cython.void:
    state.work += 6 * count
    for index in range(count):
        task = tasks + index
        task.earliest, task.latest = low_of(state, task.start), high_of(state, task.start)
        task.length, task.height = low_of(state, task.duration), low_of(state, task.use)


class TimeTable(Propagator):
    """No task may run where the others' compulsory parts leave no room for it.

    Durations, uses and the capacity are not negative while the condition is true.
    """

    def __init__(self, agenda: Agenda, tasks: TaskViews, capacity: Pair, condition: Pair) -> None:
        self.count, self.capacity = len(tasks), as_view(capacity)
        self.tasks, self.has_long_reasons = _new_tasks(self, tasks, capacity), len(tasks) > 60
        arena, ends = agenda.arena, 2 * self.count
        self.boundaries = cython.cast(Boundaries, arena.allocate(ends, cython.sizeof(Boundary)))
        self.profile = cython.cast(Segments, arena.allocate(ends, cython.sizeof(Segment)))
        for index in range(ends):
            self.boundaries[index] = Boundary(0, index >> 1, index & 1)
        self.start(MODERATE, as_literal(condition))

    def propagate(self) -> Flag:
        _read_bounds(self.state, self.tasks, self.count)
        peak = self.profile[self.build_profile()]
        capacity = high_of(self.state, self.capacity)
        if self.segments == 0:
            return True
        if peak.height > low_of(self.state, self.capacity):
            start, needed = self.state.reasons.size, min(peak.height, capacity + 1)
            time = peak.begin + (peak.end - peak.begin) // 2
            self.because_running(time, time, needed, _NO_TASK, self.state.events.size)
            if not conclude(self, at_least(self.capacity, needed), start):
                return False
        for index in range(self.count):
            task = self.tasks + index
            room = capacity - task.height
            may_move: Flag = (
                task.earliest < task.latest and task.length > 0 and peak.height > room >= 0
            )
            if may_move and not (self.push_later(index, room) and self.push_earlier(index, room)):
                return False
            is_elastic: Flag = task.height < high_of(self.state, task.use) or (
                task.length < high_of(self.state, task.duration)
            )
            if is_elastic and not self.limit_size(index, capacity):
                return False
        return True

    def build_profile(self) -> Small:
        """Returns the highest segment. The boundaries stay nearly sorted between calls."""
        boundaries, peak = self.boundaries, 0
        for done in range(2 * self.count):
            boundary, place = boundaries[done], done
            task = self.tasks + boundary.task
            boundary.time = task.earliest + task.length if boundary.is_end else task.latest
            while place > 0 and boundaries[place - 1].time > boundary.time:
                boundaries[place] = boundaries[place - 1]
                place -= 1
            boundaries[place] = boundary
            self.state.work += 4 + done - place
        height: Int = 0
        time: Int = 0
        self.segments = 0
        for index in range(2 * self.count):
            boundary = boundaries[index]
            task = self.tasks + boundary.task
            if task.latest >= task.earliest + task.length or task.height == 0:
                continue
            if height > 0 and boundary.time > time:
                self.profile[self.segments] = Segment(time, boundary.time, height)
                peak = self.segments if height > self.profile[peak].height else peak
                self.segments += 1
            time = boundary.time
            height += -task.height if boundary.is_end else task.height
        return peak

    def segment_after(self, time: Int) -> Small:
        """The first that ends after this time."""
        low: Small = 0
        high = self.segments
        self.state.work += 10
        while low < high:
            middle: Small = (low + high) >> 1
            if self.profile[middle].end <= time:
                low = middle + 1
            else:
                high = middle
        return low

    def push_later(self, index: Small, room: Int) -> Flag:
        task = self.tasks + index
        start = task.earliest
        for place in range(self.segment_after(start), self.segments):
            segment = self.profile[place]
            if segment.begin >= start + task.length:
                break
            is_own: Flag = task.latest <= segment.begin < task.earliest + task.length
            while segment.height > room and not is_own and start < segment.end:
                is_near: Flag = (segment.end - start) // _MOST_STEPS <= task.length
                start = min(segment.end, start + task.length) if is_near else segment.end
                if not infer(self, at_least(task.start, start), index, _LATER):
                    return False
        return True

    def push_earlier(self, index: Small, room: Int) -> Flag:
        task = self.tasks + index
        start, last = task.latest, self.segment_after(task.latest + task.length - 1)
        for place in range(min(last, self.segments - 1), -1, -1):
            segment = self.profile[place]
            if segment.end <= start:
                break
            is_own: Flag = task.latest <= segment.begin < task.earliest + task.length
            while segment.height > room and not is_own and start + task.length > segment.begin:
                is_near: Flag = (start - segment.begin) // _MOST_STEPS < task.length
                end = max(segment.begin, start) if is_near else segment.begin
                start = end - low_of(self.state, task.duration)  # as `explain` will see it
                if not infer(self, at_most(task.start, start), index, _EARLIER):
                    return False
        return True

    def limit_size(self, index: Small, capacity: Int) -> Flag:
        """Its use must fit beside its compulsory part, and it must end before it meets a segment
        with no room for it."""
        task, now = self.tasks + index, self.state.events.size
        end = task.earliest + task.length
        for place in range(self.segment_after(task.latest), self.segments):
            segment, start = self.profile[place], self.state.reasons.size
            time = max(segment.begin, task.latest)
            if time >= task.earliest + high_of(self.state, task.duration):
                break
            others = segment.height - task.height if time < end else segment.height
            if time < end and capacity - others < high_of(self.state, task.use):
                limit = at_most(task.use, capacity - others)
                because(self, at_least(task.duration, task.length))
                because(self, at_least(task.start, time + 1 - task.length))
            elif time >= end and task.height > capacity - others:
                limit = at_most(task.duration, time - task.earliest)
                because(self, at_least(task.use, task.height))
                because(self, at_least(task.start, task.earliest))
            else:
                continue
            because(self, at_most(task.start, time))
            because(self, at_most(self.capacity, capacity))
            self.because_running(time, time, others, index, now)
            if not conclude(self, limit, start):
                return False
        return True

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        """Short of the literal, the task would run at some time from `first` to `last`."""
        task = self.tasks + cause.index
        length, height = (
            low_at(self.state, task.duration, moment),
            low_at(self.state, task.use, moment),
        )
        is_event: Flag = moment < self.state.events.size
        whole = (
            self.state.events.items[moment].bound if is_event else self.state.failed_literal.bound
        )
        offset = task.start.offset
        if cause.detail == _LATER:
            first = min(whole + offset, low_at(self.state, task.start, moment) + length) - 1
            last = max(first, literal.bound + offset - 1)
            because(self, at_least(task.start, first + 1 - length))
        else:
            last = max(offset - whole + length, high_at(self.state, task.start, moment))
            first = min(last, offset - literal.bound + length)
            because(self, at_most(task.start, last))
        capacity = high_at(self.state, self.capacity, moment)
        because(self, at_least(task.duration, length))
        because(self, at_least(task.use, height))
        because(self, at_most(self.capacity, capacity))
        self.because_running(first, last, capacity + 1 - height, cause.index, moment)
        return self.scope

    def because_running(
        self, first: Int, last: Int, needed: Int, other_than: Small, moment: Small
    ) -> cython.int:
        """Name tasks that run all through this time, and use this much between them."""
        self.state.work += 3 * self.count
        for index in range(self.count):
            task = self.tasks + index
            if needed <= 0:
                break
            if index == other_than or high_of(self.state, task.start) > first:
                continue
            if low_of(self.state, task.start) + low_of(self.state, task.duration) <= last:
                continue
            length, height = (
                low_at(self.state, task.duration, moment),
                low_at(self.state, task.use, moment),
            )
            if height <= 0 or high_at(self.state, task.start, moment) > first:
                continue
            if low_at(self.state, task.start, moment) + length > last:
                because(self, at_most(task.start, first))
                because(self, at_least(task.start, last + 1 - length))
                because(self, at_least(task.duration, length))
                because(self, at_least(task.use, min(height, needed)))
                needed -= height


class Energy(Propagator):
    """The tasks that lie within a window of time must fit into its length times the capacity.

    The greatest energy, and the greatest capacity times the horizon, must fit in 62 bits. `tasks`
    stay in order of their latest ends.
    """

    def __init__(self, agenda: Agenda, tasks: TaskViews, capacity: Pair, condition: Pair) -> None:
        self.count, self.capacity = len(tasks), as_view(capacity)
        self.tasks = _new_tasks(self, tasks, capacity)
        self.start(SLOW, as_literal(condition))

    def propagate(self) -> Flag:
        tasks = self.tasks
        _read_bounds(self.state, tasks, self.count)
        for done in range(1, self.count):
            task, place = tasks[done], done
            while (
                place > 0
                and tasks[place - 1].latest + tasks[place - 1].length > task.latest + task.length
            ):
                tasks[place] = tasks[place - 1]
                place -= 1
            tasks[place] = task
        self.state.work += self.count * self.count
        for opener in range(self.count):
            begin, capacity = tasks[opener].earliest, low_of(self.state, self.capacity)
            energy: Int = 0
            for index in range(self.count):
                if tasks[index].earliest < begin:
                    continue
                energy += tasks[index].length * tasks[index].height
                if energy > capacity * (tasks[index].latest + tasks[index].length - begin):
                    return self.raise_capacity(begin, index, energy)
        return True

    def raise_capacity(self, begin: Int, last: Small, energy: Int) -> Flag:
        start, end = self.state.reasons.size, self.tasks[last].latest + self.tasks[last].length
        for index in range(last + 1):
            task = self.tasks + index
            if task.earliest >= begin and task.length > 0 and task.height > 0:
                because(self, at_least(task.start, begin))
                because(self, at_most(task.start, end - task.length))
                because(self, at_least(task.duration, task.length))
                because(self, at_least(task.use, task.height))
        wake(self)
        return conclude(self, at_least(self.capacity, (energy - 1) // (end - begin) + 1), start)
