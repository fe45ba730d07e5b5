"""Holds tasks in the order that the best solution has them, and lets their times go.

Each resource's capacity is handed on from task to task. Any schedule that keeps those links also
keeps within the capacity: they are a partial-order schedule.
"""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.branching.kept_order import (
    Link,
    Placed,
    Placements,
    append_link,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, always, at_least
from cython.cimports.clpgenet.checkers.complete.core.state import Cause, low_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    QUICK,
    Agenda,
    Propagator,
    because,
    infer,
    wake,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small
from cython.cimports.libc.stdlib import free, qsort


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _by_begin(left: cython.p_const_void, right: cython.p_const_void) -> cython.int:
    a, b = cython.cast(Placements, left), cython.cast(Placements, right)
    return a.member - b.member if a.begin == b.begin else (-1 if a.begin < b.begin else 1)


class KeptOrder(Propagator):
    """It has links only within a neighbourhood's own scope, on which all that it infers rests.

    Start number n has the ends 2n and, mirrored, 2n + 1, as a variable has sides.
    """

    def __init__(self, agenda: Agenda, starts: Sequence[tuple[int, int]]) -> None:
        ends = [end for side, offset in starts for end in ((side, offset), (side ^ 1, -offset))]
        self.ends, self.first_link = agenda.copy_views(ends), agenda.arena.copy([-1] * len(ends))
        for slot, (side, _) in enumerate(ends):
            self.subscribe(side, slot)
        self.start(QUICK, always())

    def __dealloc__(self) -> None:
        free(self.links.items)
        free(self.placed.items)

    def clear(self) -> cython.void:
        for index in range(self.links.size):
            self.first_link[self.links.items[index].source] = -1
        self.links.size = 0

    def chain(self, capacity: Int) -> cython.int:
        """Link the tasks in `placed`. Each takes what it needs from those that ended first."""
        tasks, count = self.placed.items, self.placed.size
        self.placed.size = 0
        if count > 1:
            qsort(tasks, count, cython.sizeof(Placed), _by_begin)
        self.state.work += 40 * count
        holders: Small = 0  # the leading tasks, which have some use still to hand on
        for index in range(count):
            task = tasks[index]
            needed = task.use - min(task.use, capacity)
            capacity -= task.use - needed
            while needed > 0 and holders > 0:
                giver = tasks
                for other in range(holders):
                    giver = tasks + other if tasks[other].end < giver.end else giver
                if giver.end > task.begin:
                    break
                self.link(2 * giver.member, giver.end - giver.begin, 2 * task.member)
                self.link(2 * task.member + 1, giver.end - giver.begin, 2 * giver.member + 1)
                given = min(needed, giver.use)
                needed, giver.use = needed - given, giver.use - given
                if giver.use == 0:
                    holders -= 1
                    giver[0] = tasks[holders]
                self.state.work += holders
            tasks[holders] = task
            holders += 1
        wake(self)

    def link(self, before: Small, gap: Int, after: Small) -> cython.int:
        append_link(self.links, Link(gap, before, after, self.first_link[before]))
        self.first_link[before] = self.links.size - 1

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        index = self.first_link[slot]
        while index >= 0:
            if not self.follow(index):
                return False
            index = self.links.items[index].next
        return True

    def propagate(self) -> Flag:
        """Links were made from early to late, each with its mirror image behind it."""
        for index in range(0, self.links.size, 2):
            if not (self.follow(index) and self.follow(self.links.size - 1 - index)):
                return False
        return True

    def follow(self, index: Int) -> Flag:
        link = self.links.items + index
        self.state.work += 3
        least = low_of(self.state, self.ends[link.source]) + link.gap
        return infer(self, at_least(self.ends[link.target], least), index, 0)

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        link = self.links.items + cause.index
        least = literal.bound + self.ends[link.target].offset
        because(self, at_least(self.ends[link.source], least - link.gap))
        return self.state.root
