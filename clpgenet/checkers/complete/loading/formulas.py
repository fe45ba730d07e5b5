"""Gives each formula a literal, from its operands' literals or views.

Formulas are half reified. A formula's literal is made at once, but `literal -> formula` is posted
only when something may need the literal true, and the converse only when something needs it false.
"""

from collections.abc import Hashable
from functools import lru_cache

import cython
from cython.cimports.clpgenet.checkers.complete.loading.pairs import at_least, at_most, negation

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.inequalities import Inequalities, Weighted
from clpgenet.checkers.complete.loading.pairs import FALSE, TRUE, Literal, View
from clpgenet.checkers.complete.loading.posting import Posting
from clpgenet.checkers.complete.loading.variables import Variables
from clpgenet.model.expressions import And, Formula, Linear, Or
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.logic import DIFFERENCE, UNARY
from clpgenet.search.follower import Table

Handle = tuple[int, int]  # a formula's literal, or any other expression's view
Weights = tuple[int, ...]

_complement = lru_cache(maxsize=4096)(IntSet.__invert__)
_opposite = lru_cache(maxsize=4096)(lambda allowed: allowed.preimage(-1))


@cython.no_gc
@cython.cclass
class Meaning:
    """What a Boolean stands for: a formula, given its operands as it takes them."""

    def __init__(self, formula: Formula, operands: list[Handle], /) -> None:
        self.formula, self.operands = formula, operands


class Formulas:
    """`waiting` has the sides of the literals that are needed, and not yet posted."""

    def __init__(self, engine: Engine, posting: Posting) -> None:
        self._variables: Variables = posting.variables
        self._inequalities: Inequalities = posting.inequalities
        self._terms, self._disjunctions = posting.terms, posting.structures.disjunctions
        self._clause = engine.add_clause
        self._sums: dict[Hashable, Literal] = {}
        self._meanings: dict[int, Meaning] = {}  # by the Boolean's first side
        self._needed: dict[int, None] = {}
        self.waiting: list[int] = []
        self.tables: list[Table] = [self._sums, self._meanings, self._needed, self.waiting]

    def unneeded_sides(self) -> list[int]:
        sides = [side for first in self._meanings for side in (first, first + 1)]
        return [side for side in sides if side not in self._needed]

    def meaning(self, side: int) -> Meaning | None:
        return self._meanings.get(side & ~1)

    def reified(self, formula: Formula, operands: list[Handle]) -> Literal:
        literal = self._variables.new_boolean()
        self._meanings[literal[0]] = Meaning(formula, operands)
        return literal

    def need(self, literal: Literal) -> Literal:
        side = literal[0]
        if side not in self._needed and self.meaning(side) is not None:
            self._needed[side] = None
            self.waiting.append(side)
        return literal

    def as_integer(self, literal: Literal) -> View:
        self.need(negation(literal))
        return self._variables.as_integer(self.need(literal))

    def junction(self, node: Formula, literals: list[Literal]) -> Literal:
        is_and, left = type(node) is And, []
        for literal in literals:
            is_true, is_false = self._variables.is_true(literal), self._variables.is_false(literal)
            if is_false if is_and else is_true:
                return FALSE if is_and else TRUE
            if not (is_true or is_false):
                left.append(literal)
        if len(left) > 1:
            return self.reified(node, literals)
        return left[0] if left else TRUE if is_and else FALSE

    def comparison(self, node: Linear, xs: list[View]) -> Literal:
        allowed, coefficients = node.allowed, node.coefficients
        if coefficients == UNARY:
            return self.membership(xs[0], allowed)
        if coefficients == DIFFERENCE and xs[0] > xs[1]:
            xs, allowed = xs[::-1], _opposite(allowed)
        if len(xs) > 2 and (total := self._terms.known_total(_weighted(coefficients, xs))):
            return self.membership(total, allowed)
        return self._sum_within(coefficients, xs, allowed)

    def membership(self, x: View, allowed: IntSet) -> Literal:
        low, high = self._variables.bounds(x)
        spans = [span for span in allowed.spans if span[0] <= high and span[1] >= low]
        if not spans:
            return FALSE
        first, last = spans[0][0], spans[-1][1]
        if len(spans) == 1 and first <= low and last >= high:
            return TRUE
        if len(spans) == 1 and max(first, low) == min(last, high):
            return self._variables.equals(x, max(first, low))
        if len(spans) == 1 and (first <= low or last >= high):
            return at_most(x, last) if first <= low else at_least(x, first)
        if len(spans) == 2 and first <= low and last >= high and spans[0][1] + 2 == spans[1][0]:
            return negation(self._variables.equals(x, spans[0][1] + 1))
        return self._sum_within(UNARY, [x], allowed)

    def _sum_within(self, coefficients: Weights, xs: list[View], allowed: IntSet) -> Literal:
        views = tuple(xs)
        key = coefficients, allowed, views
        if known := self._sums.get(key):
            return known
        if known := self._sums.get((coefficients, _complement(allowed), views)):
            return negation(known)
        literal = self._sums[key] = self.reified(Linear(coefficients, (), allowed), xs)
        return literal

    def post_junction(
        self, when: Literal, junction: Formula, literals: list[Literal], holds: bool
    ) -> None:
        """`when ->` the `and` or `or`, or its negation."""
        parts = literals if holds else [negation(literal) for literal in literals]
        unless = negation(when)
        if (type(junction) is Or) != holds:
            for part in parts:
                self._clause([unless, self.need(part)])
            return
        for part in parts:
            if self._variables.is_true(part):
                return
        self._clause([unless] + [self.need(part) for part in parts])
        if when != TRUE or self._has_junction(parts):
            self._disjunctions.append((when, parts))

    def _has_junction(self, literals: list[Literal]) -> bool:
        for literal in literals:
            meaning = self.meaning(literal[0])
            if meaning is not None and isinstance(meaning.formula, And | Or):
                return True
        return False

    def post_comparison(self, when: Literal, node: Linear, xs: list[View], holds: bool) -> None:
        """`when ->` the comparison, or its negation."""
        allowed = node.allowed if holds else _complement(node.allowed)
        weighted = _weighted(node.coefficients, xs)
        total = self._terms.known_total(weighted) if len(xs) > 1 else None
        if total is None and len(xs) > 2 and when == TRUE and _is_range(allowed):
            total = self._terms.total(weighted, 0)  # as FlatZinc bounds a sum that it names
        if total is None:
            self._inequalities.within(weighted, allowed, when)
        else:
            self._variables.confine(total, allowed, when)


def _weighted(coefficients: Weights, xs: list[View]) -> Weighted:
    return [(coefficients[place], xs[place]) for place in range(len(coefficients))]


def _is_range(allowed: IntSet) -> bool:
    return len(allowed.spans) == 1 and -INFINITY < allowed.low < allowed.high < INFINITY
