"""Draws the variables that a neighbourhood frees, so that they belong together."""

from collections.abc import Sequence
from itertools import accumulate

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import Activity, best_of
from cython.cimports.clpgenet.checkers.complete.branching.subsets import (
    ALONG_CIRCUITS,
    CONNECTED,
    SAME_VALUES,
    SCATTERED,
    WHOLE_SCOPES,
    WINDOW,
    Lists,
    Member,
    Members,
    Ranked,
    Ranks,
    is_freed,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import as_view
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small, Word
from cython.cimports.libc.stdlib import qsort

from clpgenet.checkers.complete.branching.layout import Layout

_MOST_STRETCHES = cython.declare(Int, 4)
_MOST_DRAWS = cython.declare(Int, 64)  # of values, each of which takes a pass over the members


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _by_value(left: cython.p_const_void, right: cython.p_const_void) -> cython.int:
    a, b = cython.cast(Ranks, left), cython.cast(Ranks, right)
    return a.member - b.member if a.value == b.value else (-1 if a.value < b.value else 1)


class Subsets:
    """While scopes are drawn, `order` lists the `freed` members."""

    def __init__(self, activity: Activity, seed: Word) -> None:
        self.state, self.activity, self.arena = activity.state, activity, Arena()
        self.random.state, self.count, self.round = seed, 0, 0

    def replace(self, layout: Layout) -> None:
        arena, count, tasks = self.arena, len(layout.members), layout.tasks()
        arena.release(0)
        self.count, self.in_circuits, self.tasks = count, len(layout.successor_shifts), len(tasks)
        self.members = cython.cast(Members, arena.allocate(count, cython.sizeof(Member)))
        self.order = cython.cast(Ranks, arena.allocate(count, cython.sizeof(Ranked)))
        for index, view in enumerate(layout.members):
            self.members[index] = Member(as_view(view), 0, 0, index in tasks)
        self.successor_shifts = arena.copy(layout.successor_shifts)
        scopes_of: list[list[int]] = [[] for _ in range(count)]
        for number, scope in enumerate(layout.scopes):
            for member in scope:
                scopes_of[member].append(number)
        self.scopes, self.scopes_of = self.as_lists(layout.scopes), self.as_lists(scopes_of)

    def as_lists(self, lists: Sequence[Sequence[int]]) -> Lists:
        starts = self.arena.copy([0, *accumulate(map(len, lists))])
        return Lists(starts, self.arena.copy([item for own in lists for item in own]), len(lists))

    def has_family(self, family: Small) -> Flag:
        if family == ALONG_CIRCUITS:
            return self.in_circuits > 0
        if family == SAME_VALUES:
            return self.in_circuits + self.tasks < self.count
        return self.scopes.count > 0 or (family != WHOLE_SCOPES and family != CONNECTED)

    def draw(self, family: Small, size: Int) -> cython.void:
        self.round, self.freed, size = self.round + 1, 0, min(size, self.count)
        self.state.work += 4 * self.count
        for member in range(self.count):
            self.members[member].best = best_of(self.activity, self.members[member].view)
        if family == SAME_VALUES:
            self.free_values(size)
        elif family == WHOLE_SCOPES or family == CONNECTED:  # noqa: SIM109
            self.free_scopes(size, family == CONNECTED)
        else:
            length = self.arrange(family)
            stretches = size if family == SCATTERED else 1 + self.below(_MOST_STRETCHES)
            is_timed: Flag = family == WINDOW and self.tasks > 0
            self.free_stretches(length, min(size, length), 1 if is_timed else stretches)
            # What else there is to a task, such as its mode or machine, is often best left open.
            for member in range(self.count if is_timed and self.below(2) else 0):
                if not self.members[member].is_task:
                    self.members[member].freed_in = self.round

    def arrange(self, family: Small) -> Small:
        """Put `order` in the family's order, and return its length."""
        length: Small = 0
        if family == ALONG_CIRCUITS:
            start: Int = 0
            node: Int = 0
            for place in range(self.in_circuits):
                self.order[place].member = node
                following = self.members[node].best + self.successor_shifts[node]
                node = min(max(following, 0), self.in_circuits - 1)
                if node == start:
                    start = node = place + 1
            return self.in_circuits
        for member in range(self.count):
            self.order[length] = Ranked(self.members[member].best, member)
            length += family != WINDOW or self.tasks == 0 or self.members[member].is_task
        if family == WINDOW:
            qsort(self.order, length, cython.sizeof(Ranked), _by_value)
            self.state.work += 40 * length
        return length

    def free_stretches(self, length: Small, size: Int, stretches: Int) -> cython.void:
        place: Int = 0
        for count in range(size):
            if count == 0 or count * stretches // size != (count - 1) * stretches // size:
                place = self.below(length)
            self.members[self.order[(place + count) % length].member].freed_in = self.round

    def free_values(self, size: Int) -> cython.void:
        """At least two values' worth, or their members would have nowhere to go. The members of a
        value that is too common are thinned out."""
        for draws in range(_MOST_DRAWS):
            if draws >= 2 and self.freed >= size:
                break
            value = self.members[self.below(self.count)].best
            holders: Int = 0
            for member in range(self.count):
                holders += self.members[member].best == value
            for member in range(self.count):
                if self.members[member].best == value and self.below(holders) < size:
                    self.release(member)
            self.state.work += 2 * self.count

    def free_scopes(self, size: Int, are_connected: Flag) -> cython.void:
        for _ in range(2 * size):
            scope = self.below(self.scopes.count)
            if are_connected and self.freed > 0:
                member = self.order[self.below(self.freed)].member
                first, stop = self.scopes_of.starts[member], self.scopes_of.starts[member + 1]
                scope = self.scopes_of.items[first + self.below(stop - first)]
            first, length = (
                self.scopes.starts[scope],
                self.scopes.starts[scope + 1] - self.scopes.starts[scope],
            )
            offset = self.below(length)
            for step in range(length):
                if self.freed >= size:
                    return
                self.release(self.scopes.items[first + (offset + step) % length])
            self.state.work += 3 * length

    def release(self, member: Small) -> cython.void:
        if not is_freed(self, member):
            self.members[member].freed_in, self.order[self.freed].member = self.round, member
            self.freed += 1

    def below(self, bound: Int) -> Int:
        return random_below(cython.address(self.random), bound)
