"""The variables' bounds, and the trail of events that led to them.

The trail is cut into levels. Those up to `root` are the store's scopes, which hold facts; each
later one begins with a decision. Whatever is derived carries the newest scope that it rests on, and
is dropped with that scope.
"""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, always
from cython.cimports.clpgenet.checkers.complete.core.state import (
    Cause,
    Event,
    Level,
    Side,
    append_event,
    append_level,
    append_side,
)
from cython.cimports.clpgenet.kernel.arrays import append_int
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small
from cython.cimports.libc.stdlib import free


class State:
    """`propagated` counts the events that have been passed on. `work` stands in for time, so that
    the slices of a search are the same on every run."""

    def __init__(self) -> None:
        append_level(self.levels, Level(always(), 0, 0))

    def __dealloc__(self) -> None:
        free(self.lows.items)
        free(self.sides.items)
        free(self.events.items)
        free(self.levels.items)
        free(self.reasons.items)

    def add_variable(self, low: Int, high: Int) -> Small:
        """Returns its first side."""
        append_int(self.lows, low)
        append_int(self.lows, -high)
        append_side(self.sides, Side(low, 0, -1))
        append_side(self.sides, Side(-high, 0, -1))
        return self.sides.size - 2

    def enforce(self, literal: Literal, cause: Cause) -> Flag:
        """Make a literal true. If it is false, note the failure and return False."""
        old = self.lows.items[literal.side]
        if old >= literal.bound:
            return True
        if -self.lows.items[literal.side ^ 1] < literal.bound:
            self.failed_literal, self.failed_cause = literal, cause
            return False
        side = self.sides.items + literal.side
        event = Event(old, literal.bound, cause, literal.side, side.latest, self.level)
        append_event(self.events, event)
        self.lows.items[literal.side], side.latest = literal.bound, self.events.size - 1
        if self.level == self.root:
            side.root_low, side.root_scope = literal.bound, self.root
        return True

    def open_level(self, decision: Literal) -> cython.int:
        append_level(self.levels, Level(decision, self.events.size, self.reasons.size))
        self.level += 1

    def undo_to(self, events: Small) -> cython.void:
        self.work += 4 * (self.events.size - events)
        for index in range(self.events.size - 1, events - 1, -1):
            event = self.events.items + index
            side = self.sides.items + event.side
            self.lows.items[event.side], side.latest = event.old, event.previous
            if event.level <= self.root:
                side.root_low = event.old
                side.root_scope = self.events.items[side.latest].level if side.latest >= 0 else 0
        self.events.size, self.propagated = events, min(self.propagated, events)
