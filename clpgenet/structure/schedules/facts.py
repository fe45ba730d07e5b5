"""What holds of a schedule in every solution, for the bounds: heads, tails and work.

A `Schedule` is made for a search. It cuts very long horizons short, and puts two tasks on one
machine if one merely starts after the other. Neither is taken on trust here.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.expressions import Linear
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import LATEST_TIME, NO_LAG, Amount, Schedule
from clpgenet.structure.tabulation import Numbers, least_sum

_MOST_ENDS = 3
_MOST_ORDERED_TASKS = 2_500  # there is a matrix of all their pairs
_UNRELATED = -(2**60)


class Work(NamedTuple):
    """In this mode a task takes `amount` of a resource, as use times duration. It does so no sooner
    than `head`, and at least `tail` before the end."""

    task: int
    mode: int
    resource: int
    amount: int
    head: int
    tail: int


class Workload(NamedTuple):
    """Every solution costs at least `constant + weight * end`, and has `end >= earliest`. Each task
    has one of its `modes`. No resource ever gives more than its capacity."""

    constant: int
    weight: int
    earliest: int
    modes: list[int]  # how many each task has
    capacities: list[int]
    work: list[Work]


def workloads(schedule: Schedule, deadline: Deadline) -> Iterator[Workload]:
    """For each of the few times in the cost that have the most tasks before them."""
    tasks = schedule.tasks
    if any(max(-task.time.low, task.time.high) > LATEST_TIME for task in tasks):
        return
    modes = [[n for n, mode in enumerate(task.modes) if mode.windows] for task in tasks]
    if not all(modes):
        return
    paths = _Paths(schedule, modes, deadline)
    heads = paths.heads()
    constant = sum(task.weight * min(own) for task, own in zip(tasks, heads, strict=True))
    constant += sum(min(price.values) for price in schedule.prices)
    constant += least_sum([(schedule.other_cost, 1)] if schedule.other_cost else [])
    capacities = [max(resource.capacity.values) for resource in schedule.resources]
    doubtful = paths.overlapping()
    for end in paths.ends():
        tails, work = paths.tails(end), []
        for task, own in enumerate(modes):
            deadline.check()
            for n, mode in enumerate(own if tails[task] else ()):
                for resource, begin, stop, use, _ in tasks[task].modes[mode].holds:
                    if begin < stop and (task, n, resource) not in doubtful:
                        times = heads[task][n] + begin, tails[task][n] - stop
                        work.append(Work(task, n, resource, use * (stop - begin), *times))
        weight, earliest = tasks[end].weight, min(heads[end])
        counts = [len(own) for own in modes]
        yield Workload(constant - weight * earliest, weight, earliest, counts, capacities, work)


class _Paths:
    """Longest paths along the precedences. A time or a lag is a list, by the task's `modes`."""

    def __init__(self, schedule: Schedule, modes: list[list[int]], deadline: Deadline) -> None:
        self._schedule, self._modes, self._deadline = schedule, modes, deadline
        self._leaving: list[list[tuple[int, list[int]]]] = [[] for _ in modes]
        self._has_all_orders = len(modes) <= _MOST_ORDERED_TASKS
        for before, after, lag, formula in schedule.precedences:
            deadline.check()
            if formula is not None and type(formula) is not Linear:  # it may be excused
                self._has_all_orders &= min(lag.values) < 0
            elif min(lags := self._lags(before, lag)) > NO_LAG // 2:
                self._leaving[before].append((after, lags))

    def _lags(self, task: int, lag: Amount) -> list[int]:
        choices, own, modes = (
            self._schedule.choices,
            self._schedule.tasks[task].choice,
            self._modes[task],
        )
        width = len(choices[lag.second].options)
        if own == lag.first:
            return [min(lag.values[mode * width : (mode + 1) * width]) for mode in modes]
        if own == lag.second:
            return [min(lag.values[mode::width]) for mode in modes]
        return [min(lag.values)] * len(modes)

    def heads(self) -> list[list[int]]:
        floors, heads = [-LATEST_TIME] * len(self._modes), []
        for number, task in enumerate(self._schedule.tasks):
            self._deadline.check()
            own = [max(floors[number], task.modes[n].windows.low) for n in self._modes[number]]
            heads.append(own)
            for after, lags in self._leaving[number]:
                floors[after] = max(floors[after], min(map(int.__add__, own, lags)))
        return heads

    def tails(self, end: int) -> list[list[int]]:
        """From each start to that one's; empty where no path leads there."""
        tails: list[list[int]] = [[] for _ in self._modes]
        tails[end] = [0] * len(self._modes[end])
        for task in reversed(range(end)):
            self._deadline.check()
            for after, lags in self._leaving[task]:
                if tails[after]:
                    onward = min(tails[after])
                    own = [lag + onward for lag in lags]
                    tails[task] = list(map(max, own, tails[task] or own))
        return tails

    def ends(self) -> list[int]:
        earlier = [1 << task for task in range(len(self._modes))]
        for task, leaving in enumerate(self._leaving):
            for after, _ in leaving:
                earlier[after] |= earlier[task]
        priced = [number for number, task in enumerate(self._schedule.tasks) if task.weight > 0]
        return sorted(priced, key=lambda task: -earlier[task].bit_count())[:_MOST_ENDS]

    def overlapping(self) -> set[tuple[int, int, int]]:
        """Tasks, modes and machines, where a later task on a machine that is stated in pairs might
        start before this one ends."""
        holders: dict[int, list[tuple[int, int, int]]] = {}
        for task, modes in enumerate(self._modes):
            for n, mode in enumerate(modes):
                for hold in self._schedule.tasks[task].modes[mode].holds:
                    formulas = self._schedule.resources[hold.resource].formulas
                    if not formulas or type(formulas[0]) is not Cumulative:
                        holders.setdefault(hold.resource, []).append((task, n, hold.end))
        if not holders or not self._has_all_orders:
            return {(task, n, machine) for machine, own in holders.items() for task, n, _ in own}
        distances, found = self._distances(), set()
        for machine, own in holders.items():
            others = np.array([task for task, _, _ in own])
            for task, n, duration in own:
                self._deadline.check()
                ways = [lags[n] + distances[after, others] for after, lags in self._leaving[task]]
                longest = np.max(ways, axis=0) if ways else others[:0]
                if ((longest > _UNRELATED // 2) & (longest < duration)).any():
                    found.add((task, n, machine))
        return found

    def _distances(self) -> Numbers:
        distances = np.full((len(self._modes),) * 2, _UNRELATED)
        np.fill_diagonal(distances, 0)
        for task in reversed(range(len(self._modes))):
            self._deadline.check()
            for after, lags in self._leaving[task]:
                np.maximum(distances[task], distances[after] + min(lags), out=distances[task])
        return distances
