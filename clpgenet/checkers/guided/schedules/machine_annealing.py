"""Annealing on the machines' orders, for any cost. Each move is priced exactly.

Most moves are of a task on the critical path to some task that costs, or is overdue.
"""

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.graph import Graph
from cython.cimports.clpgenet.checkers.guided.schedules.machines import (
    Machines,
    Place,
    Places,
    is_task,
)
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import Task, ready_time
from cython.cimports.clpgenet.checkers.guided.schedules.temperature import (
    Temperature,
    aim,
    steer,
    threshold,
)
from cython.cimports.clpgenet.checkers.guided.schedules.timetable import Timetable
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real

from clpgenet.structure.schedules.schedule import Schedule

_FIRST_SHARE = cython.declare(Real, 0.15)  # of the moves uphill that are accepted
_LAST_SHARE = cython.declare(Real, 0.01)
_CRITICAL = cython.declare(Int, 85)  # per cent of the moves
_FARTHER = cython.declare(Int, 25)  # per cent, each time, that a task goes farther
_BATCH = cython.declare(Int, 25)  # likewise, that the next goes with it
_REWEIGHING_INTERVAL = cython.declare(Int, 200)


@cython.final
@cython.cclass
class MachineAnnealing:
    timetable: Timetable
    graph: Graph
    machines: Machines
    heat: Temperature
    left: Places  # the places that tasks have left in this move
    left_count: Int
    steps: Int

    def __init__(self, timetable: Timetable, schedule: Schedule, /) -> None:
        self.timetable, self.graph = timetable, timetable.graph
        self.machines = Machines(self.graph, schedule)
        block = self.graph.arena.allocate(self.graph.count, cython.sizeof(Place))
        self.left = cython.cast(Places, block)

    def restart(self) -> None:
        self.timetable.recall()
        self.machines.line_up()
        self.machines.update_starts()
        self.timetable.settle()
        for task in self.graph.order[: self.graph.count]:
            task.kept_start = task.start

    def advance(self, work: Int, progress: Real, /) -> None:
        limit: Int = self.timetable.work_done() + work
        aim(cython.address(self.heat), _FIRST_SHARE, _LAST_SHARE, progress)
        with cython.nogil:
            while self.timetable.work_done() < limit:
                self.step()
                self.steps += 1
                if self.steps % _REWEIGHING_INTERVAL == 0:
                    self.timetable.reweigh()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def step(self) -> cython.int:
        self.left_count, self.machines.first_stale = 0, self.graph.count
        self.graph.work += 60
        if self.graph.below(8) == 0 and self.timetable.vary():
            self.machines.outdate_all()
        else:
            self.rearrange(self.pick())
            if self.left_count == 0:
                return 0
        first = self.machines.first_stale
        self.machines.update_starts()
        limit = threshold(cython.address(self.heat), cython.address(self.graph.random))
        if self.timetable.is_holding_back():
            limit = -1e-9
        rise = self.timetable.price(limit)
        if limit >= 0:
            steer(cython.address(self.heat), rise, rise <= limit)
        self.graph.work += self.graph.count - first
        if rise <= limit:
            for task in self.graph.order[first : self.graph.count]:
                task.kept_start = task.start
            return self.timetable.accept()
        for task in self.graph.order[first : self.graph.count]:
            task.start = task.kept_start
        self.timetable.reject()
        self.move_back()

    @cython.cfunc
    @cython.nogil
    def pick(self) -> Task:
        if self.graph.below(100) < _CRITICAL:
            end = self.timetable.culprit()
            if end != cython.NULL:
                self.machines.trace(end)
                for _ in range(4):
                    task = self.machines.path[self.graph.below(self.machines.path_length)]
                    if task.previous.start + task.gap > ready_time(task):
                        return task if self.graph.below(2) else task.previous
                return task
        return self.graph.tasks + self.graph.below(self.graph.count)

    @cython.cfunc
    @cython.nogil
    def rearrange(self, task: Task) -> cython.void:
        options = self.graph.choices[task.choice].option_count
        if options > 1 and (task.mode.hold_count == 0 or self.graph.below(5) < 2):
            self.reassign(task, (task.option + 1 + self.graph.below(options - 1)) % options)
        elif task.mode.hold_count > 0:
            self.shift(task)

    @cython.cfunc
    @cython.nogil
    def shift(self, task: Task) -> cython.void:
        """Along its machine, and where there are changeovers, perhaps with the next few."""
        is_sooner: Flag = self.graph.below(2)
        distance: Int = 1
        while self.graph.below(100) < _FARTHER:
            distance = min(distance + 1 + distance // 2, self.graph.count)
        passed = task
        for _ in range(distance):
            beyond = passed.previous if is_sooner else passed.next
            if not is_task(beyond):
                break
            passed = beyond
        if passed == task:
            return
        previous = passed.previous if is_sooner else passed
        while True:
            follower = task.next
            if not self.move(task, previous, task.option):
                return
            if not is_task(follower) or follower == passed or task.hold.changeovers == cython.NULL:
                return
            if self.graph.below(100) >= _BATCH:
                return
            task, previous = follower, task

    @cython.cfunc
    @cython.nogil
    def reassign(self, task: Task, option: Int) -> cython.void:
        """With the tasks that share its choice, or perhaps in exchange for its new neighbour."""
        choice = self.graph.choices + task.choice
        former, ring = task.previous, self.machines.ring_of(task.mode)
        for sharer in choice.tasks[: choice.task_count]:
            if not self.move(sharer, self.place_near(sharer, option), option):
                self.move_back()
                return
        if choice.task_count > 1 or ring == self.machines.ring_of(task.mode) or self.graph.below(2):
            return
        other = task.next if self.graph.below(2) else task.previous
        choice = self.graph.choices + other.choice
        for own in range(choice.option_count if is_task(other) and choice.task_count == 1 else 0):
            if self.machines.ring_of(other.modes + own) == ring:
                self.move(other, former, own)
                return

    @cython.cfunc
    @cython.nogil
    def place_near(self, task: Task, option: Int) -> Task:
        """What to follow in that mode, at about the time at which it starts or is ready."""
        previous = self.machines.ring_of(task.modes + option)
        if previous == self.graph.nowhere:
            return previous
        time = task.start
        if self.graph.below(2):
            time -= self.graph.below(max(time - ready_time(task), 0) + 1)
        while is_task(previous.next) and previous.next.start < time and previous.next != task:
            previous = previous.next
            self.graph.work += 2
        return previous.previous if is_task(previous) and self.graph.below(4) == 0 else previous

    @cython.cfunc
    @cython.nogil
    def move(self, task: Task, previous: Task, option: Int) -> Flag:
        self.left[self.left_count] = self.machines.place_of(task)
        has_moved = self.machines.move(Place(task, previous, option))
        self.left_count += has_moved
        return has_moved

    @cython.cfunc
    @cython.nogil
    def move_back(self) -> cython.void:
        while self.left_count > 0:
            self.left_count -= 1
            self.machines.move(self.left[self.left_count])
