"""A store and its objective as a `Graph`, with the order of operands dropped where it is idle."""

from collections.abc import Hashable, Sequence

from clpgenet.checkers.complete.symmetry.budget import Budget
from clpgenet.checkers.complete.symmetry.graph import Graph
from clpgenet.checkers.complete.symmetry.sorts import Sort, find_sorts, parts_of, signless_sum
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.binpacking import BinPacking
from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn
from clpgenet.model.constraints.regular import Regular
from clpgenet.model.constraints.table import Table
from clpgenet.model.expressions import (
    Absolute,
    And,
    Constant,
    Count,
    Element,
    Expression,
    Linear,
    Lookup,
    Maximum,
    Minimum,
    Operation,
    Or,
    Sum,
    Variable,
)
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import UNARY, conjuncts
from clpgenet.model.model import Objective
from clpgenet.model.traversal import fold, scope
from clpgenet.search.store import Store

_COMMUTATIVE = (And, Or, Minimum, Maximum, Count, AllDifferent)


class Encoding:
    """Leaf `i` is `variables[i]`; the leaves after those are the keys of `values`."""

    def __init__(self, store: Store, objective: Objective | None, budget: Budget) -> None:
        self._store, self._budget = store, budget
        budget.spend(4 * len(store.constraints))
        goals = conjuncts(store.constraints, through_holds=True)
        aims = [objective.expression] if objective else []
        nodes = self._bottom_up([*goals, *aims])
        # A bound on an objective of one variable narrows that variable, which so must stay put.
        alone = [found[0] for aim in aims if len(found := scope(aim, most=1)) == 1]
        self.sorts = find_sorts(nodes, [*aims, *alone], store, budget)
        self.variables = sorted((x for x in nodes if type(x) is Variable), key=lambda x: x.index)
        self.graph = graph = Graph(budget)
        self._vertex: dict[Expression, int] = {
            x: graph.leaf(("variable", self.sorts.get(x) or store.domain(x)))
            for x in self.variables
        }
        self._leaf = {
            (sort, value): graph.leaf(("value", sort))
            for sort in dict.fromkeys(self.sorts.values())
            for value in sort.values
        }
        self.values = {leaf: named for named, leaf in self._leaf.items()}
        self._shared: dict[Hashable, int] = {}
        self._mirrors: dict[IntSet, IntSet] = {}
        for x in self.variables:
            if (sort := self.sorts.get(x)) and store.domain(x) != sort.values:
                graph.roots.add(self._membership(x, store.domain(x)))
        for node in nodes:
            if type(node) is not Variable:
                self._vertex[node] = self._encode(node)
        graph.roots.update(self._vertex[goal] for goal in goals)
        graph.roots.update(graph.vertex("objective", [self._vertex[aim]]) for aim in aims)

    def _bottom_up(self, roots: Sequence[Expression]) -> list[Expression]:
        def parts(node: Expression) -> Sequence[Expression]:
            found = parts_of(node)
            self._budget.spend(5 + len(found))
            return found

        done: dict[Expression, None] = {}
        for root in roots:
            fold(root, lambda node, results: None, done, parts)
        return list(done)

    def _encode(self, node: Expression) -> int:
        graph = self.graph
        kind: type = type(node)
        if type(node) is Linear and node.coefficients == UNARY and node.operands[0] in self.sorts:
            return self._membership(node.operands[0], node.allowed)
        children = [self._vertex[part] for part in parts_of(node)]
        if type(node) is Linear:
            return self._linear(node, children)
        if type(node) is Sum:
            return graph.vertex((Sum, node.offset), self._weighted(node.coefficients, children))
        if inner := signless_sum(node):
            return self._signless(Absolute, inner.coefficients, children)
        if kind is Count or kind is AllDifferent:
            sort, names = self._names(node.operands)
            if sort and type(node) is Count:
                return graph.vertex("count", [*names, self._set(sort, node.counted)])
            children = names
        if kind in _COMMUTATIVE or (type(node) is Operation and node.operator == "*"):
            return graph.vertex((kind, node.parameters), children)
        if type(node) is BinPacking:
            return self._packing(node, children)
        if type(node) is Element and type(index := node.operands[0]) is Variable:
            if sort := self.sorts.get(index):
                cells = {v: children[1 + v - node.first] for v in self._store.domain(index)}
                return graph.vertex("element", [children[0], *self._keyed(sort, cells)])
        elif type(node) is Lookup and type(index := node.operands[0]) is Variable:
            if sort := self.sorts.get(index):
                domain = self._store.domain(index)
                cells = {v: self._cell(None, node.table[v - node.first]) for v in domain}
                return graph.vertex("element", [children[0], *self._keyed(sort, cells)])
        elif type(node) is Table:
            self._budget.spend(len(node.rows) // 8)
            if any(x in self.sorts for x in node.operands):
                return graph.vertex("table", [*self._in_order(children), self._rows(node)])
        elif kind is Cumulative or kind is Diffn:
            # Tasks, or rectangles, may come in any order. A capacity is left over at the end.
            width = 3 if kind is Cumulative else 4
            n = len(children) // width
            items = [self._tuple(children[i : width * n : n]) for i in range(n)]
            return graph.vertex(kind, [*items, *self._in_order(children[width * n :])])
        elif type(node) is Regular:
            self._budget.spend(len(node.moves))
        return graph.vertex((kind, node.parameters), self._in_order(children))

    def _weighted(self, weights: Sequence[int], children: Sequence[int]) -> list[int]:
        self._budget.spend(len(children))
        role = self.graph.role
        return [role(weight) + child for weight, child in zip(weights, children, strict=True)]

    def _in_order(self, children: Sequence[int]) -> list[int]:
        return self._weighted(range(len(children)), children)

    def _tuple(self, children: Sequence[int]) -> int:
        return self.graph.vertex("tuple", self._in_order(children))

    def _linear(self, node: Linear, children: list[int]) -> int:
        """A comparison and its mirror image, with every sign changed, are one vertex."""
        allowed, weights = node.allowed, node.coefficients
        self._budget.spend(4 + len(allowed.spans))
        if allowed not in self._mirrors:
            self._mirrors[allowed] = allowed.preimage(-1)
        mirror = self._mirrors[allowed]
        if allowed.spans == mirror.spans:
            if len(children) == 2 and weights[0] == -weights[1]:
                return self.graph.vertex(("apart", abs(weights[0]), allowed), self._pair(node))
            return self._signless(allowed, weights, children)
        if mirror.spans < allowed.spans:
            allowed, weights = mirror, tuple([-weight for weight in weights])
        return self.graph.vertex((Linear, allowed), self._weighted(weights, children))

    def _pair(self, node: Linear) -> list[int]:
        x, y = node.operands
        if type(x) is Constant or type(y) is Constant:
            return self._names(node.operands)[1]
        return [self._vertex[x], self._vertex[y]]

    def _signless(self, label: Hashable, weights: Sequence[int], children: list[int]) -> int:
        edges = self._weighted([abs(weight) for weight in weights], children)
        added = [edge for edge, weight in zip(edges, weights, strict=True) if weight > 0]
        taken = [edge for edge, weight in zip(edges, weights, strict=True) if weight < 0]
        # Terms of weight 0 stay, so that no vertex is left without a parent.
        idle = [edge for edge, weight in zip(edges, weights, strict=True) if weight == 0]
        sides = [self.graph.vertex((Sum, 0), side + idle) for side in (added, taken)]
        return self.graph.vertex(("signless", label), sides)

    def _names(self, operands: Sequence[Expression]) -> tuple[Sort | None, list[int]]:
        """The sort of operands that are linked, and their vertices, with constants as values."""
        sort = next((self.sorts[x] for x in operands if x in self.sorts), None)
        return sort, [
            self._leaf[sort, x.low] if sort and type(x) is Constant else self._vertex[x]
            for x in operands
        ]

    def _set(self, sort: Sort, values: IntSet) -> int:
        """As an edge. A set of most of the values is given by those that it lacks."""
        if (sort, values) not in self._shared:
            self._budget.spend(10 + len(values.spans) + len(sort.values.spans))
            inside = sort.values & values
            lacking = 2 * inside.size > sort.values.size
            listed = sort.values & ~inside if lacking else inside
            vertex = self.graph.vertex(("set", lacking), [self._leaf[sort, v] for v in listed])
            self._shared[sort, values] = self.graph.role("set") + vertex
        return self._shared[sort, values]

    def _membership(self, variable: Expression, values: IntSet) -> int:
        edges = [self._vertex[variable], self._set(self.sorts[variable], values)]
        return self.graph.vertex("count", edges)

    def _keyed(self, sort: Sort, cells: dict[int, int]) -> list[int]:
        role = self.graph.role("cell")
        return [role + self._tuple([self._leaf[sort, key], cell]) for key, cell in cells.items()]

    def _packing(self, node: BinPacking, children: list[int]) -> int:
        count = len(node.sizes)
        sort, bins = self._names(node.operands[:count])
        loads = dict(enumerate(children[count:], node.first))
        if sort:
            cells = self._keyed(sort, loads)
        else:
            cells = [self.graph.role(("bin", key)) + load for key, load in loads.items()]
        return self.graph.vertex(BinPacking, [*self._weighted(node.sizes, bins), *cells])

    def _rows(self, node: Table) -> int:
        """As an edge. A row is left out if it has a value that its column's sort lacks."""
        sorts = tuple([self.sorts.get(x) for x in node.operands])
        if (node.rows, sorts) not in self._shared:
            rows = []
            for row in sorted(node.rows):
                self._budget.spend(2 * len(row))
                cells = list(zip(sorts, row, strict=True))
                if all(sort is None or value in sort.values for sort, value in cells):
                    rows.append(self._tuple([self._cell(*cell) for cell in cells]))
            vertex = self.graph.vertex("rows", rows)
            self._shared[node.rows, sorts] = self.graph.role("rows") + vertex
        return self._shared[node.rows, sorts]

    def _cell(self, sort: Sort | None, value: int) -> int:
        return self._leaf[sort, value] if sort else self.graph.vertex((Constant, value), ())
