"""A schedule lasts as long as a resource's work, plus the least head and tail of that work.

That holds for any subset of the tasks, and for any *blend* of the resources, which gives each a
weight. A task counts in the mode that takes least of the blend. The blends are each resource alone,
each set of alternatives, and one that is weighted towards the busiest.
"""

from collections import defaultdict
from collections.abc import Generator, Iterator
from functools import partial
from itertools import chain

import numpy as np

from clpgenet.checkers.bounds.steps import Step, divided_up
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.by_cases import with_cases
from clpgenet.structure.choices import with_choices
from clpgenet.structure.schedules.facts import Workload, workloads
from clpgenet.structure.schedules.finder import find_schedule, may_have_resources
from clpgenet.structure.tabulation import Numbers

_MOST_BLENDS = 300
_MOST_HEADS = 100  # that are tried as the least of a subset
_BALANCINGS = 400
_HEAVIEST = 1 << 12  # weight
_FAR = 1 << 61


def resource_bounds(structure: Structure, deadline: Deadline) -> Iterator[Step]:
    if not structure.find(may_have_resources, deadline):
        return iter(())
    structure = with_cases(structure.find(with_choices, deadline), deadline, is_exact=True)
    schedule = structure.find(find_schedule, deadline)
    found = list(workloads(schedule, deadline)) if schedule else []
    return chain(*map(_steps, found))


def _steps(load: Workload) -> Iterator[Step]:
    bound = load.constant + load.weight * load.earliest
    yield Step(1_000 * len(load.work), bound, lambda: bound)
    sizes = [sum(x.amount for x in load.work), sum(load.capacities)]
    if not load.work or max(sizes) * _HEAVIEST >= _FAR:
        return
    if max(max(abs(x.head), abs(x.tail)) for x in load.work) >= _FAR // 2:
        return
    blends, used = _Blends(load), defaultdict(set)
    for work in load.work:
        used[work.task].add(work.resource)
    everything = sorted({work.resource for work in load.work})
    groups: list[tuple[int, ...]] = [(resource,) for resource in everything]
    has_choices = any(load.modes[task] > 1 for task in used)
    if has_choices:
        groups = [tuple(everything), *groups, *(tuple(sorted(own)) for own in used.values())]
    for group in list(dict.fromkeys(groups))[:_MOST_BLENDS]:
        yield blends.step(np.bincount(group, minlength=len(load.capacities)))
    if has_choices:
        yield blends.step((yield from blends.balanced()))


class _Blends:
    def __init__(self, load: Workload) -> None:
        self._load, self._capacities = load, np.array(load.capacities, np.int64)
        tasks, modes, self._resources, self._amounts, self._heads, self._tails = np.array(
            load.work, np.int64
        ).T
        # The modes of all the tasks are numbered on.
        self._tasks, self._owners = tasks, np.arange(len(load.modes)).repeat(load.modes)
        self._firsts = self._owners.searchsorted(np.arange(len(load.modes)))
        self._modes = self._firsts[tasks] + modes
        self._work = 20 * (len(tasks) + len(self._owners)) + 30_000

    def step(self, weights: Numbers) -> Step:
        """The best subset of those whose heads and tails are at least some two values."""
        least, capacity = self._amounts_of(weights)[1], int((weights * self._capacities).sum())
        tasks, counts = np.flatnonzero(least), weights[self._resources] > 0
        if not capacity or not tasks.size:
            return Step(self._work)
        heads, tails = np.full((2, len(least)), _FAR)
        np.minimum.at(heads, self._tasks[counts], self._heads[counts])
        np.minimum.at(tails, self._tasks[counts], self._tails[counts])
        tasks = tasks[np.argsort(-tails[tasks], kind="stable")]
        starts = np.unique(heads[tasks])
        starts = starts[:: len(starts) // _MOST_HEADS + 1, None]
        inside = heads[tasks] >= starts
        ends = starts + tails[tasks] - (-(least[tasks] * inside).cumsum(axis=1) // capacity)
        start, last = np.unravel_index(np.where(inside, ends, -_FAR).argmax(), ends.shape)
        subset = tasks[: last + 1][inside[start, : last + 1]]
        bound = self._load.constant + self._load.weight * int(ends[start, last])
        recount = partial(_recount, self._load, weights.tolist(), subset.tolist())
        return Step(self._work + 10 * ends.size, bound, recount)

    def balanced(self) -> Generator[Step, None, Numbers]:
        """Each task takes its lightest mode, and a resource that is then busy grows heavier."""
        capacities = np.maximum(self._capacities, 1)
        shares, best = np.ones(len(capacities)), (-1.0, capacities * 0)
        for done in range(_BALANCINGS):
            weights = (_HEAVIEST * shares / shares.max()).astype(np.int64)
            amounts, least = self._amounts_of(weights)
            length = float(least.sum() / (weights * capacities).sum())
            best = max(best, (length, weights), key=lambda own: own[0])
            is_lightest = amounts == least[self._owners]
            parts = is_lightest / np.bincount(self._owners, is_lightest)[self._owners]
            loads = np.bincount(self._resources, self._amounts * parts[self._modes], len(shares))
            excess = (loads / capacities / max(length, 1) - 1).clip(-1, 1)
            shares = shares / shares.max() * (1 + excess * 0.3 * 0.99**done)
            yield Step(self._work)
        return best[1]

    def _amounts_of(self, weights: Numbers) -> tuple[Numbers, Numbers]:
        """Of the blend, in each mode; and each task's least."""
        amounts = np.zeros(len(self._owners), np.int64)
        np.add.at(amounts, self._modes, weights[self._resources] * self._amounts)
        return amounts, np.minimum.reduceat(amounts, self._firsts)


def _recount(load: Workload, weights: list[int], subset: list[int]) -> int:
    amounts = {task: [0] * load.modes[task] for task in subset}
    counted = [work for work in load.work if work.task in amounts and weights[work.resource]]
    for work in counted:
        amounts[work.task][work.mode] += weights[work.resource] * work.amount
    total = sum(map(min, amounts.values()))
    assert total > 0 and min(weights) >= 0
    length = divided_up(total, sum(map(int.__mul__, weights, load.capacities)))
    end = min(work.head for work in counted) + length + min(work.tail for work in counted)
    return load.constant + load.weight * end
