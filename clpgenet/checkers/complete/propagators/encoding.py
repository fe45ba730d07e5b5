"""Ties a variable's bounds to a Boolean `x = v` for each of its values."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, always, negation
from cython.cimports.clpgenet.checkers.complete.core.state import Cause, is_false, is_true, width_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    QUICK,
    Agenda,
    Propagator,
    because,
    infer,
)
from cython.cimports.clpgenet.checkers.complete.propagators.encoding import (
    Values,
    ValuesRecord,
    literal_at,
    position_from,
    value_at,
)
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Small, Word

# The slots of the two sides. A literal has its position.
_LOWER = cython.declare(Small, -2)
_UPPER = cython.declare(Small, -3)
# The rules. The first two have a way added to them: 0 for the variable, 1 for its negative.
_PASSED = cython.declare(Small, 0)  # the bound has passed the value
_SKIPPED = cython.declare(Small, 2)  # the bound moves over removed values, from this position
_FIXED = cython.declare(Small, 4)  # the bounds leave one value
_CHOSEN = cython.declare(Small, 5)  # the value sets the bounds


@cython.cfunc
@cython.nogil
def _reaches(x: Values, position: Small) -> Literal:
    """The weakest bound that rules out the values before this position."""
    return always() if position == 0 else Literal(value_at(x, position - 1) + 1, x.side)


class Encoding(Propagator):
    """The variable's bounds must lie within the values, and the literals be on Booleans."""

    def __init__(
        self,
        agenda: Agenda,
        side: Small,
        values: Sequence[int],
        literals: Sequence[tuple[int, int]],
    ) -> None:
        count: Small = len(values)
        rising, truths = agenda.arena.copy(values), agenda.copy_literals(literals)
        removed = cython.address(self.removed)
        self.ways[0] = ValuesRecord(rising, truths, count, side, 1, removed, self.scope)
        self.ways[1] = ValuesRecord(
            rising + count - 1, truths + count - 1, count, side ^ 1, -1, removed, self.scope
        )
        agenda.encodings.items[side], agenda.encodings.items[side ^ 1] = self.ways, self.ways + 1
        removed.comfortable = ~cython.cast(Word, 0)
        self.subscribe(side, _LOWER)
        self.subscribe(side ^ 1, _UPPER)
        for position in range(count):
            self.subscribe_bounds(truths[position].side, position)
            agenda.count(removed, truths[position].side ^ 1, 1, -truths[position].bound)
        self.start(QUICK, always())

    def withdraw(self) -> cython.void:
        for way in range(2):
            self.agenda.encodings.items[self.ways[way].side] = cython.NULL

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        if slot >= 0:
            return self.follow_literal(slot)
        way: Small = slot == _UPPER
        return self.remove_below(way, old, new) and self.settle(way)

    def propagate(self) -> Flag:
        for way in range(2):
            low = self.state.lows.items[self.ways[way].side]
            if not (self.remove_below(way, -INFINITY, low) and self.settle(way)):
                return False
        for position in range(self.ways[0].count):
            if not self.follow_literal(position):
                return False
        return True

    def remove_below(self, way: Small, old: Int, new: Int) -> Flag:
        x = self.ways + way
        position = position_from(x, old)
        while position < x.count and value_at(x, position) < new:
            self.state.work += 2
            if not infer(self, negation(literal_at(x, position)), position, _PASSED + way):
                return False
            position += 1
        return True

    def settle(self, way: Small) -> Flag:
        """Move a bound to the next value that is left, and choose that if it is the last."""
        x = self.ways + way
        first = position = position_from(x, self.state.lows.items[x.side])
        while position < x.count and is_false(self.state, literal_at(x, position)):
            position += 1
        low = value_at(x, position) if position < x.count else value_at(x, position - 1) + 1
        if not infer(self, Literal(low, x.side), first, _SKIPPED + way):
            return False
        if width_of(self.state, x.side) > 0:
            return True
        return infer(
            self, literal_at(x, position), x.count - 1 - position if way else position, _FIXED
        )

    def follow_literal(self, position: Small) -> Flag:
        x = self.ways + 0
        value, literal = x.values[position], x.literals[position]
        if is_true(self.state, literal):
            return infer(self, Literal(value, x.side), position, _CHOSEN) and infer(
                self, Literal(-value, x.side ^ 1), position, _CHOSEN
            )
        if value == self.state.lows.items[x.side]:
            return self.settle(0)
        return -value != self.state.lows.items[x.side ^ 1] or self.settle(1)

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        x, position = self.ways + (cause.detail & 1), cause.index
        if cause.detail == _CHOSEN:
            because(self, self.ways[0].literals[position])
        elif cause.detail == _FIXED:
            because(self, _reaches(x, position))
            because(self, _reaches(x + 1, x.count - 1 - position))
        elif cause.detail < _SKIPPED:
            because(self, _reaches(x, position + 1))
        else:
            because(self, _reaches(x, position))
            while position < x.count and value_at(x, position) < literal.bound:
                because(self, negation(literal_at(x, position)))
                position += 1
        return self.scope
