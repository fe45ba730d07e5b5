"""An order of tasks on each machine, and the starts and tails that follow from it."""

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.graph import Graph
from cython.cimports.clpgenet.checkers.guided.schedules.machines import Place, is_task
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import (
    Mode,
    Task,
    TaskData,
    gap_from,
    next_allowed,
    ready_time,
    remaining_time,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int

from clpgenet.structure.schedules.schedule import Schedule


class Machines:
    """A mode holds one machine at most. The graph's order keeps to the machines' orders too, so one
    pass over it computes the starts, and a move that would close a cycle is found out."""

    def __init__(self, graph: Graph, schedule: Schedule) -> None:
        self.graph, self.count = graph, len(schedule.resources)
        self.rings = cython.cast(Task, graph.arena.allocate(self.count, cython.sizeof(TaskData)))
        self.path = graph.task_list(range(graph.count))
        self.longest_gap = _longest_gap(schedule)

    def ring_of(self, mode: Mode) -> Task:
        return self.rings + mode.holds.resource if mode.hold_count > 0 else self.graph.nowhere

    def line_up(self) -> cython.void:
        """Give every machine its tasks in the graph's order."""
        for number in range(self.count):
            ring = self.rings + number
            ring[0] = self.graph.nowhere[0]
            ring.previous = ring.next = ring
        for task in self.graph.order[: self.graph.count]:
            ring = self.ring_of(task.mode)
            last = ring if ring == self.graph.nowhere else ring.previous
            self.link(Place(task, last, self.graph.choices[task.choice].option))
        self.graph.work += 10 * self.graph.count
        self.outdate_all()

    def link(self, place: Place) -> cython.void:
        task, previous = place.task, place.previous
        task.option = place.option
        if previous == self.graph.nowhere:
            task.previous = task.next = previous
            task.hold, task.gap = previous.hold, 0
            return
        next = previous.next
        task.hold, task.previous, task.next = task.modes[place.option].holds[0], previous, next
        previous.next = next.previous = task
        task.gap = gap_from(cython.address(previous.hold), cython.address(task.hold))
        next.gap = gap_from(cython.address(task.hold), cython.address(next.hold))

    def unlink(self, task: Task) -> cython.void:
        previous, next = task.previous, task.next
        if previous != self.graph.nowhere:
            previous.next, next.previous = next, previous
            next.gap = gap_from(cython.address(previous.hold), cython.address(next.hold))
            task.previous = task.next = self.graph.nowhere

    def make_room(self, task: Task, previous: Task) -> Flag:
        """Try to rank a task that is on no machine between `previous` and the next."""
        self.outdate(task)  # what is out of date may change places with anything in between
        if previous.rank > task.rank:
            self.outdate(previous)
            self.graph.defer(task, previous.rank)
            return previous.rank < task.rank
        if previous != self.graph.nowhere and 0 <= previous.next.rank < task.rank:
            self.outdate(previous.next)
            self.graph.hasten(task, previous.next.rank)
            return previous.next.rank > task.rank
        return True

    def place_of(self, task: Task) -> Place:
        return Place(task, task.previous, task.option)

    def move(self, place: Place) -> Flag:
        """Returns False, and leaves the machines as they were, if that would close a cycle.
        Tasks that share a choice must all be moved to its new option."""
        task, former = place.task, self.place_of(place.task)
        former_next = task.next
        self.graph.work += 40
        self.unlink(task)
        fits = self.make_room(task, place.previous)
        if not fits:
            place = former
            self.make_room(task, place.previous)
        if place.option != self.graph.choices[task.choice].option:
            self.graph.choose(task.choice, place.option)
            choice = self.graph.choices + task.choice
            for arc in choice.arcs[: choice.arc_count]:
                self.outdate(arc.other)
        self.link(place)
        self.outdate(task)
        self.outdate(former.previous)
        self.outdate(former_next)
        self.outdate(task.previous)
        self.outdate(task.next)
        return fits

    def outdate(self, task: Task) -> cython.void:
        if is_task(task):
            self.first_stale = min(self.first_stale, task.rank)
            self.last_stale = max(self.last_stale, task.rank)

    def outdate_all(self) -> cython.void:
        self.first_stale, self.last_stale = 0, self.graph.count - 1

    def update_starts(self) -> cython.void:
        steps: Int = self.graph.count - self.first_stale
        for task in self.graph.order[self.first_stale : self.graph.count]:
            task.ready = ready_time(task)
            start = max(task.ready, task.previous.start + task.gap)
            other = task.previous
            while (
                self.longest_gap > 0 and is_task(other) and other.start + self.longest_gap > start
            ):
                gap = gap_from(cython.address(other.hold), cython.address(task.hold))
                start, other = max(start, other.start + gap), other.previous
                steps += 1
            task.start = next_allowed(task.mode, start)
        self.graph.work += steps * (3 + self.graph.arc_count // self.graph.count)
        self.first_stale = self.graph.count

    def update_tails(self) -> cython.void:
        """They leave out holes, and gaps to all but the next task, so they may be too short."""
        for rank in range(self.last_stale, -1, -1):
            task = self.graph.order[rank]
            task.remaining = remaining_time(task, task.latest)
            task.tail = max(task.remaining, task.next.tail + task.next.gap)
        self.graph.work += (self.last_stale + 1) * (3 + self.graph.arc_count // self.graph.count)
        self.last_stale = -1

    def trace(self, end: Task) -> cython.void:
        """Follow back what each task waited for, with ties broken by chance."""
        task, self.path_length = end, 0
        while is_task(task):
            self.path[self.path_length] = task
            self.path_length += 1
            cause, time = task.previous, task.previous.start + task.gap
            ties: Int = 1
            for arc in task.before[: task.before_count]:
                other = arc.other.start + arc.lag
                ties = ties + 1 if other == time else 1 if other > time else ties
                if other > time or (other == time and self.graph.below(ties) == 0):
                    cause, time = arc.other, other
            self.graph.work += 8 + 2 * task.before_count
            task = cause if time >= task.earliest else self.graph.nowhere


def _longest_gap(schedule: Schedule) -> int:
    """0 if a task in between always takes as long as the changeover that it would save."""
    lengths: list[list[int]] = [[] for _ in schedule.resources]
    for task in schedule.tasks:
        for mode in task.modes:
            for hold in mode.holds:
                lengths[hold.resource].append(hold.end - hold.begin)
    longest = 0
    for resource, own in zip(schedule.resources, lengths, strict=True):
        if (
            own
            and resource.changeovers
            and (most := max(map(max, resource.changeovers))) > min(own)
        ):
            longest = max(longest, max(own) + most)
    return longest
