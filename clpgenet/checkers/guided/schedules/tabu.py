"""Tabu search on the machines' orders, for a cost that is one task's start, such as a makespan.

That task is given a deadline just short of the best so far. The search then shortens the longest
path that runs past any deadline, so it serves a model that has deadlines and no cost as well.
"""

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.block_moves import offer_block_moves
from cython.cimports.clpgenet.checkers.guided.schedules.graph import Graph
from cython.cimports.clpgenet.checkers.guided.schedules.machines import Machines, Place
from cython.cimports.clpgenet.checkers.guided.schedules.reassignments import offer_reassignments
from cython.cimports.clpgenet.checkers.guided.schedules.selection import (
    MEMORY_BITS,
    SelectionData,
    option_ban,
    order_ban,
)
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import NEVER, Task
from cython.cimports.clpgenet.checkers.guided.schedules.timetable import Timetable
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real
from cython.cimports.libc.math import HUGE_VAL

from clpgenet.structure.schedules.schedule import Schedule

_TENURE = cython.declare(Int, 8)  # in steps, at least
_TENURE_SPREAD = cython.declare(Int, 10)
_OPTION_TENURE = cython.declare(Int, 10)
_PATIENCE = cython.declare(Int, 50_000)  # steps without a gain, before it goes back to the best


@cython.final
@cython.cclass
class TabuSearch:
    timetable: Timetable
    graph: Graph
    machines: Machines
    selection: SelectionData
    goal: Task  # whose start is the cost, or NULL
    target: Int  # its deadline
    least_overrun: Int  # since the target was set
    last_gain: Int  # the step
    last_refusal: Int

    def __init__(self, timetable: Timetable, schedule: Schedule, /) -> None:
        self.timetable, self.graph = timetable, timetable.graph
        self.machines = Machines(self.graph, schedule)
        self.selection.random, self.selection.tasks = (
            cython.address(self.graph.random),
            self.graph.tasks,
        )
        self.selection.banned_until = self.graph.arena.zeros(1 << MEMORY_BITS)
        self.goal = timetable.weighted[0] if timetable.weighted_count > 0 else cython.NULL

    def restart(self) -> None:
        self.target = self.least_overrun = NEVER
        self.go_back()

    def advance(self, work: Int, progress: Real, /) -> None:
        limit: Int = self.timetable.work_done() + work
        with cython.nogil:
            while self.timetable.work_done() < limit:
                if self.selection.step - self.last_gain > _PATIENCE:
                    self.go_back()
                self.step()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def go_back(self) -> cython.int:
        self.timetable.recall()
        self.machines.line_up()
        self.machines.update_starts()
        self.timetable.settle()
        self.last_gain = self.selection.step

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def step(self) -> cython.int:
        self.aim()
        self.machines.update_tails()
        self.machines.trace(self.most_overdue())
        selection = cython.address(self.selection)
        selection.step += 1
        # Right after a refusal, aspiration would only bring the same move back.
        is_wary: Flag = selection.step <= self.last_refusal + _TENURE
        selection.aspiration, selection.estimate = -NEVER if is_wary else self.least_overrun, NEVER
        selection.ties = selection.offers = 0
        offer_block_moves(self.machines, selection)
        offer_reassignments(self.machines, selection)
        self.timetable.priced += selection.offers
        self.graph.work += 100
        if selection.ties > 0:
            self.make(selection.best)

    @cython.cfunc
    @cython.nogil
    def aim(self) -> cython.void:
        if self.goal == cython.NULL or self.timetable.best.cost == INFINITY:
            return
        target = self.timetable.best.starts[self.goal - self.graph.tasks] - 1
        if target < self.target:
            self.target, self.least_overrun = target, NEVER
            self.machines.last_stale = self.graph.count - 1
        self.goal.latest = min(self.goal.mode.latest, target)

    @cython.cfunc
    @cython.nogil
    def most_overdue(self) -> Task:
        worst: Task = self.goal if self.goal != cython.NULL else self.graph.tasks
        overrun = worst.start - worst.latest
        ties: Int = 1
        for task in self.timetable.limited[: self.timetable.limited_count]:
            own = task.start - task.latest
            if task.before_count == 0 and task.mode.hold_count == 0:
                continue
            ties = ties + 1 if own == overrun else 1 if own > overrun else ties
            if own > overrun or (own == overrun and self.graph.below(ties) == 0):
                worst, overrun = task, own
        if overrun < self.least_overrun:
            self.least_overrun, self.last_gain = overrun, self.selection.step
        return worst

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def make(self, place: Place) -> cython.int:
        """A move that closes a cycle, or makes the other constraints worse, is banned instead."""
        former = self.machines.place_of(place.task)
        if self.goal != cython.NULL:
            self.goal.latest = self.goal.mode.latest
        if self.machines.move(place):
            self.machines.update_starts()
            self.timetable.price(HUGE_VAL)
            if self.timetable.other_rise <= 0:
                self.ban(former)
                return self.timetable.accept()
            self.timetable.reject()
            self.machines.move(former)
        self.machines.update_starts()
        self.ban(place)
        self.last_refusal = self.selection.step

    @cython.cfunc
    @cython.nogil
    def ban(self, place: Place) -> cython.void:
        """Keep its task from going there for a while."""
        selection, task = cython.address(self.selection), place.task
        until = selection.step + _TENURE + self.graph.below(_TENURE_SPREAD)
        if place.option != task.option:
            option_ban(selection, task, place.option)[0] = until + self.graph.below(_OPTION_TENURE)
        elif place.previous.rank > task.rank:
            other = place.previous
            while other != task:
                order_ban(selection, other, task)[0], other = until, other.previous
        else:
            other = place.previous.next
            while other != task:
                order_ban(selection, task, other)[0], other = until, other.next
