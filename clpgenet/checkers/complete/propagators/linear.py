"""A weighted sum with an upper limit."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    as_literal,
    as_pair,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    Cause,
    is_true,
    low_before,
    width_of,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    MODERATE,
    QUICK,
    Agenda,
    Propagator,
    because,
    infer,
)
from cython.cimports.clpgenet.checkers.complete.propagators.linear import Term, Terms
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Small, Word, gap_between

_EXCEEDED = cython.declare(Small, -1)  # in place of the term that an inference is about
_MANY_TERMS = cython.declare(Small, 30)


class Linear(Propagator):
    """`condition -> sum(weight * side) <= limit`, and the condition is false if the sum is more.

    The terms are `(weight, side)`, with positive weights and distinct variables. The sum's range
    must fit in 64 unsigned bits, and hold the limit. It is kept as its rise above its least value.
    """

    def __init__(
        self,
        agenda: Agenda,
        terms: Sequence[tuple[int, int]],
        limit: int,
        condition: tuple[int, int],
    ) -> None:
        self.count, self.has_long_reasons = len(terms), len(terms) > _MANY_TERMS
        self.terms = cython.cast(Terms, agenda.arena.allocate(self.count, cython.sizeof(Term)))
        self.tally.ticket, self.tally.condition = cython.address(self.ticket), as_literal(condition)
        index: Small
        ranked = [(w * width_of(self.state, side), w, side) for w, side in terms]
        for index, (reach, weight, side) in enumerate(sorted(ranked, reverse=True)):
            term = self.terms + index
            term[0] = Term(weight, reach, self.state.lows.items[side], 0, side)
            agenda.count(cython.address(self.tally), term.side, term.weight, term.origin)
            limit -= weight * term.origin
        self.tally.capacity = limit
        self.tally.comfortable = self.tally.capacity - min(self.tally.capacity, self.terms[0].reach)
        self.subscribe(self.tally.condition.side, 0)
        self.start(QUICK if self.count <= 3 else MODERATE, always())

    def describe(self) -> tuple[list[tuple[int, int]], int, tuple[int, int]]:
        """Its terms, limit and condition."""
        terms = []
        limit: int = self.tally.capacity
        for index in range(self.count):
            terms.append((self.terms[index].weight, self.terms[index].side))
            limit += terms[-1][0] * self.terms[index].origin
        return terms, limit, as_pair(self.tally.condition)

    def propagate(self) -> Flag:
        if self.tally.total > self.tally.capacity:
            return infer(self, negation(self.tally.condition), _EXCEEDED, 0)
        if not is_true(self.state, self.tally.condition):
            return True
        slack: Word = self.tally.capacity - self.tally.total
        index: Small = 0
        while index < self.count and self.terms[index].reach > slack:
            term = self.terms + index
            if term.weight * width_of(self.state, term.side) > slack:
                high: Int = self.state.lows.items[term.side] + slack // term.weight
                infer(self, Literal(-high, term.side ^ 1), index, 0)
            index += 1
        self.state.work += 2 * index
        return True

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        """Whatever the sum has to spare is spent on leaving out terms, the smallest first."""
        total: Word = 0
        for index in range(self.count):
            term = self.terms + index
            term.low = (
                1 - literal.bound
                if index == cause.index
                else low_before(self.state, term.side, moment)
            )
            total += term.weight * gap_between(term.origin, term.low)
        spare: Word = total - self.tally.capacity - 1
        scope = self.scope
        is_deep: Flag = self.state.level > self.state.root
        for index in range(self.count - 1, -1, -1):
            term = self.terms + index
            if index == cause.index or term.low == term.origin:
                continue
            root = self.state.sides.items + term.side
            fall: Word = gap_between(root.root_low if is_deep else term.origin, term.low)
            if term.weight * fall <= spare:
                spare -= term.weight * fall
                scope = max(scope, root.root_scope)
            else:
                fall = spare // term.weight if spare >= term.weight else 0
                spare -= term.weight * fall
                because(self, Literal(term.low - fall, term.side))
        if cause.index != _EXCEEDED:
            because(self, self.tally.condition)
        self.state.work += 4 * self.count
        return scope

    def gain(self, cause: Cause, side: Small, rise: Int) -> Int:
        if cause.index == _EXCEEDED or side == self.tally.condition.side:
            return 0
        for index in range(self.count):
            weight = self.terms[index].weight
            if self.terms[index].side == side:
                most: Int = INFINITY // weight
                return min(rise, most) * weight // self.terms[cause.index].weight
        return 0
