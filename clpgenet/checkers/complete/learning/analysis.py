"""Conflict analysis: resolves a conflict back to its first unique implication point.

The set being resolved is a nogood: true literals that cannot all hold. Each is kept as a mark on
the event that made it true, with the weakest bound that will do.
"""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    append_literal,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    BRANCH,
    CLAUSE,
    DECISION,
    LAZY,
    State,
    event_of,
    is_true_at_root,
)
from cython.cimports.clpgenet.checkers.complete.learning.analysis import (
    BLAMED,
    ESSENTIAL,
    IMPLIED,
    NOT_IMPLIED,
    Mark,
    append_mark,
)
from cython.cimports.clpgenet.checkers.complete.learning.clauses import clause_at
from cython.cimports.clpgenet.checkers.complete.learning.reasons import Reasons
from cython.cimports.clpgenet.checkers.complete.propagators.base import has_long_reasons_at
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small
from cython.cimports.libc.stdlib import free

_DEEPEST_MINIMISATION = cython.declare(Small, 30)
# Where bounds have crept, each literal is a long way back along its side's events.
_MOST_STEPS_BACK = cython.declare(Int, 5_000_000)


class Analysis:
    """`involved` has every literal met, and first the `conflict_size` of the conflict itself."""

    def __init__(self, state: State, reasons: Reasons) -> None:
        self.state, self.reasons, self.minimised = state, reasons, 0

    def __dealloc__(self) -> None:
        free(self.marks.items)
        free(self.marked.items)
        free(self.earlier.items)
        free(self.level_stamps.items)
        free(self.involved.items)
        free(self.clause.items)

    def take_conflict(self) -> Small:
        """Begin with the failure that the state has noted. Returns the level that it belongs to."""
        for index in range(self.marked.size):
            self.marks.items[self.marked.items[index]].known = 0
        while self.marks.size < self.state.events.size:
            append_mark(self.marks, Mark(0, 0, 0))
        self.marked.size = self.earlier.size = self.involved.size = self.open_events = 0
        start, self.state.steps_back = self.state.reasons.size, 0
        self.scope, self.last_event = self.reasons.push_conflict(), -1
        for index in range(start, self.state.reasons.size):
            event = event_of(self.state, self.state.reasons.items[index])
            self.last_event = max(self.last_event, event)
        self.level = self.state.events.items[self.last_event].level if self.last_event >= 0 else 0
        self.blame(start)
        self.conflict_size = self.involved.size
        return self.level

    def blame(self, start: Small) -> cython.int:
        """Move a reason into the nogood. What is true at the root is left out."""
        for index in range(start, self.state.reasons.size):
            literal = self.state.reasons.items[index]
            if is_true_at_root(self.state, literal):
                self.scope = max(self.scope, self.state.sides.items[literal.side].root_scope)
                continue
            event = event_of(self.state, literal)
            mark = self.marks.items + event
            if mark.known:
                mark.needed = max(mark.needed, literal.bound)
                continue
            mark.known, mark.needed = BLAMED, literal.bound
            append_small(self.marked, event)
            append_literal(self.involved, literal)
            if self.state.events.items[event].level == self.level:
                self.open_events += 1
            else:
                append_small(self.earlier, event)
        self.state.reasons.size = start

    def resolve(self, event: Small) -> cython.int:
        """Put an event's reason in its place."""
        start, happened = self.state.reasons.size, self.state.events.items + event
        literal = Literal(self.marks.items[event].needed, happened.side)
        self.scope = max(self.scope, self.reasons.push(literal, happened.cause, event))
        if happened.cause.kind == CLAUSE:
            clause_at(
                self.reasons.clauses, happened.cause.index
            ).activity += self.reasons.clauses.increment
        self.marks.items[event].known = 0
        self.open_events -= 1
        self.blame(start)

    def learn(self) -> Flag:
        """Make `clause`, whose first literal is the one to enforce at `backjump_level`. False if
        that would take too long."""
        if self.state.failed_cause.kind == CLAUSE:
            clause_at(
                self.reasons.clauses, self.state.failed_cause.index
            ).activity += self.reasons.clauses.increment
        event = self.last_event
        while self.open_events > 1 or not self.marks.items[event].known:
            if self.marks.items[event].known:
                if self.is_too_long():
                    return False
                self.resolve(event)
            event -= 1
        self.minimise()
        self.write_clause(event)
        return True

    def is_too_long(self) -> Flag:
        return self.state.steps_back > _MOST_STEPS_BACK

    def minimise(self) -> cython.int:
        """Drop the literals that the others imply."""
        while self.level_stamps.size <= self.level:
            append_small(self.level_stamps, 0)
        self.stamp += 1
        for index in range(self.earlier.size):
            level = self.state.events.items[self.earlier.items[index]].level
            self.level_stamps.items[level] = self.stamp
        kept: Small = 0
        for index in range(self.earlier.size):
            event = self.earlier.items[index]
            scope = self.implying_scope(event, self.marks.items[event].needed, 0)
            if scope == NOT_IMPLIED:
                self.earlier.items[index] = self.earlier.items[kept]
                self.earlier.items[kept] = event
                kept += 1
            else:
                self.scope = max(self.scope, scope)
        for index in range(kept, self.earlier.size):
            self.marks.items[self.earlier.items[index]].known = 0
        self.minimised += self.earlier.size - kept
        self.earlier.size = kept

    def implying_scope(self, event: Small, bound: Int, depth: Small) -> Small:
        """The scope in which earlier literals of the nogood imply this one, or NOT_IMPLIED."""
        happened = self.state.events.items + event
        cause, start = happened.cause, self.state.reasons.size
        if cause.kind <= BRANCH or self.level_stamps.items[happened.level] != self.stamp:
            return NOT_IMPLIED
        if depth > _DEEPEST_MINIMISATION or self.is_too_long():
            return NOT_IMPLIED
        if cause.kind == LAZY and has_long_reasons_at(cause.propagator):
            return NOT_IMPLIED
        scope = self.reasons.push(Literal(bound, happened.side), cause, event)
        for index in range(start, self.state.reasons.size):
            literal = self.state.reasons.items[index]
            if is_true_at_root(self.state, literal):
                scope = max(scope, self.state.sides.items[literal.side].root_scope)
                continue
            other = event_of(self.state, literal)
            mark = self.marks.items + other
            if mark.known & BLAMED and mark.needed >= literal.bound:
                continue
            if not mark.known & (IMPLIED | ESSENTIAL):
                whole = self.state.events.items[other].bound
                mark.scope = self.implying_scope(other, whole, depth + 1)
                mark.known |= ESSENTIAL if mark.scope == NOT_IMPLIED else IMPLIED
                append_small(self.marked, other)
            scope = max(scope, mark.scope)
            if scope == NOT_IMPLIED:
                break
        self.state.reasons.size = start
        return scope

    def write_clause(self, unique: Small) -> cython.int:
        events, marks = self.state.events.items, self.marks.items
        self.clause.size, self.glue, self.backjump_level = 0, 1, self.state.root
        append_literal(self.clause, negation(Literal(marks[unique].needed, events[unique].side)))
        self.stamp += 1
        for index in range(self.earlier.size):
            event = self.earlier.items[index]
            if self.is_subsumed(event):
                continue
            literal, level = (
                negation(Literal(marks[event].needed, events[event].side)),
                events[event].level,
            )
            append_literal(self.clause, literal)
            self.glue += self.level_stamps.items[level] != self.stamp
            self.level_stamps.items[level] = self.stamp
            if (
                level > self.backjump_level
            ):  # the second watch must be the last to have turned false
                self.backjump_level = level
                self.clause.items[self.clause.size - 1] = self.clause.items[1]
                self.clause.items[1] = literal

    def is_subsumed(self, event: Small) -> Flag:
        """Whether the nogood has a stronger literal on the same side."""
        later = self.state.sides.items[self.state.events.items[event].side].latest
        while later > event and not self.marks.items[later].known & BLAMED:
            if self.is_too_long():
                return False
            later = self.state.events.items[later].previous
            self.state.steps_back += 1
        return later > event

    def find_assumptions(self) -> Flag:
        """For a conflict among assumptions, put those to blame in `clause`. False if that cannot
        be told."""
        self.clause.size = 0
        if self.state.failed_cause.kind == DECISION:
            append_literal(self.clause, self.state.failed_literal)
        for event in range(self.last_event, -1, -1):
            happened = self.state.events.items + event
            if not self.marks.items[event].known:
                continue
            if happened.cause.kind == BRANCH or self.is_too_long():
                return False
            if happened.cause.kind == DECISION:
                append_literal(self.clause, Literal(happened.bound, happened.side))
            else:
                self.resolve(event)
        return self.state.failed_cause.kind != BRANCH
