"""A first schedule by dispatching: of the tasks that could start soonest, the most urgent does."""

from heapq import heapify, heappop, heappush

from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import (
    LATEST_TIME,
    Amount,
    Hold,
    Mode,
    Precedence,
    Schedule,
)

_MOST_LOOKS = 60_000  # at modes. After that, a task whose start has slipped keeps its turn


def construct(schedule: Schedule, deadline: Deadline) -> tuple[list[int], list[int]]:
    """Rough starts, which serve only for their order, and an option for each choice."""
    tasks, floor, latest = schedule.tasks, _Floor(schedule), _latest_starts(schedule)
    leaving: list[list[Precedence]] = [[] for _ in tasks]
    unmet = [0] * len(tasks)
    for precedence in schedule.precedences:
        leaving[precedence.before].append(precedence)
        unmet[precedence.after] += 1
    starts, options, looks = [-LATEST_TIME] * len(tasks), dict[int, int](), 0

    def lag_of(lag: Amount) -> int:
        stride = len(schedule.choices[lag.second].options)
        return lag.values[options.get(lag.first, 0) * stride + options.get(lag.second, 0)]

    waiting = [(starts[k], latest[k], k) for k, count in enumerate(unmet) if not count]
    heapify(waiting)
    while waiting:
        deadline.check()
        time, _, number = heappop(waiting)
        task, ready = tasks[number], starts[number]
        if (option := options.get(task.choice)) is None:
            ranks = [floor.badness(mode, ready) for mode in task.modes]
            option = ranks.index(min(ranks))
        start = floor.start(task.modes[option], ready)
        looks += len(task.modes)
        if start > time and looks < _MOST_LOOKS:
            heappush(waiting, (start, latest[number], number))
            continue
        starts[number], options[task.choice] = start, option
        floor.take(task.modes[option], start)
        for _, after, lag, _ in leaving[number]:
            starts[after] = max(starts[after], start + lag_of(lag))
            unmet[after] -= 1
            if not unmet[after]:
                heappush(waiting, (starts[after], latest[after], after))
    return starts, [options.get(choice, 0) for choice in range(len(schedule.choices))]


class _Floor:
    """When each resource comes free. One that tasks can share works at a steady rate."""

    def __init__(self, schedule: Schedule) -> None:
        self._resources = schedule.resources
        self._free = [-LATEST_TIME] * len(self._resources)
        self._last: list[Hold | None] = [None] * len(self._resources)

    def start(self, mode: Mode, ready: int) -> int:
        for hold in mode.holds:
            changeovers, last = (
                self._resources[hold.resource].changeovers,
                self._last[hold.resource],
            )
            changeover = changeovers[last.place][hold.place] if changeovers and last else 0
            ready = max(ready, self._free[hold.resource] + changeover - hold.begin)
        return next((max(ready, low) for low, high in mode.windows.spans if ready <= high), ready)

    def badness(self, mode: Mode, ready: int) -> tuple[bool, int]:
        """Its length counts twice, since it delays other tasks too."""
        start = self.start(mode, ready)
        return start not in mode.windows, start + 2 * max([x.end for x in mode.holds], default=0)

    def take(self, mode: Mode, start: int) -> None:
        for hold in mode.holds:
            capacity = max(*self._resources[hold.resource].capacity.values, 1)
            work = (hold.end - hold.begin) * hold.use // capacity
            self._free[hold.resource], self._last[hold.resource] = start + hold.begin + work, hold


def _latest_starts(schedule: Schedule) -> list[int]:
    """That would keep every deadline, and every task that costs at its soonest."""
    latest = []
    for task in schedule.tasks:
        windows = [mode.windows for mode in task.modes if mode.windows]
        latest.append(max([x.low if task.weight else x.high for x in windows], default=0))
    for before, after, lag, _ in sorted(schedule.precedences, key=lambda x: -x.after):
        latest[before] = min(latest[before], latest[after] - min(lag.values))
    return latest
