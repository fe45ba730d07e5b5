"""Recasts a schedule for the searches in which a task is on one machine at a time."""

from collections import defaultdict

from clpgenet.model.expressions import Constant
from clpgenet.model.intset import IntSet
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import Hold, Mode, Schedule, Task

_MOST_LEFT_OUT = 0.25  # of the holds, counting a maximal lag as one


def on_one_machine_each(schedule: Schedule, deadline: Deadline) -> Schedule | None:
    """The largest machines that share no mode are kept, and other resources become constraints
    to be priced, as do maximal lags. None if that is too much of the schedule."""
    tasks = schedule.tasks
    users: list[list[tuple[int, int]]] = [[] for _ in schedule.resources]
    fixed: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for number, task in enumerate(tasks):
        deadline.check()
        for option, mode in enumerate(task.modes):
            for hold in mode.holds:
                if _is_fixed(task):
                    fixed[hold.resource].append(
                        (task.time.low + hold.begin, task.time.low + hold.end)
                    )
                else:
                    users[hold.resource].append((number, option))
    kept, taken = set(), set[tuple[int, int]]()
    left_out = [x.formula for x in schedule.maximal_lags if x.formula]
    for resource in sorted(range(len(users)), key=lambda resource: -len(users[resource])):
        own = set(users[resource])
        if (
            schedule.resources[resource].is_machine
            and len(own) == len(users[resource])
            and taken.isdisjoint(own)
            and _are_apart(fixed[resource])
        ):
            kept.add(resource)
            taken |= own
        else:
            left_out += schedule.resources[resource].formulas
    total = sum(map(len, users)) + len(schedule.maximal_lags)
    if not taken or total - len(taken) > _MOST_LEFT_OUT * total:
        return None

    def recast(task: Task, mode: Mode) -> Mode:
        for hold in () if _is_fixed(task) else mode.holds:
            if hold.resource in kept:
                return Mode(_around(mode.windows, hold, fixed[hold.resource]), (hold,))
        return Mode(mode.windows, ())

    return schedule._replace(
        tasks=[task._replace(modes=[recast(task, mode) for mode in task.modes]) for task in tasks],
        maximal_lags=[],
        other_constraints=list(dict.fromkeys(schedule.other_constraints + left_out)),
    )


def _is_fixed(task: Task) -> bool:
    return type(task.time) is Constant and not task.choice


def _are_apart(spans: list[tuple[int, int]]) -> bool:
    covered = IntSet.joining([(begin, end - 1) for begin, end in spans])
    return covered.size == sum(end - begin for begin, end in spans)


def _around(windows: IntSet, hold: Hold, busy: list[tuple[int, int]]) -> IntSet:
    """A fixed task, such as maintenance, is a hole in the other tasks' windows."""
    if not busy:
        return windows
    return windows & ~IntSet.joining(
        [(begin - hold.end + 1, end - hold.begin - 1) for begin, end in busy]
    )
