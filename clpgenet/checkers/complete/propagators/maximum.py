"""The half of `max` that inequalities cannot say: the result is no greater than some item."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    as_view,
    at_least,
    at_most,
)
from cython.cimports.clpgenet.checkers.complete.core.state import Cause, high_of, low_before, low_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    MODERATE,
    QUICK,
    Agenda,
    Propagator,
    because,
    infer,
    wake,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small

_RESULT = cython.declare(Small, -2)  # in place of an item's number


class Maximum(Propagator):
    """`result <= max(items)`, for two or more. Only the two highest items need to be watched."""

    def __init__(
        self, agenda: Agenda, result: tuple[int, int], items: Sequence[tuple[int, int]]
    ) -> None:
        self.result, self.items, self.count = as_view(result), agenda.copy_views(items), len(items)
        self.highest, self.second = 0, 1
        self.subscribe(self.result.side, _RESULT)
        for index in range(self.count):
            self.subscribe(self.items[index].side ^ 1, index)
        self.start(QUICK if self.count <= 3 else MODERATE, always())

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        is_capped: Flag = high_of(self.state, self.result) <= high_of(
            self.state, self.items[self.highest]
        )
        has_choice: Flag = low_of(self.state, self.result) <= min(
            high_of(self.state, self.items[self.highest]),
            high_of(self.state, self.items[self.second]),
        )
        return (is_capped and has_choice) or wake(self)

    def propagate(self) -> Flag:
        self.state.work += 3 * self.count
        highest: Small = high_of(self.state, self.items[1]) > high_of(self.state, self.items[0])
        second: Small = 1 - highest
        for index in range(2, self.count):
            high = high_of(self.state, self.items[index])
            if high > high_of(self.state, self.items[highest]):
                highest, second = index, highest
            elif high > high_of(self.state, self.items[second]):
                second = index
        self.highest, self.second = highest, second
        if not infer(
            self, at_most(self.result, high_of(self.state, self.items[highest])), _RESULT, 0
        ):
            return False
        low = low_of(self.state, self.result)
        if high_of(self.state, self.items[second]) >= low:
            return True
        return infer(self, at_least(self.items[highest], low), highest, 0)

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        ceiling = self.result.offset - literal.bound
        if cause.index != _RESULT:
            ceiling = literal.bound + self.items[cause.index].offset - 1
            for index in range(self.count):
                item = self.items[index]
                if index != cause.index:
                    ceiling = max(
                        ceiling, item.offset - low_before(self.state, item.side ^ 1, moment)
                    )
            because(self, at_least(self.result, ceiling + 1))
        for index in range(self.count):
            if index != cause.index:
                because(self, at_most(self.items[index], ceiling))
        return self.scope
