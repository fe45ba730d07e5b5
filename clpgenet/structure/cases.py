"""What an expression comes to in the case that one successor of a circuit has a given value."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from clpgenet.model.expressions import (
    And,
    Constant,
    Element,
    Expression,
    Formula,
    Linear,
    Or,
    Sum,
    Variable,
)
from clpgenet.model.intset import IntSet
from clpgenet.source.deadline import Deadline

_DEEPEST = 10  # whatever lies deeper is left whole, which also ends a cycle of definitions

Case = Mapping[Expression, int]


class Form(NamedTuple):
    """A weighted sum of the expressions that were left whole, plus a constant."""

    terms: dict[Expression, int]
    offset: int

    def least(self, factor: int) -> int:
        """That so many times the sum can be."""
        ends = [min(factor * k * x.low, factor * k * x.high) for x, k in self.terms.items()]
        return factor * self.offset + sum(ends)


class Cases:
    def __init__(
        self,
        successors: Iterable[Expression],
        definitions: Mapping[Variable, Expression],
        deadline: Deadline,
    ) -> None:
        self._definitions, self._deadline = definitions, deadline
        self._within = {x: frozenset([x]) for x in successors if type(x) is not Constant}
        self._successors = frozenset(self._within)
        self._case: Case = {}
        self._forms: dict[tuple[Expression, int], Form] = {}  # in that case, at each depth

    def successors_in(self, node: Expression, depth: int = 0) -> frozenset[Expression]:
        if node not in self._within:
            self._within[node] = frozenset()
            parts = self._parts(node) if depth < _DEEPEST else ()
            found = [self.successors_in(part, depth + 1) for part in parts]
            self._within[node] = frozenset().union(*found)
        return self._within[node]

    def form(self, node: Expression, case: Case, depth: int = 0) -> Form:
        """With no case, it is only opened into the terms of a sum."""
        if case != self._case:
            self._case, self._forms = case, {}
        if (node, depth) not in self._forms:
            self._deadline.check()
            self._forms[node, depth] = self._new_form(node, case, depth)
        return self._forms[node, depth]

    def _new_form(self, node: Expression, case: Case, depth: int) -> Form:
        if node in case or type(node) is Constant:
            return Form({}, case.get(node, node.low))
        whole = Form({node: 1}, 0)
        if depth >= _DEEPEST or node in self._successors:
            return whole
        if type(node) is Sum:
            return self._total(node, node.offset, case, depth)
        if not self.successors_in(node):
            return whole
        if type(node) is Variable:
            return self.form(self._definitions[node], case, depth + 1)
        if not case or type(node) is And or type(node) is Or:
            return whole
        if type(node) is Element:
            index, items = self.form(node.operands[0], case, depth + 1), node.operands[1:]
            place = min(max(index.offset - node.first, 0), len(items) - 1)
            return whole if index.terms else self.form(items[place], case, depth + 1)
        operands = [self.form(operand, case, depth + 1) for operand in node.operands]
        if any(operand.terms for operand in operands):
            return whole
        return Form({}, node.apply([operand.offset for operand in operands]))

    def facts(self, goal: Formula, case: Case) -> Iterator[tuple[Form, IntSet]]:
        """Sums that must be in a set, if the goal holds in this case."""
        waiting, seen = [(goal, 0)], {goal}
        while waiting:
            goal, depth = waiting.pop()
            parts: list[Formula] = []
            if type(goal) is Linear:
                yield self._total(goal, 0, case, depth), goal.allowed
            elif type(goal) is And:
                parts = list(goal.operands)
            elif type(goal) is Or:
                parts = [part for part in goal.operands if self.form(part, case) != ({}, 0)]
                parts = parts if len(parts) == 1 else []
            if depth < _DEEPEST:
                waiting += [(part, depth + 1) for part in reversed(parts) if part not in seen]
                seen.update(parts)

    def _parts(self, node: Expression) -> tuple[Expression, ...]:
        if type(node) is Variable and node in self._definitions:
            return (self._definitions[node],)
        return node.operands

    def _total(self, node: Sum | Linear, offset: int, case: Case, depth: int) -> Form:
        terms: defaultdict[Expression, int] = defaultdict(int)
        for weight, operand in zip(node.coefficients, node.operands, strict=True):
            part = self.form(operand, case, depth + 1)
            offset += weight * part.offset
            for x, own in part.terms.items():
                terms[x] += weight * own
        return Form({x: weight for x, weight in terms.items() if weight}, offset)
