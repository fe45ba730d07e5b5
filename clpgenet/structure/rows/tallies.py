"""Reads the cost and the wide constraints as functions of sums of the rows' terms."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from clpgenet.model.expressions import Count, Expression, Formula, Linear, Or, Sum
from clpgenet.model.intset import INFINITY
from clpgenet.model.logic import UNARY
from clpgenet.model.traversal import fold, scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.rows.diagrams import Diagrams, Part
from clpgenet.structure.schedules.lags import opened
from clpgenet.structure.tabulation import least_sum, tabulated

LARGEST = 2**40  # of any term that is read
_MOST_TOTALS = 20_000  # of a sum under a price
_MOST_PRICED_TOTALS = 200_000  # of all of them

Terms = dict[Part, int]  # with their weights


@dataclass
class Tally:
    """A sum of terms is in `least..most` anyhow, and must be in `low..high`. Each of its `prices`
    is a weight, a node of the cost, and the nodes under that, as the sum times ±1 plus a constant.
    """

    terms: Terms
    least: int
    most: int
    low: int
    high: int
    prices: list[tuple[int, Expression, dict[Expression, tuple[int, int]]]] = field(
        default_factory=list
    )

    def corners(self) -> list[tuple[int, int]]:
        """Totals with their prices. The price less any multiple of the total is least at one."""
        if not self.prices:
            return [(self.low, 0), (self.high, 0)]
        totals = np.arange(self.low, self.high + 1)
        prices = np.zeros_like(totals)
        for weight, node, inner in self.prices:
            given = {x: sign * totals + constant for x, (sign, constant) in inner.items()}
            prices += weight * tabulated(node, given).clip(node.low, node.high)
        bends = np.flatnonzero(np.diff(prices, 2) > 0) + 1
        return [(int(totals[at]), int(prices[at])) for at in (0, *bends, -1)]


@dataclass
class _Reading:
    """A sum, as terms that are in `least..most`, plus a rest that is in `below..above`."""

    terms: Terms
    least: int
    most: int
    below: int
    above: int


class Tallies:
    """The cost is at least `constant`, plus the terms of `cost`, plus the tallies' prices."""

    def __init__(self, diagrams: Diagrams, deadline: Deadline) -> None:
        self.all: dict[frozenset[tuple[Part, int]], Tally] = {}
        self.cost: Terms = {}
        self.constant = 0
        self._diagrams, self._deadline = diagrams, deadline
        self._parts: dict[object, Part | None] = {}
        self._priced_totals = 0

    def add_cost(self, cost: Expression) -> None:
        total, plain = opened([(cost, 1)]), []
        for node, weight in total.terms.items():
            self._deadline.check()
            if type(node) is Count or self._part(node) or not self._add_price(node, weight):
                plain.append((node, weight))
        reading = self._read(plain)
        self.cost, self.constant = reading.terms, total.constant + reading.below

    def add_constraint(self, constraint: Formula) -> None:
        if type(constraint) is Or:
            reading, low, high = self._read((x, 1) for x in constraint.operands), 1, INFINITY
        elif type(constraint) is Linear and constraint.allowed:
            reading = self._read(zip(constraint.operands, constraint.coefficients, strict=True))
            low, high = constraint.allowed.low, constraint.allowed.high
        else:
            return
        low = reading.least if low == -INFINITY else max(low - reading.above, reading.least)
        high = reading.most if high == INFINITY else min(high - reading.below, reading.most)
        if reading.terms and (low, high) != (reading.least, reading.most):
            tally, sign = self._tally(reading)
            low, high = (low, high) if sign > 0 else (-high, -low)
            if max(low, tally.low) <= min(high, tally.high):
                tally.low, tally.high = max(low, tally.low), min(high, tally.high)

    def _add_price(self, node: Expression, weight: int) -> bool:
        """If it depends on nothing but one sum, which it may hold several times."""
        if abs(weight) * max(-node.low, node.high, 1) > LARGEST:
            return False
        if self._priced_totals > _MOST_PRICED_TOTALS:
            return False
        under: dict[Expression, None] = {}
        fold(node, lambda x, parts: None, under, lambda x: () if _is_sum(x) else x.operands)
        inner, tallies = {}, []
        for x in under:
            if not _is_sum(x):
                if not x.operands and scope(x):
                    return False
                continue
            own = self._read([(x, 1)])
            if not own.terms or own.below != own.above or own.most - own.least > _MOST_TOTALS:
                return False
            if abs(own.below) > LARGEST:
                return False
            tally, sign = self._tally(own)
            inner[x] = sign, own.below
            tallies.append(tally)
        if not tallies or any(tally is not tallies[0] for tally in tallies):
            return False
        self._priced_totals += tallies[0].most - tallies[0].least + 1
        if self._priced_totals > _MOST_PRICED_TOTALS:
            return False
        tallies[0].prices.append((weight, node, inner))
        return True

    def _tally(self, reading: _Reading) -> tuple[Tally, int]:
        """And the sign that the reading has in it."""
        sign = 1 if reading.terms[min(reading.terms)] > 0 else -1
        terms = {part: sign * weight for part, weight in reading.terms.items()}
        least, most = sorted([sign * reading.least, sign * reading.most])
        tally = Tally(terms, least, most, least, most)
        return self.all.setdefault(frozenset(terms.items()), tally), sign

    def _read(self, weighted: Iterable[tuple[Expression, int]]) -> _Reading:
        total, terms = opened(weighted), Terms()
        read, rest = [], []
        for node, weight, part in self._terms(total.terms.items()):
            if part and abs(weight) * max(-node.low, node.high, 1) <= LARGEST:
                terms[part] = terms.get(part, 0) + weight
                read.append((node, weight))
            else:
                rest.append((node, weight))
        (least, most), (below, above) = _ends(read), _ends(rest)
        terms = {part: weight for part, weight in terms.items() if weight}
        return _Reading(terms, least, most, total.constant + below, total.constant + above)

    def _terms(
        self, weighted: Iterable[tuple[Expression, int]]
    ) -> Iterator[tuple[Expression, int, Part | None]]:
        for node, weight in weighted:
            self._deadline.check()
            if type(node) is not Count:
                yield node, weight, self._part(node)
                continue
            for x in node.operands:
                test = Linear(UNARY, (x,), node.counted)
                yield test, weight, self._part(test, (x, node.counted))

    def _part(self, node: Expression, key: object = None) -> Part | None:
        key = key or node
        if key not in self._parts:
            self._parts[key] = self._diagrams.part(node, is_rule=False)
        return self._parts[key]


def _is_sum(node: Expression) -> bool:
    return type(node) is Count or (type(node) is Sum and len(node.operands) > 1)


def _ends(terms: list[tuple[Expression, int]]) -> tuple[int, int]:
    return least_sum(terms), -least_sum((node, -weight) for node, weight in terms)
