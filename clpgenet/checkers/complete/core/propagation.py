"""Runs the clauses and the propagators to a common fixpoint, and takes that back."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, append_literal
from cython.cimports.clpgenet.checkers.complete.core.state import (
    BRANCH,
    CLAUSE,
    plain_cause,
)
from cython.cimports.clpgenet.checkers.complete.learning.clauses import Clauses
from cython.cimports.clpgenet.checkers.complete.learning.cycles import Cycles
from cython.cimports.clpgenet.checkers.complete.learning.reasons import Reasons
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    Agenda,
    count_rise,
    dequeue,
    notify_at,
    run_at,
)
from cython.cimports.clpgenet.kernel.types import (
    DONE,
    FAILED,
    PAUSED,
    Flag,
    Int,
    Small,
    gap_between,
)
from cython.cimports.libc.stdlib import free

# Events in one fixpoint: before a cycle is first looked for, and before the trail is condensed.
_FIRST_LOOK = cython.declare(Int, 1024)
_LONGEST_STREAK = cython.declare(Int, 1 << 19)


class Propagation:
    """`unexplained_level` is the latest level that has events with no reason on record."""

    def __init__(self, agenda: Agenda, clauses: Clauses) -> None:
        self.state, self.agenda, self.clauses = agenda.state, agenda, clauses
        self.reasons = Reasons(self.state, clauses, agenda.auditor)
        self.cycles = Cycles(self.state, self.reasons)
        self.streak, self.next_look, self.unexplained_level = 0, _FIRST_LOOK, 0

    def __dealloc__(self) -> None:
        free(self.condensed.items)

    def fixpoint(self, work_limit: Int) -> Small:
        while self.state.work < work_limit:
            if self.state.propagated < self.state.events.size:
                self.streak += 1
                if self.streak > self.next_look and not self.stop_creeping():
                    return self.fail()
                self.state.propagated += 1
                if not self.pass_on(self.state.propagated - 1):
                    return self.fail()
                continue
            propagator = dequeue(self.agenda)
            if propagator == cython.NULL:
                self.streak, self.next_look = 0, _FIRST_LOOK
                if self.state.level == self.state.root:
                    self.state.reasons.size = 0
                return DONE
            self.state.work += 8
            if not run_at(propagator):
                return self.fail()
        return PAUSED

    def fail(self) -> Small:
        """No analysis will ask for the reason of a failure at the root, so an auditor is told."""
        if self.reasons.is_audited and self.state.level == self.state.root:
            start = self.state.reasons.size
            self.reasons.push_conflict()
            self.state.reasons.size = start
        return FAILED

    def pass_on(self, index: Small) -> Flag:
        """Tallies come first, since `undo_to` takes the event out of every one."""
        event = self.state.events.items + index
        side, old, new = event.side, event.old, event.bound
        if self.reasons.is_audited and event.cause.kind > CLAUSE:
            start = self.state.reasons.size
            self.reasons.push(Literal(new, side), event.cause, index)
            self.state.reasons.size = start
        listeners = self.agenda.listeners.items + side
        self.state.work += 18 + 3 * listeners.counters.size + 5 * listeners.subscriptions.size
        if listeners.first_counter.tally != cython.NULL:
            count_rise(self.agenda, listeners.first_counter, gap_between(old, new))
        for entry in range(listeners.counters.size):
            count_rise(self.agenda, listeners.counters.items[entry], gap_between(old, new))
        if self.clauses.watches.items[side].size > 0 and not self.clauses.propagate(side, old, new):
            return False
        first = listeners.first_subscription
        if first.propagator != cython.NULL and not notify_at(
            first.propagator, first.slot, old, new
        ):
            return False
        for entry in range(listeners.subscriptions.size):
            subscription = listeners.subscriptions.items[entry]
            if not notify_at(subscription.propagator, subscription.slot, old, new):
                return False
        return True

    def stop_creeping(self) -> Flag:
        """Bounds have been moving for long. False if they are in a cycle that has no solution."""
        self.next_look *= 2
        if self.cycles.refute():
            return False
        if self.streak > _LONGEST_STREAK + 4 * self.state.sides.size:
            self.condense()
        return True

    def condense(self) -> cython.int:
        """Keep just the latest event of each side on this level, so that memory stays bounded."""
        level = self.state.levels.items[self.state.level]
        self.condensed.size = 0
        for index in range(level.first_event, self.state.events.size):
            event = self.state.events.items + index
            if self.state.sides.items[event.side].latest == index:
                append_literal(self.condensed, Literal(event.bound, event.side))
        self.undo_to(level.first_event)
        for index in range(self.condensed.size):
            self.state.enforce(self.condensed.items[index], plain_cause(BRANCH))
        self.state.reasons.size, self.unexplained_level = level.first_reason, self.state.level
        self.streak, self.next_look = 0, _FIRST_LOOK

    def undo_to(self, events: Small) -> cython.void:
        for index in range(events, self.state.propagated):
            event = self.state.events.items + index
            listeners, rise = (
                self.agenda.listeners.items + event.side,
                gap_between(event.old, event.bound),
            )
            if listeners.first_counter.tally != cython.NULL:
                listeners.first_counter.tally.total -= listeners.first_counter.weight * rise
            for entry in range(listeners.counters.size):
                counter = listeners.counters.items[entry]
                counter.tally.total -= counter.weight * rise
            self.state.work += listeners.counters.size
        self.state.undo_to(events)

    def backtrack(self, level: Small) -> cython.void:
        """Undo every later level. This one had reached its fixpoint before they began."""
        if level >= self.state.level:
            return
        following = self.state.levels.items[level + 1]
        self.undo_to(following.first_event)
        while dequeue(self.agenda) != cython.NULL:
            pass
        self.state.level, self.state.levels.size = level, level + 1
        self.state.reasons.size = following.first_reason
        self.streak, self.next_look = 0, _FIRST_LOOK
        self.unexplained_level = min(self.unexplained_level, level)
