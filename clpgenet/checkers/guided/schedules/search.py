"""A local search made of a few methods on a model's schedule."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from clpgenet.checkers.guided.schedules.construction import construct
from clpgenet.checkers.guided.schedules.timetable import Timetable
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import INFINITY
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import LATEST_TIME, Schedule

_LEADERS_WEIGHT = 7  # in sharing out the work, against 1 for a method that did worse last round


class Method(Protocol):
    def restart(self) -> None:
        """From its timetable's best."""

    def advance(self, work: int, progress: float, /) -> None: ...


class Recipe(NamedTuple):
    """`schedule` is the model's, recast for the method. Its tasks and choices keep their places."""

    schedule: Schedule
    make: Callable[[Timetable, Schedule], Method]


class ScheduleSearch:
    """The methods run side by side, and begin each round from the best that any has found."""

    def __init__(
        self, schedule: Schedule, recipes: Sequence[Recipe], seed: int, deadline: Deadline
    ) -> None:
        self._schedule = schedule
        self._timetables = [Timetable(recipe.schedule, seed, deadline) for recipe in recipes]
        self.methods = [
            x.make(own, x.schedule) for x, own in zip(recipes, self._timetables, strict=True)
        ]
        self._weights = [1] * len(recipes)
        self._used = [0.0] * len(recipes)  # work, over the weight
        self._adopted: Sequence[int] = ()
        self._adopted_cost = INFINITY
        starts, options = construct(schedule, deadline)
        for timetable, method in zip(self._timetables, self.methods, strict=True):
            timetable.suggest(starts, options, timetable.best_values())
            method.restart()
        self._tally()

    def _tally(self) -> None:
        self.best_cost = min(self._adopted_cost, self._leader.best_cost)
        self.work = sum(timetable.work for timetable in self._timetables)
        self.priced = sum(timetable.priced for timetable in self._timetables)
        self.moves = sum(timetable.moves for timetable in self._timetables)

    @property
    def _leader(self) -> Timetable:
        return min(self._timetables, key=lambda timetable: timetable.best_cost)

    def begin_round(self) -> None:
        leader = self._leader
        is_behind = [timetable.best_cost > leader.best_cost for timetable in self._timetables]
        if any(is_behind):
            self._weights = [1 if behind else _LEADERS_WEIGHT for behind in is_behind]
        for timetable, method, behind in zip(
            self._timetables, self.methods, is_behind, strict=True
        ):
            if behind:
                timetable.follow(leader)
            method.restart()
        self._tally()

    def advance(self, work: int, progress: float) -> None:
        turn = self._used.index(min(self._used))
        timetable = self._timetables[turn]
        before = timetable.work
        self.methods[turn].advance(work, progress)
        self._used[turn] += (timetable.work - before) / self._weights[turn]
        self._tally()

    def solution(self) -> Sequence[int]:
        if self._adopted_cost <= self._leader.best_cost:
            return self._adopted
        return self._schedule.structure.assignment(self._leader.best_values())

    def adopt(self, assignment: Sequence[int], cost: int) -> None:
        self._adopted, self._adopted_cost = list(assignment), cost
        values = self._schedule.structure.values(assignment)
        times = [task.time for task in self._schedule.tasks]
        starts = [values[x.index] if type(x) is Variable else -LATEST_TIME for x in times]
        options = []
        for variables, allowed in self._schedule.choices:
            option = tuple([values[variable.index] for variable in variables])
            options.append(allowed.index(option) if option in allowed else 0)
        for timetable in self._timetables:
            timetable.suggest(starts, options, values)
        self._tally()
