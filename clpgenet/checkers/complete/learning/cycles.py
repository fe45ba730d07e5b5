"""Refutes a cycle of inequalities, such as `x < y < x`, that would count through its domains."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    append_literal,
    never,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    LAZY,
    STORED,
    Cause,
    State,
    event_of,
)
from cython.cimports.clpgenet.checkers.complete.learning.cycles import Step, append_step
from cython.cimports.clpgenet.checkers.complete.learning.reasons import Reasons
from cython.cimports.clpgenet.checkers.complete.propagators.base import gain_at
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Small, gap_between
from cython.cimports.libc.stdlib import free

_MOST_LAPS = cython.declare(Int, 64)


class Cycles:
    def __init__(self, state: State, reasons: Reasons) -> None:
        self.state, self.reasons = state, reasons

    def __dealloc__(self) -> None:
        free(self.steps.items)
        free(self.step_on_side.items)

    def refute(self) -> Flag:
        """Follow the latest event back through what set it off. If that comes round to a side that
        it would raise without end, note the failure and return True."""
        while self.step_on_side.size < self.state.sides.size:
            append_small(self.step_on_side, 0)
        start, event = self.state.reasons.size, self.state.events.size - 1
        literal = Literal(self.state.events.items[event].bound, self.state.events.items[event].side)
        earliest = self.state.levels.items[self.state.level].first_event
        self.steps.size, laps = 0, 0
        while event >= earliest and laps < _MOST_LAPS:
            first = self.step_on_side.items[literal.side]
            if first >= self.steps.size or self.steps.items[first].literal.side != literal.side:
                self.step_on_side.items[literal.side] = self.steps.size
            elif self.never_ends(first, literal):
                append_literal(self.state.reasons, literal)
                start = self.steps.items[first].first_reason
                nogood = Cause(cython.NULL, STORED, start, self.state.reasons.size - start)
                if self.reasons.is_audited:
                    with cython.gil:
                        pairs = self.reasons.pairs_from(start)
                        self.reasons.auditor.refuted_cycle(self.steps.size - first, pairs)
                return not self.state.enforce(never(), nogood)
            else:
                laps += 1
            cause, first_reason = self.state.events.items[event].cause, self.state.reasons.size
            if cause.kind != LAZY:
                break
            append_step(self.steps, Step(literal, cause, first_reason))
            self.reasons.push(literal, cause, event)
            literal = self.take_trigger(first_reason)
            event = event_of(self.state, literal)
        self.state.reasons.size = start
        return False

    def take_trigger(self, start: Small) -> Literal:
        """Remove from a reason the literal that turned true last."""
        reasons, trigger = cython.address(self.state.reasons), always()
        place, latest = start, -1
        for index in range(start, reasons.size):
            event = event_of(self.state, reasons.items[index])
            if event > latest:
                place, latest, trigger = index, event, reasons.items[index]
        if latest >= 0:
            reasons.size -= 1
            reasons.items[place] = reasons.items[reasons.size]
        return trigger

    def never_ends(self, first: Small, origin: Literal) -> Flag:
        """Whether the lap that led from `origin` to a higher bound would do as well again."""
        lap: Int = min(gap_between(origin.bound, self.steps.items[first].literal.bound), INFINITY)
        rise, side = lap, origin.side
        for index in range(self.steps.size - 1, first - 1, -1):
            rise = gain_at(self.steps.items[index].cause, side, rise)
            side = self.steps.items[index].literal.side
        return rise >= lap > 0
