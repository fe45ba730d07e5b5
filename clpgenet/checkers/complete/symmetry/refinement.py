"""Colour refinement: splits a graph's vertices into cells that their surroundings cannot tell
apart. It only guides guesses, so a collision of its sums costs nothing but a symmetry missed."""

from collections import defaultdict
from random import Random

from clpgenet.checkers.complete.symmetry.budget import Budget
from clpgenet.checkers.complete.symmetry.graph import CHILD_MASK, ROLE_SHIFT, Graph


class Partition:
    """Cells are numbered by structure alone, so a symmetry maps each to the one of its number."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self._budget, self._leaf_count = budget, graph.leaf_count
        random = Random(0)
        weights: dict[int, tuple[int, int]] = defaultdict(
            lambda: (random.getrandbits(24) + 1, random.getrandbits(24) + 1)
        )
        self._neighbours: list[list[tuple[int, int]]] = [[] for _ in graph.labels]
        self._cell_of: list[int] = []
        self._cells: list[set[int]] = []
        self._split_from: list[int] = []
        numbers: dict[tuple[int, bool], int] = {}
        for vertex, edges in enumerate(graph.edges):
            budget.spend(3 + len(edges))
            for edge in edges:
                down, up = weights[edge >> ROLE_SHIFT]
                self._neighbours[vertex].append((edge & CHILD_MASK, down))
                self._neighbours[edge & CHILD_MASK].append((vertex, up))
            cell = numbers.setdefault((graph.labels[vertex], vertex in graph.roots), len(numbers))
            if cell == len(self._cells):
                self._cells.append(set())
            self._cells[cell].add(vertex)
            self._cell_of.append(cell)
        self._refine(list(range(len(self._cells))))

    def leaf_cells(self) -> list[list[int]]:
        """The cells that hold several leaves."""
        cells = [self._cells[cell] for cell in dict.fromkeys(self._cell_of[: self._leaf_count])]
        return [sorted(cell) for cell in cells if len(cell) > 1]

    def singled_out(self, leaf: int) -> list[set[int]]:
        """The new cells of leaves when this one is told from the rest. Nothing stays changed."""
        first = len(self._cells)
        self._refine([self._split_off(self._cell_of[leaf], {leaf})])
        found = [set(cell) for cell in self._cells[first:] if min(cell) < self._leaf_count]
        while len(self._cells) > first:
            members, cell = self._cells.pop(), self._split_from.pop()
            self._budget.spend(2 + len(members) // 4)
            self._cells[cell] |= members
            for vertex in members:
                self._cell_of[vertex] = cell
        return found

    def _refine(self, waiting: list[int]) -> None:
        cells, cell_of, spend = self._cells, self._cell_of, self._budget.spend
        while waiting:
            sums: dict[int, int] = {}
            for vertex in cells[waiting.pop()]:
                neighbours = self._neighbours[vertex]
                spend(1 + len(neighbours) // 2)
                for other, weight in neighbours:
                    sums[other] = sums.get(other, 0) + weight
            touched: dict[int, dict[int, set[int]]] = {}
            for vertex, total in sums.items():
                cell = cell_of[vertex]
                if len(cells[cell]) > 1:
                    touched.setdefault(cell, {}).setdefault(total, set()).add(vertex)
            spend(3 + len(sums))
            for cell, by_sum in sorted(touched.items()):
                spend(4)
                parts = [by_sum[total] for total in sorted(by_sum)]
                # The largest part keeps the cell's number, and need not be looked at again.
                largest = max(parts, key=len)
                untouched = len(cells[cell]) - sum(map(len, parts))
                if untouched < len(largest):
                    if untouched:
                        parts.append(cells[cell].difference(*parts))
                    parts = [part for part in parts if part is not largest]
                waiting += [self._split_off(cell, part) for part in parts]

    def _split_off(self, cell: int, members: set[int]) -> int:
        self._budget.spend(3 + len(members) // 4)
        number = len(self._cells)
        self._cells[cell] -= members
        self._cells.append(members)
        self._split_from.append(cell)
        for vertex in members:
            self._cell_of[vertex] = number
        return number
