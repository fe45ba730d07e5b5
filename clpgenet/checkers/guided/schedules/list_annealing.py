"""Annealing on one order of all the tasks, which is scheduled serially. It suits any resources."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.graph import Graph
from cython.cimports.clpgenet.checkers.guided.schedules.serial import SerialScheduler
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import Task, Tasks
from cython.cimports.clpgenet.checkers.guided.schedules.temperature import (
    Temperature,
    aim,
    steer,
    threshold,
)
from cython.cimports.clpgenet.checkers.guided.schedules.timetable import Timetable
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real

from clpgenet.checkers.guided.schedules.packing import Field
from clpgenet.structure.schedules.schedule import Schedule

_FIRST_SHARE = cython.declare(Real, 0.05)  # of the moves uphill that are accepted
_LAST_SHARE = cython.declare(Real, 0.002)
_REWEIGHING_INTERVAL = cython.declare(Int, 50)


@cython.final
@cython.cclass
class ListAnnealing:
    timetable: Timetable
    graph: Graph
    scheduler: SerialScheduler
    heat: Temperature
    kept_order: Tasks
    movable: Tasks
    movable_count: Int
    may_justify: Flag
    rechosen: Int  # the choice that this move has changed, or -1
    former_option: Int
    steps: Int

    def __init__(
        self, fields: Sequence[Field], timetable: Timetable, schedule: Schedule, /
    ) -> None:
        self.timetable, self.graph = timetable, timetable.graph
        self.scheduler = SerialScheduler(self.graph, schedule, fields)
        self.kept_order = self.graph.task_list(range(self.graph.count))
        movable = [k for k, x in enumerate(schedule.tasks) if len(x.modes) > 1 or x.modes[0].holds]
        self.movable, self.movable_count = self.graph.task_list(movable or [0]), len(movable) or 1
        self.may_justify = schedule.can_be_justified

    def restart(self) -> None:
        self.timetable.recall()
        self.timetable.clashes = self.scheduler.forward()
        self.timetable.settle()
        self.keep()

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
        self.rechosen = -1
        if self.graph.below(4) > 0 or not self.timetable.vary():
            self.disturb()
            if self.may_justify and self.graph.below(2):
                self.scheduler.forward()
                self.scheduler.justify()
        self.timetable.clashes = self.scheduler.forward()
        limit = threshold(cython.address(self.heat), cython.address(self.graph.random))
        if self.timetable.is_holding_back():
            limit = -1e-9
        rise = self.timetable.price(limit)
        if limit >= 0:
            steer(cython.address(self.heat), rise, rise <= limit)
        if rise <= limit:
            self.timetable.accept()
            self.keep()
        else:
            self.timetable.reject()
            self.take_back()

    @cython.cfunc
    @cython.nogil
    def disturb(self) -> cython.void:
        is_aimed: Flag = self.graph.below(4) == 0 and not self.timetable.is_sound()
        task: Task = self.timetable.culprit() if is_aimed else cython.NULL
        if task == cython.NULL:
            task = self.movable[self.graph.below(self.movable_count)]
        choice = self.graph.choices + task.choice
        if choice.option_count > 1 and self.graph.below(2):
            self.rechosen, self.former_option = task.choice, choice.option
            step = 1 + self.graph.below(choice.option_count - 1)
            self.graph.choose(task.choice, (choice.option + step) % choice.option_count)
            if self.graph.below(2):
                return
        self.graph.shift(task)
        if self.graph.below(2):
            self.graph.shift(self.movable[self.graph.below(self.movable_count)])

    @cython.cfunc
    @cython.nogil
    def keep(self) -> cython.void:
        if not self.scheduler.has_maximal_lags:
            self.graph.sort_by_starts()
        for rank in range(self.graph.count):
            task = self.kept_order[rank] = self.graph.order[rank]
            task.kept_start = task.start
        self.graph.work += 2 * self.graph.count

    @cython.cfunc
    @cython.nogil
    def take_back(self) -> cython.void:
        if self.rechosen >= 0:
            self.graph.choose(self.rechosen, self.former_option)
        for rank in range(self.graph.count):
            task = self.graph.order[rank] = self.kept_order[rank]
            task.start, task.rank = task.kept_start, rank
        self.graph.work += 2 * self.graph.count
