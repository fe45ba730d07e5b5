"""A graph in which equal structures are one vertex, and the exact test of a symmetry on it."""

from collections.abc import Hashable, Iterable

from clpgenet.checkers.complete.symmetry.budget import Budget

# An edge is one integer: its role in the high bits, and the child in the low ones.
ROLE_SHIFT = 24
CHILD_MASK = (1 << ROLE_SHIFT) - 1

# Pairs of leaves that change places, each pair given both ways round.
Swap = dict[int, int]


class Graph:
    """A vertex means what its label and its edges say, in whatever order the edges come.

    The leaves, which are the variables and the values, are numbered first, and a child always
    before its parents. The `roots` are what must hold.
    """

    def __init__(self, budget: Budget) -> None:
        self.labels: list[int] = []
        self.edges: list[tuple[int, ...]] = []
        self.parents: list[list[int]] = []
        self.roots: set[int] = set()
        self.leaf_count = 0
        self._budget = budget
        self._numbers: dict[Hashable, int] = {None: 0}
        self._vertices: dict[tuple[int, tuple[int, ...]], int] = {}

    def role(self, name: Hashable) -> int:
        """What to add to a child to make an edge. A bare child is an edge with no role."""
        return self._number(name) << ROLE_SHIFT

    def leaf(self, label: Hashable) -> int:
        self.leaf_count += 1
        return self._add(self._number(label), ())

    def vertex(self, label: Hashable, edges: Iterable[int]) -> int:
        key = (self._number(label), tuple(sorted(edges)))
        self._budget.spend(6 + len(key[1]))
        vertex = self._vertices.get(key)
        if vertex is None:
            vertex = self._vertices[key] = self._add(*key)
        return vertex

    def is_symmetry(self, swap: Swap) -> bool:
        """Whether the swap maps the roots onto themselves."""
        labels, spend = self.labels, self._budget.spend
        if any(swap.get(b) != a or labels[a] != labels[b] for a, b in swap.items()):
            return False
        above: set[int] = set()
        waiting = list(swap)
        for vertex in waiting:
            spend(2 + len(self.parents[vertex]) // 4)
            fresh = set(self.parents[vertex]) - above
            above |= fresh
            waiting += fresh
        shift = {leaf: image - leaf for leaf, image in swap.items()}
        for vertex in sorted(above):
            spend(4 + len(self.edges[vertex]) // 2)
            edges = sorted([edge + shift.get(edge & CHILD_MASK, 0) for edge in self.edges[vertex]])
            image = self._vertices.get((labels[vertex], tuple(edges)))
            if image is None or (vertex in self.roots and image not in self.roots):
                return False
            shift[vertex] = image - vertex
        return True

    def _number(self, name: Hashable) -> int:
        return self._numbers.setdefault(name, len(self._numbers))

    def _add(self, label: int, edges: tuple[int, ...]) -> int:
        self._budget.spend(3)
        vertex = len(self.labels)
        self.labels.append(label)
        self.edges.append(edges)
        self.parents.append([])
        for edge in edges:
            self.parents[edge & CHILD_MASK].append(vertex)
        return vertex
