"""Expressions on a few neighbouring cells of a row, as decision diagrams that read it in order."""

from collections.abc import Hashable, Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from clpgenet.model.constraints.regular import Regular
from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import fold, scope, shape
from clpgenet.source.deadline import Deadline
from clpgenet.structure.rows.lines import MOST_NEIGHBOURS, Row
from clpgenet.structure.tabulation import Numbers, tabulated

BROKEN, KEPT = 0, 1  # the nodes in which a rule ends
_WIDEST = 15  # cells from the first that is read to the last
_MOST_CASES = 5_000
_MOST_NODES = 20_000


class Node(NamedTuple):
    """For each value of a cell, the node for the next cell; at a term's last, its value."""

    children: tuple[int, ...]
    is_last: bool


class Part(NamedTuple):
    """A diagram, which starts at this cell of this row."""

    row: int
    cell: int
    root: int


class Diagrams:
    """Equal diagrams are one node, wherever they start."""

    def __init__(self, rows: Sequence[Row], deadline: Deadline) -> None:
        self.nodes = [Node((), False)] * 2
        self._rows, self._deadline = rows, deadline
        self._homes = {x: (r, c) for r, row in enumerate(rows) for c, x in enumerate(row.cells)}
        self._numbers: dict[Node, int] = {}
        self._roots: dict[Hashable, int | None] = {}

    def part(self, node: Expression, *, is_rule: bool) -> Part | None:
        """A *rule* must hold. Anything else is a *term*, whose value is wanted."""
        is_regular = is_rule and type(node) is Regular
        variables = node.operands if is_regular else scope(node, MOST_NEIGHBOURS)
        if not variables or not all(x in self._homes for x in variables):
            return None
        ordered = sorted([x for x in variables if type(x) is Variable], key=self._homes.__getitem__)
        (row, first), (last_row, last) = self._homes[ordered[0]], self._homes[ordered[-1]]
        if row != last_row or len(self.nodes) > _MOST_NODES:
            return None
        offsets = tuple([self._homes[x][1] - first for x in ordered])
        if is_regular:
            if ordered != list(variables) or len(set(ordered)) < len(ordered):
                return None
        elif len(ordered) > MOST_NEIGHBOURS or last - first >= _WIDEST:
            return None
        values = self._rows[row].values
        key = shape(node, ordered), offsets, values, is_rule
        if key not in self._roots:
            self._deadline.check()
            if is_regular and type(node) is Regular:
                self._roots[key] = self._unrolled(node, offsets, values)
            else:
                self._roots[key] = self._tabulated(node, ordered, offsets, values, is_rule)
        root = self._roots[key]
        return None if root is None else Part(row, first, root)

    def _number(self, children: Sequence[int], *, is_last: bool = False) -> int:
        node = Node(tuple(children), is_last)
        if not is_last and set(children) in ({BROKEN}, {KEPT}):
            return children[0]
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[node]

    def _unrolled(self, regular: Regular, offsets: Sequence[int], values: IntSet) -> int | None:
        states = dict.fromkeys([regular.start, *regular.moves.values()])
        if len(states) * len(offsets) > _MOST_NODES:
            return None
        after = {state: KEPT if state in regular.finals else BROKEN for state in states}
        for offset in reversed(range(offsets[-1] + 1)):
            before = {}
            for state in states:
                onward = [
                    regular.moves.get((state, x)) if offset in offsets else state for x in values
                ]
                before[state] = self._number([BROKEN if x is None else after[x] for x in onward])
            after = before
        return after[regular.start]

    def _tabulated(
        self,
        node: Expression,
        variables: Sequence[Variable],
        offsets: Sequence[int],
        values: IntSet,
        is_rule: bool,
    ) -> int | None:
        """Only one value is tried of those that the node cannot tell apart."""
        every = np.array(list(values), np.int64)
        views = _views(node, variables)
        kinds = {}  # of each value, by offset
        given: dict[Expression, Numbers] = {}
        for axis, (x, offset) in enumerate(zip(variables, offsets, strict=True)):
            seen = np.array([tabulated(view, {x: every}) for view in views[x]])
            _, samples, kind = np.unique(seen, axis=1, return_index=True, return_inverse=True)
            given[x] = every[samples].reshape(-1, *[1] * (len(variables) - axis - 1))
            kinds[offset] = kind.ravel().tolist()
        if prod(len(own) for own in given.values()) > _MOST_CASES:
            return None
        level = tabulated(node, given).ravel().tolist()
        for offset in reversed(range(offsets[-1] + 1)):
            own = kinds.get(offset, [0] * len(every))
            is_last = offset == offsets[-1] and not is_rule
            level = [
                self._number([level[start + kind] for kind in own], is_last=is_last)
                for start in range(0, len(level), max(own) + 1)
            ]
        return level[0]


def _views(root: Expression, variables: Sequence[Variable]) -> dict[Variable, list[Expression]]:
    """The largest parts that depend on each variable alone."""
    views: dict[Variable, list[Expression]] = {x: [] for x in variables}

    def reads(node: Expression, parts: list[frozenset[Variable]]) -> frozenset[Variable]:
        own = frozenset([node]) if type(node) is Variable else frozenset[Variable]().union(*parts)
        for operand, part in zip(node.operands, parts, strict=True):
            if len(part) == 1 < len(own):
                views[next(iter(part))].append(operand)
        return own

    if len(fold(root, reads, {})) == 1:
        views[variables[0]].append(root)
    return views
