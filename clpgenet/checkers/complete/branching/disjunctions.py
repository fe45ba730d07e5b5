"""Branching from the top of nested `or`s down, as rules that call rules expect."""

from collections.abc import Sequence
from itertools import accumulate

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import (
    Activity,
    best_of,
    record_of,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    Literals,
    View,
    always,
    as_literal,
)
from cython.cimports.clpgenet.checkers.complete.core.state import is_false, is_true
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small

Pair = tuple[int, int]


class Disjunctions:
    """Disjunction n must hold if its condition does. Its alternatives begin at `starts[n]`."""

    def __init__(self, activity: Activity) -> None:
        self.state, self.activity, self.arena, self.count = activity.state, activity, Arena(), 0

    def replace(self, disjunctions: Sequence[tuple[Pair, Sequence[Pair]]]) -> None:
        self.arena.release(0)
        self.count = len(disjunctions)
        self.starts = self.arena.copy([0, *accumulate([len(own) for _, own in disjunctions])])
        literals = [when for when, _ in disjunctions] + [x for _, own in disjunctions for x in own]
        self.conditions = cython.cast(
            Literals, self.arena.allocate(len(literals), cython.sizeof(Literal))
        )
        self.alternatives = self.conditions + self.count
        for index, literal in enumerate(literals):
            self.conditions[index] = as_literal(literal)

    def decide(self, follows_best: Flag) -> Literal:
        """An alternative of the one with the fewest left, among those that must hold and do not
        yet. `always` if there is none."""
        chosen: Small = -1
        fewest: Int = 0
        self.state.work += 2 * self.count
        for disjunction in range(self.count):
            left = (
                self.count_open(disjunction)
                if is_true(self.state, self.conditions[disjunction])
                else 0
            )
            if left > 0 and (chosen < 0 or left < fewest):
                chosen, fewest = disjunction, left
        if chosen < 0:
            return always()
        first = always()
        for place in range(self.starts[chosen + 1] - 1, self.starts[chosen] - 1, -1):
            literal = self.alternatives[place]
            if is_false(self.state, literal):
                continue
            is_known: Flag = follows_best and record_of(self.activity, literal.side).has_best
            if is_known and best_of(self.activity, View(0, literal.side)) >= literal.bound:
                return literal
            first = literal
        return first

    def count_open(self, disjunction: Small) -> Int:
        """0 if it holds."""
        left: Int = 0
        for place in range(self.starts[disjunction], self.starts[disjunction + 1]):
            self.state.work += 1
            if is_true(self.state, self.alternatives[place]):
                return 0
            left += not is_false(self.state, self.alternatives[place])
        return left
