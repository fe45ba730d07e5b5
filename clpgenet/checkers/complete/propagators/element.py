"""What a variable index tells of its result before it is fixed."""

from collections.abc import Sequence

from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    as_view,
    at_least,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    Cause,
    is_false,
    is_true_at_root,
    low_of,
    was_true,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    MODERATE,
    Agenda,
    Propagator,
    because,
    infer,
    wake,
)
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Small


class Element(Propagator):
    """Some choice is true whose item is at most the result. On mirrored views, at least it."""

    def __init__(
        self,
        agenda: Agenda,
        result: tuple[int, int],
        choices: Sequence[tuple[int, int]],
        items: Sequence[tuple[int, int]],
    ) -> None:
        self.result, self.count, self.lowest = as_view(result), len(items), 0
        self.choices, self.items = agenda.copy_literals(choices), agenda.copy_views(items)
        self.has_long_reasons = self.count > 30
        for index in range(self.count):
            self.subscribe(self.choices[index].side ^ 1, index)
            self.subscribe(self.items[index].side, index)
        self.start(MODERATE, always())

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        is_supported: Flag = not is_false(self.state, self.choices[self.lowest]) and (
            low_of(self.state, self.items[self.lowest]) <= low_of(self.state, self.result)
        )
        return is_supported or wake(self)

    def propagate(self) -> Flag:
        self.state.work += 3 * self.count
        least: Int = INFINITY
        for index in range(self.count):
            low = low_of(self.state, self.items[index])
            if low < least and not is_false(self.state, self.choices[index]):
                least, self.lowest = low, index
        return infer(self, at_least(self.result, least), 0, 0)

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        for index in range(self.count):
            is_high = at_least(self.items[index], literal.bound + self.result.offset)
            is_out = negation(self.choices[index])
            if is_true_at_root(self.state, is_high) and was_true(self.state, is_high, moment):
                because(self, is_high)
            else:
                because(self, is_out if was_true(self.state, is_out, moment) else is_high)
        return self.scope
