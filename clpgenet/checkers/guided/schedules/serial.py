"""Serial scheduling: each task in the graph's order starts as soon as it fits."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.graph import Graph
from cython.cimports.clpgenet.checkers.guided.schedules.profiles import (
    Profile,
    ProfileData,
    Step,
    book,
    clear,
    first_fit,
    has_room,
    unbook,
)
from cython.cimports.clpgenet.checkers.guided.schedules.serial import (
    Field,
    FieldData,
    Queue,
    QueueData,
    Visit,
    Visits,
)
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import (
    NEVER,
    Hold,
    Mode,
    Task,
    gap_from,
    next_allowed,
    ready_time,
    remaining_time,
    value_of,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int

from clpgenet.checkers.guided.schedules import packing
from clpgenet.structure.schedules.schedule import Schedule

_MOST_PLACINGS = cython.declare(Int, 20)  # for each task, in going back to keep maximal lags


class SerialScheduler:
    """For a schedule that has been packed."""

    def __init__(self, graph: Graph, schedule: Schedule, fields: Sequence[packing.Field]) -> None:
        self.graph, arena = graph, graph.arena
        count = self.resource_count = len(schedule.resources)
        self.has_maximal_lags = bool(schedule.maximal_lags)
        self.profiles = cython.cast(Profile, arena.allocate(count, cython.sizeof(ProfileData)))
        self.queues = cython.cast(Queue, arena.allocate(count, cython.sizeof(QueueData)))
        lengths: list[list[int]] = [[0] for _ in schedule.resources]
        for hold in [x for task in schedule.tasks for mode in task.modes for x in mode.holds]:
            lengths[hold.resource].append(hold.end - hold.begin)
        for number, (resource, own) in enumerate(zip(schedule.resources, lengths, strict=True)):
            steps = arena.allocate(2 * len(own) + 2, cython.sizeof(Step))
            self.profiles[number].steps = cython.cast(cython.pointer(Step), steps)
            if resource.changeovers:
                visits = cython.cast(Visits, arena.allocate(len(own), cython.sizeof(Visit)))
                longest = max(own) + max(map(max, resource.changeovers))
                self.queues[number] = QueueData(visits, 0, longest)
        self.field_count = len(fields)
        self.fields = cython.cast(Field, arena.allocate(len(fields), cython.sizeof(FieldData)))
        for number, (word, shift, bits, capacity) in enumerate(fields):
            profile: Profile = self.profiles + cython.cast(Int, word)
            profile.guards |= cython.cast(Int, 1 << (shift + bits))
            self.fields[number] = FieldData(profile, shift, graph.amount(capacity))
        flags = [_is_pinned(task, schedule) for task in schedule.tasks]
        pinned = [number for number, flag in enumerate(flags) if flag]
        self.is_pinned = arena.copy(flags)
        self.pinned, self.pinned_count = graph.task_list(pinned), len(pinned)

    def begin(self, is_backward: Flag) -> cython.void:
        self.clashes = 0
        for number in range(self.resource_count):
            self.profiles[number].capacity = self.profiles[number].guards
            self.queues[number].count = 0
        for field in self.fields[: self.field_count]:
            field.profile.capacity += value_of(field.capacity) << field.shift
        for number in range(self.resource_count):
            clear(self.profiles + number)
        for task in self.pinned[: self.pinned_count]:
            time = -task.latest if is_backward else task.latest
            if self.fit(task.mode, time, is_backward) == time:
                self.take(task.mode, time, is_backward)
            else:
                self.clashes += 1

    def is_possible(self, hold: Hold) -> Flag:
        profile = self.profiles + hold.resource
        return has_room(profile, profile.capacity, hold.use)

    def fit(self, mode: Mode, time: Int, is_backward: Flag) -> Int:
        """Backwards, every time is negated, and holes are ignored."""
        if not is_backward:
            time = next_allowed(mode, time)
        agreed: Int = 0
        at: Int = 0
        while agreed < mode.hold_count:
            hold = mode.holds + at
            if hold.changeovers != cython.NULL:
                later = self.turn(hold, time)
            elif self.is_possible(hold):
                offset = -hold.end if is_backward else hold.begin
                profile = self.profiles + hold.resource
                later = first_fit(profile, time + offset, hold.end - hold.begin, hold.use) - offset
            else:
                later = time
            agreed = agreed + 1 if later == time else 1
            time = later if is_backward else next_allowed(mode, later)
            agreed = agreed if time == later else 0
            at = at + 1 if at + 1 < mode.hold_count else 0
        return time

    def turn(self, hold: Hold, time: Int) -> Int:
        queue = self.queues + hold.resource
        for k in range(queue.count - 1, -1, -1):
            self.graph.work += 3
            if queue.visits[k].start + queue.longest_gap <= time:
                break
            time = max(time, queue.visits[k].start + gap_from(queue.visits[k].hold, hold))
        return time

    def take(self, mode: Mode, time: Int, is_backward: Flag) -> cython.void:
        for k in range(mode.hold_count):
            hold = mode.holds + k
            if hold.changeovers != cython.NULL:
                queue = self.queues + hold.resource
                queue.visits[queue.count] = Visit(hold, time)
                queue.count += 1
            elif self.is_possible(hold):
                begin = time + (-hold.end if is_backward else hold.begin)
                book(self.profiles + hold.resource, begin, begin + hold.end - hold.begin, hold.use)
            else:
                self.clashes += 1

    def release(self, task: Task) -> cython.void:
        """The latest one that was placed."""
        for k in range(0 if self.is_pinned[task - self.graph.tasks] else task.mode.hold_count):
            hold = task.mode.holds + k
            if hold.changeovers != cython.NULL:
                self.queues[hold.resource].count -= 1
            elif self.is_possible(hold):
                profile = self.profiles + hold.resource
                unbook(profile, task.start + hold.begin, task.start + hold.end, hold.use)

    def forward(self) -> Int:
        """Sets the starts. Returns how much was broken, besides deadlines."""
        self.begin(False)
        placings: Int = 0
        rank: Int = 0
        while rank < self.graph.count:
            task = self.graph.order[rank]
            task.start = ready_time(task)
            if not self.is_pinned[task - self.graph.tasks]:
                task.start = self.fit(task.mode, task.start, False)
                self.take(task.mode, task.start, False)
            placings += 1
            rank += 1
            if task.maximal_count > 0:
                rank = self.keep_lags(task, placings < _MOST_PLACINGS * self.graph.count)
        if self.has_maximal_lags:
            for task in self.graph.order[: self.graph.count]:
                self.graph.hold_back(task, task.held)
                for arc in task.maximal[: task.maximal_count]:
                    self.clashes += max(task.start + arc.lag - arc.other.start, 0)
        self.graph.work += placings * (10 + 2 * self.graph.arc_count // self.graph.count)
        self.count_work()
        return self.clashes

    def keep_lags(self, task: Task, may_go_back: Flag) -> Int:
        """Delay what this task has fallen too far behind. Returns the rank to go on from."""
        rank = task.rank + 1
        for arc in task.maximal[: task.maximal_count]:
            other, time = arc.other, task.start + arc.lag
            if other.rank > task.rank:
                other.earliest = max(other.earliest, time)
            elif may_go_back and other.start < time <= other.latest:
                other.earliest, rank = time, min(rank, other.rank)
        for undone in range(task.rank, rank - 1, -1):
            self.release(self.graph.order[undone])
        return rank

    def justify(self) -> cython.void:
        """Start each task, from the last to end, as late as it can without adding to the cost.
        Going forward in the order that this leaves closes gaps that no single move would (Valls,
        Ballestin and Quintanilla). There must be no changeovers."""
        self.graph.sort_by_ends()
        self.begin(True)
        horizon: Int = -NEVER
        for task in self.graph.order[: self.graph.count]:
            horizon = max(horizon, task.start)
        for rank in range(self.graph.count - 1, -1, -1):
            task = self.graph.order[rank]
            latest = task.start if task.weight > 0 else min(max(task.latest, task.start), horizon)
            task.tail = remaining_time(task, latest)
            if not self.is_pinned[task - self.graph.tasks]:
                task.tail = self.fit(task.mode, task.tail, True)
                self.take(task.mode, task.tail, True)
            task.start = -task.tail
        self.graph.sort_by_starts()
        self.graph.work += 10 * self.graph.count + 2 * self.graph.arc_count
        self.count_work()

    def count_work(self) -> cython.void:
        for number in range(self.resource_count):
            self.graph.work += 10 + self.profiles[number].work
            self.profiles[number].work = 0


def _is_pinned(task: Any, schedule: Schedule) -> bool:
    held = [schedule.resources[hold.resource] for mode in task.modes for hold in mode.holds]
    return {mode.windows.size for mode in task.modes} == {1} and {
        not x.changeovers for x in held
    } == {True}
