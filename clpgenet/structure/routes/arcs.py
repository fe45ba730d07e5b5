"""Reads constraints and sums as they stand for each arc."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from clpgenet.model import logic
from clpgenet.model.expressions import Count, Expression, Formula, Linear, Lookup, Or, Sum, Variable
from clpgenet.model.intset import IntSet
from clpgenet.source.deadline import Deadline
from clpgenet.structure.routes.differences import Bounds, Differences, differences
from clpgenet.structure.routes.forms import Cases, Reader, UnreadableError
from clpgenet.structure.routes.graph import LARGEST, Graph, Numbers
from clpgenet.structure.tabulation import members

Terms = Iterable[tuple[int, Expression]]


class Total(NamedTuple):
    """The weights of the arcs that are taken must add up to something in `low..high`."""

    weights: Numbers
    low: int
    high: int


class ArcSum(NamedTuple):
    """The weights of the arcs that are taken, plus `constant` and the `rest`."""

    weights: Numbers
    constant: int
    rest: list[tuple[int, Expression]]


def opened(terms: Terms) -> Iterator[tuple[int, Expression | None]]:
    """With sums and counts taken apart. None stands for 1."""
    waiting, seen = list(terms), set()
    while waiting:
        factor, node = waiting.pop()
        if type(node) is Sum and node not in seen:  # shared sums could be exponentially many
            seen.add(node)
            yield factor * node.offset, None
            waiting += [
                (factor * k, x) for k, x in zip(node.coefficients, node.operands, strict=True)
            ]
        elif type(node) is Count:
            yield from [(factor, Linear(logic.UNARY, (x,), node.counted)) for x in node.operands]
        else:
            yield factor, node


class Arcs:
    def __init__(self, graph: Graph, domains: Sequence[IntSet], deadline: Deadline) -> None:
        self._graph, self._deadline = graph, deadline
        self.reader = Reader(graph.choosers, domains)

    def rows(
        self, source: int, goal: Formula, key: Variable, bounds: Bounds
    ) -> Iterator[Differences | None]:
        """It forbids the arcs on which the goal fails."""
        unsettled = None  # of the key's values: `next[a] = b -> ...` says nothing of most
        for part in goal.operands if type(goal) is Or else ():
            if (
                type(part) is Linear
                and part.operands == (key,)
                and part.coefficients == logic.UNARY
            ):
                unsettled = ~part.allowed
        tails, heads, cases = self._cases(key, unsettled)
        if len(tails):
            outcome = cases.outcome(goal)
            self._graph.allowed[tails[outcome.fails], heads[outcome.fails]] = False
            if (outcome.unread & ~outcome.fails).any():
                yield None
            yield from differences(source, tails, heads, outcome.needs, bounds)

    def sum(self, terms: Terms, *, wholly: bool = False) -> ArcSum:
        """`wholly` raises `UnreadableError` rather than leave a rest."""
        weights, constant, rest = np.zeros(self._graph.allowed.shape, np.int64), 0, []
        for factor, node in opened(terms):
            if node is None or node.low == node.high:
                constant += factor * (1 if node is None else node.low)
            elif not self._add(weights, factor, node):
                if wholly:
                    raise UnreadableError
                rest.append((factor, node))
        if max(weights.max(), -weights.min()) > LARGEST:
            raise UnreadableError
        return ArcSum(weights, constant, rest)

    def total(self, goal: Formula) -> Total | None:
        if type(goal) is not Linear or len(goal.allowed.spans) != 1:
            return None
        try:
            found = self.sum(zip(goal.coefficients, goal.operands, strict=True), wholly=True)
        except UnreadableError:
            return None
        reach = LARGEST * (len(found.weights) + 1)
        low, high = [min(max(end - found.constant, -reach), reach) for end in goal.allowed.spans[0]]
        return Total(found.weights, low, high)

    def lookups_in(self, roots: Iterable[Expression]) -> Numbers:
        """What each chooser first looks up, which is likely to be a distance."""
        weights, keys = np.zeros(self._graph.allowed.shape, np.int64), set()
        waiting = list(roots)
        seen = set(waiting)
        while waiting:
            node = waiting.pop()
            if type(node) is not Lookup:
                self._deadline.check()
                fresh = [x for x in node.operands if x.operands and x not in seen]
                seen.update(fresh)
                waiting += fresh
            elif (own := self.reader.keys_in(node)) not in keys and self._add(weights, 1, node):
                keys.add(own)
        return weights

    def _add(self, weights: Numbers, factor: int, node: Expression) -> bool:
        keys = self.reader.keys_in(node)
        if len(keys) != 1 or abs(factor) * max(-node.low, node.high) > LARGEST:
            return False
        tails, heads, cases = self._cases(keys[0], None)
        try:
            weights[tails, heads] += factor * cases.value(node).numbers
        except UnreadableError:
            return False
        return True

    def _cases(self, key: Variable, values: IntSet | None) -> tuple[Numbers, Numbers, Cases]:
        self._deadline.check()
        node, offset, is_successor, ring = self._graph.choosers[key]
        others = np.flatnonzero(
            (self._graph.allowed if is_successor else self._graph.allowed.T)[node]
        )
        if values is not None:
            others = others[members(others + offset, values)]
        own = np.full(len(others), node)
        cases = Cases(self.reader, key, others + offset, node - ring.start)
        return (own, others, cases) if is_successor else (others, own, cases)
