"""What a propagator is, and the agenda that knows which to run."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    Literals,
    View,
    Views,
    always,
    as_literal,
    as_view,
)
from cython.cimports.clpgenet.checkers.complete.core.state import Cause, State, low_before
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    CONDITION,
    Counter,
    Listeners,
    Subscription,
    TallyPointer,
    append_counter,
    append_listeners,
    append_subscription,
    dequeue,
    wake,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.arrays import append_ref, append_small
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ref, Small, Word, gap_between
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memset

from clpgenet.checkers.complete.core.auditing import Auditor

Pairs = Sequence[tuple[int, int]]


class Agenda:
    """Holds the propagators, who listens to each side, and the queue.

    `encodings` has, for each side, its variable's literals `x = v`, or NULL.
    """

    def __init__(self, state: State, auditor: Auditor | None) -> None:
        self.state, self.arena, self.auditor = state, Arena(), auditor
        self.propagators: list[Propagator] = []

    def __dealloc__(self) -> None:
        for side in range(self.listeners.size):
            free(self.listeners.items[side].subscriptions.items)
            free(self.listeners.items[side].counters.items)
        free(self.listeners.items)
        free(self.subscribed.items)
        free(self.counted.items)
        free(self.encodings.items)

    def add_side(self) -> cython.int:
        none = cython.declare(Listeners)
        memset(cython.address(none), 0, cython.sizeof(Listeners))
        append_listeners(self.listeners, none)
        append_ref(self.encodings, cython.NULL)

    def count(self, tally: TallyPointer, side: Small, weight: Word, origin: Int) -> cython.int:
        """Have a tally include the side's rise above `origin`."""
        listeners = self.listeners.items + side
        if listeners.first_counter.tally == cython.NULL:
            listeners.first_counter = Counter(tally, weight)
        else:
            append_counter(listeners.counters, Counter(tally, weight))
        append_small(self.counted, side)
        known = low_before(self.state, side, self.state.propagated)
        tally.total += weight * gap_between(origin, known)

    def mark(self) -> tuple:  # type: ignore[type-arg]
        subscribed, counted = self.subscribed.size, self.counted.size
        return len(self.propagators), self.arena.mark(), subscribed, counted, self.listeners.size

    def roll_back(self, mark: tuple) -> cython.int:  # type: ignore[type-arg]
        propagator: Propagator
        propagators, blocks, subscribed, counted, sides = mark
        while dequeue(self) != cython.NULL:
            pass
        for propagator in self.propagators[propagators:]:
            propagator.withdraw()
        for index in range(subscribed, self.subscribed.size):
            listeners = self.listeners.items + self.subscribed.items[index]
            if listeners.subscriptions.size == 0:
                listeners.first_subscription.propagator = cython.NULL
            listeners.subscriptions.size = max(listeners.subscriptions.size - 1, 0)
        for index in range(counted, self.counted.size):
            listeners = self.listeners.items + self.counted.items[index]
            if listeners.counters.size == 0:
                listeners.first_counter.tally = cython.NULL
            listeners.counters.size = max(listeners.counters.size - 1, 0)
        for index in range(sides, self.listeners.size):
            free(self.listeners.items[index].subscriptions.items)
            free(self.listeners.items[index].counters.items)
        self.subscribed.size, self.counted.size = subscribed, counted
        self.listeners.size = self.encodings.size = sides
        del self.propagators[propagators:]
        self.arena.release(blocks)

    def copy_literals(self, pairs: Pairs) -> Literals:
        literals = cython.cast(Literals, self.arena.allocate(len(pairs), cython.sizeof(Literal)))
        for index, pair in enumerate(pairs):
            literals[index] = as_literal(pair)
        return literals

    def copy_views(self, pairs: Pairs) -> Views:
        views = cython.cast(Views, self.arena.allocate(len(pairs), cython.sizeof(View)))
        for index, pair in enumerate(pairs):
            views[index] = as_view(pair)
        return views


class Propagator:
    """Enforces one constraint while its condition is true, and gives a reason for each inference.

    Making one posts it, in the newest scope. It runs again after its own changes. The condition is
    added to each of its reasons for it.
    """

    def __cinit__(self, agenda: Agenda, *arguments: object) -> None:
        self.agenda, self.state, self.scope = agenda, agenda.state, agenda.state.root
        self.ticket.propagator, self.condition = cython.cast(Ref, self), always()
        agenda.propagators.append(self)
        if agenda.auditor is not None:
            agenda.auditor.posted(self, arguments)

    def start(self, priority: Small, condition: Literal) -> cython.int:
        self.ticket.priority, self.condition = priority, condition
        self.subscribe(condition.side, CONDITION)
        wake(self)

    def subscribe(self, side: Small, slot: Small) -> cython.int:
        """Be notified, under this slot, of each rise of the side's lower bound."""
        if side < 2:
            return 0
        listeners, subscription = (
            self.agenda.listeners.items + side,
            Subscription(self.ticket.propagator, slot),
        )
        if listeners.first_subscription.propagator == cython.NULL:
            listeners.first_subscription = subscription
        else:
            append_subscription(listeners.subscriptions, subscription)
        append_small(self.agenda.subscribed, side)

    def subscribe_bounds(self, side: Small, slot: Small) -> cython.int:
        self.subscribe(side, slot)
        self.subscribe(side ^ 1, slot)

    def withdraw(self) -> cython.void:
        """Its scope is being taken back."""

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        """It may infer at once, and return False on a conflict, or else join the queue."""
        return wake(self)

    def propagate(self) -> Flag:
        """Infer what follows from the present bounds. False on a conflict."""
        return True

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        """Give, through `because`, literals that were true after `moment` events and imply this
        one, which may be weaker than what was inferred. Returns the scope that this rests on."""
        return self.scope

    def gain(self, cause: Cause, side: Small, rise: Int) -> Int:
        """If its reason's literal on this side were higher by `rise`, by how much would the bound
        that it inferred be? For a multiple of `rise` it must be at least that multiple."""
        return 0
