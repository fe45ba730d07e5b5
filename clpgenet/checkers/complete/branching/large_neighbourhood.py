"""Large neighbourhood search: a few variables of the best solution are freed, and the rest held."""

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import Activity, best_of
from cython.cimports.clpgenet.checkers.complete.branching.kept_order import (
    KeptOrder,
    Placed,
    append_placed,
)
from cython.cimports.clpgenet.checkers.complete.branching.large_neighbourhood import (
    KINDS,
    Assumptions,
    Ordering,
    Orderings,
    Use,
    Uses,
)
from cython.cimports.clpgenet.checkers.complete.branching.subsets import (
    FAMILIES,
    Subsets,
    is_freed,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    append_literal,
    as_literal,
    as_view,
    at_least,
    at_most,
)
from cython.cimports.clpgenet.checkers.complete.core.state import is_false
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.types import DONE, FAILED, PAUSED, Flag, Int, Real, Word

from clpgenet.checkers.complete.branching.layout import Layout

_FIRST_SIZE = cython.declare(Real, 10)
_FIRST_GROWTH = cython.declare(Real, 2)
_LEAST_GROWTH = cython.declare(Real, 1.1)


class Neighbourhoods:
    """Each kind finds its own size, and gets work in proportion to its successes."""

    def __init__(self, agenda: Agenda, activity: Activity, seed: Word) -> None:
        self.state, self.agenda, self.activity = agenda.state, agenda, activity
        self.arena, self.subsets = Arena(), Subsets(activity, seed)
        for kind in range(KINDS):
            self.kinds[kind].size, self.kinds[kind].growth = _FIRST_SIZE, _FIRST_GROWTH

    def replace(self, layout: Layout) -> None:
        arena, orderings = self.arena, layout.orderings
        arena.release(0)
        self.subsets.replace(layout)
        self.ordering_count, self.use_count = len(orderings), 0
        self.orderings = cython.cast(
            Orderings, arena.allocate(len(orderings), cython.sizeof(Ordering))
        )
        for index, (condition, gap, before, after) in enumerate(orderings):
            self.orderings[index] = Ordering(as_literal(condition), gap, before, after)
        total = sum([len(tasks) for tasks, _ in layout.resources])
        self.uses = cython.cast(Uses, arena.allocate(total, cython.sizeof(Use)))
        for tasks, capacity in layout.resources:
            for place, (member, duration, amount) in enumerate(tasks, 1):
                self.uses[self.use_count] = Use(
                    as_view(duration),
                    as_view(amount),
                    as_view(capacity),
                    member,
                    place == len(tasks),
                )
                self.use_count += 1
        if total:
            self.kept_order = KeptOrder(self.agenda, layout.members)

    def choose(self, held: Assumptions) -> cython.int:
        """Free a subset of the members, and add what holds the rest."""
        self.round_began, self.kind = self.state.work, 0
        for other in range(KINDS if self.ordering_count + self.use_count > 0 else FAMILIES):
            a, b = self.kinds + other, self.kinds + self.kind
            is_due: Flag = a.spent * (1 + b.successes) < b.spent * (1 + a.successes)
            if is_due and self.subsets.has_family(other % FAMILIES):
                self.kind = other
        self.subsets.draw(self.kind % FAMILIES, cython.cast(Int, self.kinds[self.kind].size))
        self.hold_values(held, self.kind >= FAMILIES)
        if self.kind < FAMILIES:
            self.hold_order(held)

    def hold_values(self, held: Assumptions, of_tasks_too: Flag) -> cython.int:
        self.state.work += 6 * self.subsets.count
        for index in range(self.subsets.count):
            member = self.subsets.members + index
            lower, upper = at_least(member.view, member.best), at_most(member.view, member.best)
            if is_freed(self.subsets, index) or (member.is_task and not of_tasks_too):
                continue
            if not (is_false(self.state, lower) or is_false(self.state, upper)):
                append_literal(held[0], lower)
                append_literal(held[0], upper)

    def hold_order(self, held: Assumptions) -> cython.int:
        """Tasks that keep their order, and not their times, are able to close up."""
        members = self.subsets.members
        self.state.work += 3 * self.ordering_count
        for index in range(self.ordering_count):
            ordering = self.orderings + index
            if is_freed(self.subsets, ordering.before) or is_freed(self.subsets, ordering.after):
                continue
            holds: Flag = (
                members[ordering.before].best + ordering.gap <= members[ordering.after].best
            )
            if holds and not is_false(self.state, ordering.condition):
                append_literal(held[0], ordering.condition)
        for index in range(self.use_count):
            use = self.uses + index
            begin, duration = members[use.member].best, best_of(self.activity, use.duration)
            amount = best_of(self.activity, use.amount)
            if duration > 0 and amount > 0 and not is_freed(self.subsets, use.member):
                append_placed(
                    self.kept_order.placed, Placed(begin, begin + duration, amount, use.member)
                )
            if use.is_last:
                self.kept_order.chain(best_of(self.activity, use.capacity))

    def release(self) -> cython.void:
        if self.use_count > 0:
            self.kept_order.clear()

    def judge(self, outcome: Int, was_easy: Flag) -> cython.void:
        """DONE: it held a better solution. FAILED: it held none. PAUSED: too large to tell.

        Holding the rest is most of an easy round's work, so more can be freed at little cost. Sizes
        move in long steps until they first overshoot.
        """
        kind = self.kinds + self.kind
        kind.spent += self.state.work - self.round_began
        kind.successes += outcome == DONE
        if outcome == PAUSED:
            kind.size, kind.growth = max(kind.size / kind.growth, 2.0), _LEAST_GROWTH
        elif outcome == FAILED or was_easy:
            growth = kind.growth if was_easy else _LEAST_GROWTH
            kind.size = min(kind.size * growth, 2.0 * self.subsets.count)
