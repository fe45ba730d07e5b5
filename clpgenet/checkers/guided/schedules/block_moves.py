"""Moves within the blocks of the critical path: its runs of tasks on one machine.

A task goes to either end of its block, or one at an end goes inside (Zhang's N7). The estimate is
the longest path through the tasks that change places (Balas and Vazacopoulos).
"""

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.block_moves import Walk, WalkData
from cython.cimports.clpgenet.checkers.guided.schedules.machines import (
    Machines,
    Place,
    may_follow,
    may_precede,
)
from cython.cimports.clpgenet.checkers.guided.schedules.selection import (
    Selection,
    offer,
    order_ban,
)
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import NEVER, Task, gap_from
from cython.cimports.clpgenet.kernel.types import Flag, Int

_FARTHEST = cython.declare(Int, 40)  # places that a task moves, since a block costs their square


def offer_block_moves(machines: Machines, selection: Selection) -> cython.void:
    path = machines.path
    last: Int = 0  # the path runs backwards
    while last < machines.path_length:
        first = last
        while first + 1 < machines.path_length and path[first + 1] == path[first].previous:
            first += 1
        for apart in range(1, min(first - last, _FARTHEST) + 1):
            is_whole: Flag = apart == first - last
            _offer_later(selection, path[last + apart], path[last])
            if not is_whole:
                _offer_later(selection, path[first], path[first - apart])
            if apart > 1:
                _offer_sooner(selection, path[first - apart], path[first])
            if apart > 1 and not is_whole:
                _offer_sooner(selection, path[last], path[last + apart])
            machines.graph.work += 40 + 8 * apart
        last = first + 1


@cython.cfunc
@cython.nogil
def _offer_later(selection: Selection, task: Task, passed: Task) -> cython.void:
    if not may_follow(task, passed):
        return
    walk = WalkData(task.previous, task.previous.start, -NEVER)
    other = task
    while other != passed:
        other = other.next
        _visit(cython.address(walk), other)
    _visit(cython.address(walk), task)
    estimate = _leave(cython.address(walk), passed.next)
    selection.offers += 1
    if estimate <= selection.estimate:
        is_tabu: Flag = False
        while other != task and not is_tabu:
            is_tabu, other = order_ban(selection, other, task)[0] > selection.step, other.previous
        offer(selection, Place(task, passed, task.option), estimate, is_tabu)


@cython.cfunc
@cython.nogil
def _offer_sooner(selection: Selection, task: Task, passed: Task) -> cython.void:
    if not may_precede(task, passed):
        return
    walk = WalkData(passed.previous, passed.previous.start, -NEVER)
    _visit(cython.address(walk), task)
    other = passed
    while other != task:
        _visit(cython.address(walk), other)
        other = other.next
    estimate = _leave(cython.address(walk), task.next)
    selection.offers += 1
    if estimate <= selection.estimate:
        is_tabu: Flag = False
        while other != passed and not is_tabu:
            other = other.previous
            is_tabu = order_ban(selection, task, other)[0] > selection.step
        offer(selection, Place(task, passed.previous, task.option), estimate, is_tabu)


@cython.cfunc
@cython.inline
@cython.nogil
def _visit(walk: Walk, task: Task) -> cython.void:
    gap = gap_from(cython.address(walk.last.hold), cython.address(task.hold))
    walk.last, walk.start = task, max(task.ready, walk.start + gap)
    walk.longest = max(walk.longest, walk.start + task.remaining)


@cython.cfunc
@cython.inline
@cython.nogil
def _leave(walk: Walk, next: Task) -> Int:
    gap = gap_from(cython.address(walk.last.hold), cython.address(next.hold))
    return max(walk.longest, walk.start + gap + next.tail)
