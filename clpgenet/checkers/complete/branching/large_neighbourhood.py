"""Large neighbourhood search: a few variables of the best solution are freed, and the rest held."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import Activity, best_of
from cython.cimports.clpgenet.checkers.complete.branching.large_neighbourhood import (
    ALONG_CIRCUITS,
    AS_DECLARED,
    BY_VALUE,
    KINDS,
    ORDERS,
    SCATTERED,
    Assumptions,
    Member,
    Members,
    Ordering,
    Orderings,
    Ranked,
    Ranks,
)
from cython.cimports.clpgenet.checkers.complete.literals import (
    append_literal,
    as_literal,
    as_view,
    at_least,
    at_most,
)
from cython.cimports.clpgenet.checkers.complete.state import is_false
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.types import DONE, FAILED, PAUSED, Flag, Int, Real, Small, Word
from cython.cimports.libc.stdlib import qsort

Pair = tuple[int, int]

_FIRST_SIZE = cython.declare(Real, 10)
_GROWTH = cython.declare(Real, 1.1)
_MOST_STRETCHES = cython.declare(Int, 4)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _by_value(left: cython.p_const_void, right: cython.p_const_void) -> cython.int:
    a, b = cython.cast(Ranks, left), cython.cast(Ranks, right)
    return a.member - b.member if a.value == b.value else (-1 if a.value < b.value else 1)


class Neighbourhoods:
    """Each kind finds its own size, and gets work in proportion to its successes."""

    def __init__(self, activity: Activity, seed: Word) -> None:
        self.state, self.activity, self.arena = activity.state, activity, Arena()
        self.random.state, self.count, self.round = seed, 0, 0
        for kind in range(KINDS):
            self.kinds[kind].size = _FIRST_SIZE

    def replace(
        self,
        views: Sequence[Pair],
        circuits: Sequence[tuple[int, int, int]],
        orderings: Sequence[tuple[Pair, int, int, int]],
    ) -> None:
        """A circuit is its first member, its length and the value that stands for that member.
        Circuits come first among the views. An ordering is as in the record of that name."""
        arena, count = self.arena, len(views)
        arena.release(0)
        self.count, self.ordering_count, self.in_circuits = count, len(orderings), 0
        self.members = cython.cast(Members, arena.allocate(count, cython.sizeof(Member)))
        self.order = cython.cast(Ranks, arena.allocate(count, cython.sizeof(Ranked)))
        self.orderings = cython.cast(
            Orderings, arena.allocate(len(orderings), cython.sizeof(Ordering))
        )
        for index, view in enumerate(views):
            self.members[index].view = as_view(view)
        for start, length, first in circuits:
            for index in range(start, start + length):
                self.members[index].view.offset += start - first
            self.in_circuits += length
        for index, (condition, gap, before, after) in enumerate(orderings):
            self.orderings[index] = Ordering(as_literal(condition), gap, before, after)
            self.members[before].is_task = self.members[after].is_task = True

    def choose(self, held: Assumptions) -> cython.int:
        """Free a few stretches of one kind's order, and add what holds the rest."""
        self.round, self.round_began, self.kind = self.round + 1, self.state.work, AS_DECLARED
        for other in range(KINDS if self.ordering_count > 0 else ORDERS):
            a, b = self.kinds + other, self.kinds + self.kind
            applies: Flag = other % ORDERS != ALONG_CIRCUITS or self.in_circuits > 0
            if applies and a.spent * (1 + b.successes) < b.spent * (1 + a.successes):
                self.kind = other
        length, random = self.arrange(), cython.address(self.random)
        size: Int = min(cython.cast(Int, self.kinds[self.kind].size), length)
        stretches = (
            size if self.kind % ORDERS == SCATTERED else 1 + random_below(random, _MOST_STRETCHES)
        )
        place: Int = 0
        for count in range(size):
            if count == 0 or count * stretches // size != (count - 1) * stretches // size:
                place = random_below(random, length)
            self.members[self.order[(place + count) % length].member].freed_in = self.round
        self.hold_the_rest(held)

    def arrange(self) -> Small:
        """Put `order` in the order of the present kind, and return its length."""
        self.state.work += 4 * self.count
        for member in range(self.count):
            self.order[member] = Ranked(best_of(self.activity, self.members[member].view), member)
        if self.kind % ORDERS == BY_VALUE:
            qsort(self.order, self.count, cython.sizeof(Ranked), _by_value)
            self.state.work += 40 * self.count
        if self.kind % ORDERS != ALONG_CIRCUITS:
            return self.count
        start: Small = 0
        node: Int = 0
        for place in range(self.in_circuits):
            self.order[place].member = node
            node = min(max(self.order[node].value, 0), self.in_circuits - 1)
            if node == start:
                start = node = place + 1
        return self.in_circuits

    def hold_the_rest(self, held: Assumptions) -> cython.int:
        """Tasks that keep their order, and not their times, are able to close up."""
        keeps_order: Flag = self.kind < ORDERS
        self.state.work += 6 * self.count + 3 * self.ordering_count
        for index in range(self.count):
            member = self.members + index
            value = best_of(self.activity, member.view)
            lower, upper = at_least(member.view, value), at_most(member.view, value)
            is_possible: Flag = not (is_false(self.state, lower) or is_false(self.state, upper))
            if (
                is_possible
                and member.freed_in != self.round
                and not (keeps_order and member.is_task)
            ):
                append_literal(held[0], lower)
                append_literal(held[0], upper)
        for index in range(self.ordering_count if keeps_order else 0):
            ordering = self.orderings + index
            before, after = self.members + ordering.before, self.members + ordering.after
            if before.freed_in == self.round or after.freed_in == self.round:
                continue
            holds: Flag = best_of(self.activity, before.view) + ordering.gap <= best_of(
                self.activity, after.view
            )
            if holds and not is_false(self.state, ordering.condition):
                append_literal(held[0], ordering.condition)

    def judge(self, outcome: Int) -> cython.void:
        """DONE: it held a better solution. FAILED: it held none. PAUSED: too large to tell."""
        kind = self.kinds + self.kind
        kind.spent += self.state.work - self.round_began
        kind.successes += outcome == DONE
        if outcome == FAILED:
            kind.size = min(kind.size * _GROWTH, 2.0 * self.count)
        elif outcome == PAUSED:
            kind.size = max(kind.size / _GROWTH, 2.0)
