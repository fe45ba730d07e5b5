"""Moves a critical task to another mode, and so to any place on that mode's machine.

The estimate is the longest path through the task there (Mastrolilli and Gambardella), plus
how much longer the task takes: without that, work drifts to slow machines and crowds them.
"""

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.machines import (
    Machines,
    Place,
    is_task,
    may_follow,
    may_precede,
)
from cython.cimports.clpgenet.checkers.guided.schedules.selection import (
    Selection,
    offer,
    option_ban,
)
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import (
    Arc,
    Task,
    gap_from,
    next_allowed,
    value_of,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int


def offer_reassignments(machines: Machines, selection: Selection) -> cython.void:
    for task in machines.path[: machines.path_length]:
        choice = machines.graph.choices + task.choice
        present = choice.option
        for option in range(choice.option_count if choice.task_count == 1 else 0):
            if option != present:
                choice.option = option  # for the lags to read
                _offer_places(machines, selection, task, option)
        choice.option = present


@cython.cfunc
@cython.nogil
def _offer_places(machines: Machines, selection: Selection, task: Task, option: Int) -> cython.void:
    mode = task.modes + option
    ready, remaining = mode.earliest, -mode.latest
    for k in range(task.before_count):
        ready = max(ready, task.before[k].other.start + _lag(task.before + k))
    for k in range(task.after_count):
        remaining = max(remaining, task.after[k].other.tail + _lag(task.after + k))
    machines.graph.work += 12 + 3 * (task.before_count + task.after_count)
    longer = task.hold.begin - task.hold.end
    if mode.hold_count > 0:
        longer += mode.holds.end - mode.holds.begin
    if ready + remaining + longer > selection.estimate:
        return
    is_tabu: Flag = option_ban(selection, task, option)[0] > selection.step
    previous = machines.ring_of(mode)
    if mode.hold_count == 0:
        offer(selection, Place(task, previous, option), ready + remaining + longer, is_tabu)
        return
    while True:
        next = previous.next if previous.next != task else task.next
        start = max(ready, previous.start + gap_from(cython.address(previous.hold), mode.holds))
        tail = max(remaining, next.tail + gap_from(mode.holds, cython.address(next.hold)))
        start = next_allowed(mode, start) + longer
        machines.graph.work += 5
        selection.offers += 1
        if (
            start + tail <= selection.estimate
            and may_follow(task, previous)
            and may_precede(task, next)
        ):
            offer(selection, Place(task, previous, option), start + tail, is_tabu)
        if not is_task(next) or start + remaining > selection.estimate:
            return
        previous = next


@cython.cfunc
@cython.inline
@cython.nogil
def _lag(arc: Arc) -> Int:
    return arc.lag if arc.amount == cython.NULL else value_of(arc.amount)
