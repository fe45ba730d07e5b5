"""Posts linear constraints, each in the cheapest form that is as strong."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import gcd
from typing import Any

import cython
from cython.cimports.clpgenet.checkers.complete.loading.pairs import (
    at_least,
    at_most,
    mirrored,
    negation,
)
from cython.cimports.clpgenet.kernel.types import Small

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.pairs import MODERATE, TRUE, Literal, View
from clpgenet.checkers.complete.loading.variables import Variables
from clpgenet.checkers.complete.propagators.at_most_one import AtMostOne
from clpgenet.checkers.complete.propagators.linear import Linear
from clpgenet.checkers.complete.propagators.precedences import Precedences
from clpgenet.checkers.complete.propagators.separations import Separations
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.search.follower import Table

# Up to these sizes of domain, a relation on two variables is propagated value by value.
_MOST_SUPPORTED = 128
_MOST_SUPPORTED_IF_CONDITIONAL = 16
_MOST_SEPARATED = 128
_MOST_UNEQUAL = 1024
_MOST_SUPPORTS = 4
_MOST_GAPS = 4  # in the values that a sum may take, before it gets a variable
_MOST_PAIRED = 4  # literals of which at most one is true, before they get a propagator
_MOST_SEARCHED = 8  # terms that are compared in pairs, to spare a table
_FAR = cython.declare(cython.longlong, MODERATE // 2)
_BOTTOM = -INFINITY

Weighted = list[tuple[int, View]]
Sides = list[tuple[int, int]]  # positive weights, and sides of distinct variables
Spans = list[tuple[int, int]]


class Inequalities:
    """Each method posts `when -> ...`. A sum's range must fit in 64 unsigned bits.

    `orderings` are the conditional precedences that take time: `when -> before + gap <= after`.
    `free` are the Booleans that a solution of the model may leave open.
    """

    def __init__(self, engine: Engine, variables: Variables) -> None:
        self._engine, self._variables, self._clause = engine, variables, engine.add_clause
        self._precedences: dict[tuple[int, int], Precedences] = {}  # by scope and side
        self._separations: dict[tuple[int, int], Separations] = {}
        self.orderings: list[tuple[Literal, int, int, int]] = []
        self.free: list[int] = []
        self.long_sums: list[Linear] = []
        self.tables: list[Table] = [self._precedences, self._separations, self.orderings]
        self.tables += [self.free, self.long_sums]

    def new_free_boolean(self) -> Literal:
        literal = self._variables.new_boolean()
        self.free.append(literal[0])
        return literal

    def within(
        self, weighted: Iterable[tuple[int, View]], allowed: IntSet, when: Literal = TRUE
    ) -> None:
        """A weighted sum is in a set."""
        if type(weighted) is list and self._post_as_edge(weighted, allowed, when):
            return
        terms, offset = self._gathered(weighted)
        if not terms:
            self._clause([negation(when), TRUE] if offset in allowed else [negation(when)])
            return
        factor = 1 if terms[0][0] == 1 else gcd(*[weight for weight, _ in terms])
        if factor > 1:
            terms = [(weight // factor, side) for weight, side in terms]
        least = most = 0
        for weight, side in terms:
            least += weight * self._variables.low(side)
            most += weight * self._variables.high(side)
        spans = _spans_within(allowed, factor, offset, least, most)
        if not spans:
            self._clause([negation(when)])
        elif len(terms) == 1:
            self._variables.confine((terms[0][1], 0), IntSet(tuple(spans)), when)
        elif len(terms) > 2 or not self._relate_by_values(terms, spans, least, most, when):
            self._within_spans(terms, spans, least, most, when)

    def equal(self, x: View, y: View, when: Literal = TRUE) -> None:
        if self._variables.is_moderate(x) and self._variables.is_moderate(y):
            self.within([(1, x), (-1, y)], _ZERO, when)
        else:
            self.precede(x, 0, y, when)
            self.precede(y, 0, x, when)

    def precede(self, before: View, gap: int, after: View, when: Literal = TRUE) -> None:
        """`before + gap <= after`."""
        gap += before[1] - after[1]
        source, target = before[0], after[0]
        low, high = self._variables.bounds((source, gap))
        least, most = self._variables.bounds((target, 0))
        if high <= least:
            return
        if low == high or least == most:
            bound = at_least((target, 0), low) if low == high else at_most((source, gap), most)
            self._clause([negation(when), bound])
        elif source >> 1 == target >> 1:
            self.within([(1, (source, gap)), (-1, (target, 0))], _NOT_POSITIVE, when)
        else:
            self._edges_from(source).add(gap, target, when)
            self._edges_from(target ^ 1).add(gap, source ^ 1, when)
            if when != TRUE and gap > 0:
                self.orderings.append((when, gap, source, target))

    def at_most_one(self, literals: Sequence[Literal], when: Literal = TRUE) -> None:
        if len(literals) > _MOST_PAIRED:
            AtMostOne(self._engine.agenda, literals, when)
            return
        for first, second in combinations(literals, 2):
            self._clause([negation(when), negation(first), negation(second)])

    def _post_as_edge(self, weighted: Weighted, allowed: IntSet, when: Literal) -> bool:
        """A short cut for a limit on the difference of two wide variables, as fills a schedule."""
        if len(weighted) != 2 or len(allowed.spans) != 1:
            return False
        (first_weight, x), (second_weight, y) = weighted
        low, high = allowed.spans[0]
        if first_weight != 1 or second_weight != -1 or (low == _BOTTOM) == (high == INFINITY):
            return False
        if high == INFINITY:
            x, y, high = mirrored(x), mirrored(y), -low
        own: Small = x[0]
        other: Small = y[0]
        if own >> 1 == other >> 1 or not (self._is_wide(own) and self._is_wide(other)):
            return False
        limit = high - x[1] + y[1]
        if not self._variables.low(own) - self._variables.high(other) < limit < _FAR:
            return False
        self.precede((own, 0), -limit, (other, 0), when)
        return True

    def _is_wide(self, side: Small) -> bool:
        """More so than a Boolean, yet too little to overflow."""
        low, high = self._variables.low(side), self._variables.high(side)
        return low > -_FAR and high < _FAR and high - low > 1

    def _edges_from(self, side: int) -> Precedences:
        key = self._engine.scope, side
        edges = self._precedences.get(key)
        if edges is None:
            edges = self._precedences[key] = Precedences(self._engine.agenda, side)
        return edges

    def _gathered(self, weighted: Iterable[tuple[int, View]]) -> Any:
        """The terms, with each variable once and none that is fixed, and the constant."""
        terms: list[Any] = []
        offset = 0
        side: Small
        for weight, (side, shift) in weighted:
            low = self._variables.low(side)
            if low == self._variables.high(side):
                offset += weight * (shift + low)
                continue
            if shift:
                offset += weight * shift
            if weight:
                terms.append((weight, side) if weight > 0 else (-weight, side ^ 1))
        return _merged(terms) if _may_repeat(terms) else terms, offset

    def _within_spans(
        self,
        terms: Sides,
        spans: Spans,
        least: int,
        most: int,
        when: Literal,
    ) -> None:
        if len(spans) > _MOST_GAPS + 1 and least > -MODERATE and most < MODERATE:
            total = self._variables.new_term(least, most)
            self.within([(-1, total)] + [(weight, (side, 0)) for weight, side in terms], _ZERO)
            self._variables.confine(total, IntSet(tuple(spans)), when)
            return
        if spans[-1][1] < most:
            self._at_most(terms, spans[-1][1], when)
        if len(spans) == 1 and spans[0][0] <= least:
            return
        opposite = [(weight, side ^ 1) for weight, side in terms]
        if spans[0][0] > least:
            self._at_most(opposite, -spans[0][0], when)
        for place in range(1, len(spans)):
            before, after = spans[place - 1][1], spans[place][0]
            if when == TRUE:
                above = negation(below := self._variables.new_boolean())
            else:
                below, above = self.new_free_boolean(), self.new_free_boolean()
                self._clause([negation(when), below, above])
            self._at_most(terms, before, below)
            self._at_most(opposite, -after, above)

    def _at_most(self, terms: Sides, limit: int, when: Literal) -> None:
        """There are two or more terms, and the limit is within their range."""
        ranges, slack = [], limit
        are_boolean: cython.bint = True
        for weight, side in terms:
            low, high = self._variables.low(side), self._variables.high(side)
            ranges.append((low, high))
            slack -= weight * low
            are_boolean = are_boolean and high - 1 == low
        if slack < 0:  # an earlier clause of this same constraint has moved a bound
            self._clause([negation(when)])
        elif len(terms) == 2 and self._relate_by_bounds(terms, ranges, limit, when):
            pass
        elif not are_boolean:
            self._post(terms, limit, when)
        else:
            self._weigh_literals(terms, [high for _, high in ranges], slack, limit, when)

    def _post(self, terms: Sides, limit: int, when: Literal) -> None:
        propagator = Linear(self._engine.agenda, terms, limit, when)
        if len(terms) > 2:
            self.long_sums.append(propagator)

    def _weigh_literals(
        self, terms: Sides, highs: Sequence[int], slack: int, limit: int, when: Literal
    ) -> None:
        literals = [(side, high) for (_, side), high in zip(terms, highs, strict=True)]
        weights = sorted([weight for weight, _ in terms])
        if sum(weights) <= slack:
            return
        if sum(weights) - weights[0] <= slack:
            self._clause([negation(when)] + [negation(literal) for literal in literals])
        elif when == TRUE and weights[-1] <= slack < weights[0] + weights[1]:
            self.at_most_one(literals)
        else:
            self._post(terms, limit, when)

    def _relate_by_bounds(self, terms: Sides, ranges: Spans, limit: int, when: Literal) -> bool:
        for place in range(2):
            low, high = ranges[place]
            if high - low <= 1:
                (weight, side), (other_weight, other) = terms[place], terms[1 - place]
                for value in (low, high):
                    room = at_most((other, 0), (limit - weight * value) // other_weight)
                    self._clause([negation(when), negation((side, value)), room])
                return True
        (first_weight, first), (second_weight, second) = terms
        low, high = ranges[0]
        if first_weight == second_weight == 1 and max(abs(limit), -low, high) < MODERATE:
            self.precede((first, 0), -limit, (second ^ 1, 0), when)
            return True
        return False

    def _relate_by_values(
        self,
        terms: Sides,
        spans: Spans,
        least: int,
        most: int,
        when: Literal,
    ) -> bool:
        """`x - y in spans`, where that says more than bounds can."""
        is_interval = len(spans) == 1 and spans[0][0] < spans[0][1]
        if is_interval or terms[0][0] != terms[1][0]:
            return False
        variables, x, y = self._variables, (terms[0][1], 0), mirrored((terms[1][1], 0))
        if not (variables.is_moderate(x) and variables.is_moderate(y)):
            return False
        size = max(variables.size(x), variables.size(y))
        count = 1 if len(spans) == 1 else sum([high - low + 1 for low, high in spans])
        is_unequal = len(spans) == 2 and spans[0][1] + 2 == spans[1][0]
        most_supported = _MOST_SUPPORTED if when == TRUE else _MOST_SUPPORTED_IF_CONDITIONAL
        if count <= _MOST_SUPPORTS and size <= most_supported and (size > 2 or len(spans) > 1):
            differences = [d for low, high in spans for d in range(low, high + 1)]
            self._support(x, y, differences, when)
            self._support(y, x, [-difference for difference in differences], when)
            return True
        if (
            len(spans) == 1
            or len(spans) > _MOST_GAPS + 1
            or (size > _MOST_SEPARATED and not is_unequal)
        ):
            return False
        self._within_spans(terms, [(spans[0][0], spans[-1][1])], least, most, when)
        for view in (x, y):
            if variables.size(view) <= _MOST_UNEQUAL:
                variables.encode(view)
        for place in range(1, len(spans)):
            before, after = spans[place - 1][1], spans[place][0]
            self._separate(y[0], x[0], before + 1, after - 1, when)
            self._separate(x[0], y[0], 1 - after, -1 - before, when)
        return True

    def _support(self, x: View, y: View, differences: Sequence[int], when: Literal) -> None:
        supports, unless = self._variables.choices(y), negation(when)
        for value, literal in self._variables.choices(x).items():
            clause = [unless, negation(literal)]
            for difference in differences:
                if (support := supports.get(value - difference)) is not None:
                    clause.append(support)
            self._clause(clause)
        self._engine.add_weight(x[0])

    def _separate(self, own: int, other: int, low: int, high: int, when: Literal) -> None:
        """`other - own` is not in `low..high`."""
        if own & 1:
            own, other, low, high = own ^ 1, other ^ 1, -high, -low
        key = self._engine.scope, own
        bands = self._separations.get(key)
        if bands is None:
            bands = self._separations[key] = Separations(self._engine.agenda, own)
        bands.add(other, low, high, when)
        self._engine.add_weight(own)


@cython.cfunc
@cython.exceptval(-1)
def _may_repeat(terms: list[Any]) -> cython.bint:
    """Whether a variable may be in two of them. Only a short sum is worth the search."""
    if len(terms) > _MOST_SEARCHED:
        return True
    for place in range(len(terms)):
        side: Small = terms[place][1]
        for earlier in range(place):
            if cython.cast(Small, terms[earlier][1]) >> 1 == side >> 1:
                return True
    return False


@cython.cfunc
def _merged(terms: list[Any]) -> Sides:
    weights: dict[int, int] = {}
    side: Small
    for weight, side in terms:
        weights[side & ~1] = weights.get(side & ~1, 0) + (-weight if side & 1 else weight)
    return [(w, x) if w > 0 else (-w, x + 1) for x, w in weights.items() if w]


_ZERO = IntSet.of([0])
_NOT_POSITIVE = IntSet.between(-INFINITY, 0)


@cython.cfunc
def _spans_within(
    allowed: IntSet, factor: int, offset: int, least: int, most: int
) -> list[tuple[int, int]]:
    """The values t in `least..most` for which `factor * t + offset` is allowed."""
    spans: list[tuple[int, int]] = []
    for low, high in allowed.spans:
        low = least if low == _BOTTOM else max(-((offset - low) // factor), least)
        high = most if high == INFINITY else min((high - offset) // factor, most)
        if low <= high and spans and spans[-1][1] + 1 == low:
            spans[-1] = spans[-1][0], high
        elif low <= high:
            spans.append((low, high))
    return spans
