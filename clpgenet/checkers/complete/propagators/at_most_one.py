"""At most one of some literals is true."""

from collections.abc import Sequence

from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    as_literal,
    as_pair,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import Cause, is_true
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    CONDITION,
    QUICK,
    Agenda,
    Propagator,
    because,
    infer,
    wake,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small


class AtMostOne(Propagator):
    def __init__(
        self, agenda: Agenda, literals: Sequence[tuple[int, int]], condition: tuple[int, int]
    ) -> None:
        self.literals, self.count = agenda.copy_literals(literals), len(literals)
        for index in range(self.count):
            self.subscribe(self.literals[index].side, index)
        self.start(QUICK, as_literal(condition))

    def describe(self) -> tuple[list[tuple[int, int]], tuple[int, int]]:
        """Its literals and its condition."""
        return [as_pair(self.literals[n]) for n in range(self.count)], as_pair(self.condition)

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        if slot == CONDITION:
            return wake(self)
        applies: Flag = old < self.literals[slot].bound <= new and is_true(
            self.state, self.condition
        )
        return not applies or self.rule_out_others(slot)

    def propagate(self) -> Flag:
        for index in range(self.count):
            if is_true(self.state, self.literals[index]):
                return self.rule_out_others(index)
        return True

    def rule_out_others(self, chosen: Small) -> Flag:
        self.state.work += 2 * self.count
        for index in range(self.count):
            if index != chosen and not infer(self, negation(self.literals[index]), chosen, 0):
                return False
        return True

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        because(self, self.literals[cause.index])
        return self.scope
