"""The tasks with their precedences and present modes, in an order that keeps to every arc."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import (
    NEVER,
    Amount,
    AmountData,
    Arc,
    ArcData,
    Arcs,
    Choice,
    ChoiceData,
    Hold,
    HoldData,
    Mode,
    ModeData,
    Task,
    TaskData,
    Tasks,
    value_of,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.types import Int, Ints, Ref, Word

from clpgenet.model.expressions import Variable
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import Schedule


class Graph:
    def __init__(self, schedule: Schedule, seed: int, deadline: Deadline) -> None:
        arena = self.arena = Arena()
        self.random.state = cython.cast(Word, seed % 2**64)
        self.count, self.arc_count = len(schedule.tasks), len(schedule.precedences)
        self.tasks = cython.cast(Task, arena.allocate(self.count + 1, cython.sizeof(TaskData)))
        self.nowhere = self.tasks + self.count
        self.nowhere.start = self.nowhere.tail = -NEVER
        self.nowhere.rank = -1
        self.order = self.task_list(range(self.count))
        self.dragged = self.task_list(range(self.count))
        self.values = arena.copy([domain.low for domain in schedule.structure.domains])
        self._load_choices(schedule)
        self._load_tasks(schedule, deadline)
        self._load_arcs(schedule, deadline)
        for number in range(self.choice_count):
            self.price += self.choices[number].prices[0]
            self.choose(number, 0)

    def _load_choices(self, schedule: Schedule) -> None:
        count = self.choice_count = len(schedule.choices)
        self.choices = cython.cast(Choice, self.arena.allocate(count, cython.sizeof(ChoiceData)))
        tasks: list[list[int]] = [[] for _ in schedule.choices]
        for number, task in enumerate(schedule.tasks):
            tasks[task.choice].append(number)
        for number, (variables, options) in enumerate(schedule.choices):
            choice: Choice = self.choices + cython.cast(Int, number)
            choice.option_count, choice.variable_count = len(options), len(variables)
            choice.prices = self.arena.zeros(len(options))
            choice.variables = self.arena.copy([variable.index for variable in variables])
            choice.values = self.arena.copy([value for option in options for value in option])
            choice.tasks, choice.task_count = self.task_list(tasks[number]), len(tasks[number])
        for price in schedule.prices:
            for option, value in enumerate(price.values):
                self.choices[price.first].prices[option] += cython.cast(Int, value)

    def _load_tasks(self, schedule: Schedule, deadline: Deadline) -> None:
        changeovers = [resource.changeovers for resource in schedule.resources]
        for number, given in enumerate(schedule.tasks):
            deadline.check()
            task: Task = self.tasks + cython.cast(Int, number)
            task.rank, task.choice, task.weight = number, given.choice, given.weight
            task.variable = given.time.index if type(given.time) is Variable else -1
            task.modes, task.held = self.modes(given.modes, changeovers), -NEVER
            task.previous = task.next = self.nowhere

    def _load_arcs(self, schedule: Schedule, deadline: Deadline) -> None:
        ends: list[tuple[list[Any], ...]] = [([], [], []) for _ in schedule.tasks]
        for before, after, lag, _ in schedule.precedences:
            ends[after][0].append((before, lag))
            ends[before][1].append((after, lag))
        for before, after, lag, _ in schedule.maximal_lags:
            ends[before][2].append((after, lag))
        varying: list[list[int]] = [[] for _ in schedule.choices]
        for number, (earlier, later, maximal) in enumerate(ends):
            deadline.check()
            task: Task = self.tasks + cython.cast(Int, number)
            task.before, task.before_count = self.arcs(earlier, varying), len(earlier)
            task.after, task.after_count = self.arcs(later, varying), len(later)
            task.maximal, task.maximal_count = self.arcs(maximal, varying), len(maximal)
        for number, addresses in enumerate(varying):
            choice: Choice = self.choices + cython.cast(Int, number)
            choice.arc_count = len(addresses)
            choice.arcs = cython.cast(Arcs, self.arena.allocate(len(addresses), cython.sizeof(Ref)))
            for place, address in enumerate(addresses):
                choice.arcs[place] = cython.cast(Arc, cython.cast(cython.size_t, address))

    def task_list(self, numbers: Sequence[int]) -> Tasks:
        tasks = cython.cast(Tasks, self.arena.allocate(len(numbers), cython.sizeof(Ref)))
        for place, number in enumerate(numbers):
            tasks[place] = self.tasks + cython.cast(Int, number)
        return tasks

    def amount(self, amount: Any) -> Amount:
        made = cython.cast(Amount, self.arena.allocate(1, cython.sizeof(AmountData)))
        made.values = self.arena.copy(amount.values)
        made.first = cython.address(self.choices[amount.first].option)
        made.second = cython.address(self.choices[amount.second].option)
        made.stride = self.choices[amount.second].option_count
        return made

    def arcs(self, ends: list[Any], varying: list[Any]) -> Arc:
        """Adds the address of each to the lists of the choices that its lag depends on."""
        arcs = cython.cast(Arc, self.arena.allocate(len(ends), cython.sizeof(ArcData)))
        for place, (other, lag) in enumerate(ends):
            arc: Arc = arcs + cython.cast(Int, place)
            arc.other, arc.lag = self.tasks + cython.cast(Int, other), lag.values[0]
            if len(lag.values) > 1:
                arc.amount = self.amount(lag)
                for choice in filter(None, (lag.first, lag.second)):
                    varying[choice].append(cython.cast(cython.size_t, arc))
        return arcs

    def modes(self, modes: Any, changeovers: list[Any]) -> Mode:
        made = cython.cast(Mode, self.arena.allocate(len(modes), cython.sizeof(ModeData)))
        for option, (windows, holds) in enumerate(modes):
            mode: Mode = made + cython.cast(Int, option)
            mode.earliest, mode.latest = (windows.low, windows.high) if windows else (0, -1)
            if len(windows.spans) > 1:
                mode.windows = self.arena.copy([time for span in windows.spans for time in span])
            mode.hold_count = len(holds)
            mode.holds = cython.cast(Hold, self.arena.allocate(len(holds), cython.sizeof(HoldData)))
            for number, (resource, begin, end, use, place) in enumerate(holds):
                row: Ints = cython.NULL
                if changeovers[resource]:
                    row = self.arena.copy(changeovers[resource][place])
                mode.holds[number] = HoldData(begin, end, row, place, resource, use)
        return made

    def below(self, bound: Int) -> Int:
        return random_below(cython.address(self.random), bound)

    def choose(self, choice: Int, option: Int) -> cython.void:
        own: Choice = self.choices + choice
        self.price += own.prices[option] - own.prices[own.option]
        own.option = option
        for k in range(own.variable_count):
            self.values[own.variables[k]] = own.values[option * own.variable_count + k]
        for task in own.tasks[: own.task_count]:
            task.mode = task.modes + option
            task.earliest, task.latest = max(task.mode.earliest, task.held), task.mode.latest
        for arc in own.arcs[: own.arc_count]:
            arc.lag = value_of(arc.amount)
        self.work += 10 + own.variable_count + 2 * (own.task_count + own.arc_count)

    def hold_back(self, task: Task, time: Int) -> cython.void:
        task.held, task.earliest = time, max(task.mode.earliest, time)

    def hasten(self, task: Task, rank: Int) -> cython.void:
        """Move it up to this rank, with whatever it waits for on the way."""
        self.stamp += 1
        task.mark = self.stamp
        free: Int = task.rank
        count: Int = 0
        self.work += 10 + 3 * (task.rank - rank)
        for place in range(task.rank, rank - 1, -1):
            other = self.order[place]
            if other.mark == self.stamp:
                other.previous.mark = self.stamp
                for arc in other.before[: other.before_count]:
                    arc.other.mark = self.stamp
                self.dragged[count] = other
                count += 1
            else:
                self.order[free], other.rank = other, free
                free -= 1
        for k in range(count):
            self.order[free - k], self.dragged[k].rank = self.dragged[k], free - k

    def defer(self, task: Task, rank: Int) -> cython.void:
        """Move it down to this rank, with whatever waits for it on the way."""
        self.stamp += 1
        task.mark = self.stamp
        free: Int = task.rank
        count: Int = 0
        self.work += 10 + 3 * (rank - task.rank)
        for place in range(task.rank, rank + 1):
            other = self.order[place]
            if other.mark == self.stamp:
                other.next.mark = self.stamp
                for arc in other.after[: other.after_count]:
                    arc.other.mark = self.stamp
                self.dragged[count] = other
                count += 1
            else:
                self.order[free], other.rank = other, free
                free += 1
        for k in range(count):
            self.order[free + k], self.dragged[k].rank = self.dragged[k], free + k

    def shift(self, task: Task) -> cython.void:
        """Either way at random, and more often near than far."""
        distance = 1 + self.below(2 + (self.count >> self.below(4)))
        if self.below(2):
            self.hasten(task, max(task.rank - distance, 0))
        else:
            self.defer(task, min(task.rank + distance, self.count - 1))

    def sort_by_starts(self) -> cython.void:
        """The sorts use each task's `ready` for its key. Machines' arcs play no part."""
        for task in self.order[: self.count]:
            key = task.start
            for arc in task.before[: task.before_count]:
                key = max(key, arc.other.ready)
            task.ready = key
        self.sort(self.count // 64)

    def sort_by_ends(self) -> cython.void:
        for place in range(self.count - 1, -1, -1):
            task = self.order[place]
            key = task.start
            if task.mode.hold_count > 0:
                key += task.mode.holds[task.mode.hold_count - 1].end
            for arc in task.after[: task.after_count]:
                key = min(key, arc.other.ready)
            task.ready = key
        self.sort(self.count // 64)

    def sort(self, stride: Int) -> cython.void:
        """Shell's, which is quick on an order that is nearly right. Ties keep their order."""
        steps: Int = self.arc_count
        while True:
            stride = stride // 3 | 1
            for place in range(stride, self.count):
                task, free = self.order[place], place
                while free >= stride and _is_sooner(task, self.order[free - stride]):
                    self.order[free] = self.order[free - stride]
                    free -= stride
                    steps += 1
                self.order[free] = task
            steps += 6 * self.count
            if stride == 1:
                break
        for place in range(self.count):
            self.order[place].rank = place
        self.work += 2 * steps


@cython.cfunc
@cython.inline
@cython.nogil
def _is_sooner(task: Task, other: Task) -> cython.bint:
    return task.ready < other.ready or (task.ready == other.ready and task.rank < other.rank)
