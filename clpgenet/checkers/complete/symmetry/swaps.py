"""Guesses swaps of two values or two rows, and keeps those that the graph confirms."""

from collections.abc import Iterator

from clpgenet.checkers.complete.symmetry.budget import Budget
from clpgenet.checkers.complete.symmetry.encoding import Encoding
from clpgenet.checkers.complete.symmetry.graph import Swap
from clpgenet.checkers.complete.symmetry.refinement import Partition
from clpgenet.checkers.complete.symmetry.sorts import Classes
from clpgenet.search.store import Store

_MOST_MISSES_IN_A_ROW = 4


def find_swaps(encoding: Encoding, store: Store, budget: Budget) -> Iterator[Swap]:
    """Where it can, each swap is of a row, or a value, with the last one like it."""
    graph, variables = encoding.graph, encoding.variables
    partition = Partition(graph, budget)
    orbits: Classes[int] = Classes()
    cells = [
        cell
        for cell in partition.leaf_cells()
        if cell[0] in encoding.values or store.domain(variables[cell[0]]).size > 1
    ]
    for cell in sorted(cells, key=lambda cell: (cell[0] not in encoding.values, len(cell))):
        budget.spend(2 * len(cell))
        if len({orbits.find(leaf) for leaf in cell}) == 1:
            continue
        tried: dict[tuple[int, ...], list[list[set[int]]]] = {}
        reached: set[int] = set()
        misses = 0
        for leaf in cell:
            if orbits.find(leaf) in reached:
                continue
            view = partition.singled_out(leaf)
            alike = tried.setdefault(tuple(map(len, view)), [])
            # In a matrix, the last leaf leads to the next column, and the first to the next row.
            guesses = [_pair_up(other, view, budget) for other in [*alike[1:][-1:], *alike[:1]]]
            alike.append(view)
            swap = next(filter(graph.is_symmetry, sorted(filter(None, guesses), key=len)), None)
            if swap:
                yield swap
                budget.spend(2 * len(swap) + len(reached))
                for pair in swap.items():
                    orbits.join(*pair)
                reached = {orbits.find(earlier) for earlier in reached}
            reached.add(orbits.find(leaf))
            misses = 0 if swap else misses + 1
            if misses > _MOST_MISSES_IN_A_ROW:
                break


def _pair_up(left: list[set[int]], right: list[set[int]], budget: Budget) -> Swap | None:
    """Leaves that cannot be told apart are paired in their order of declaration."""
    swap: Swap = {}
    for ones, others in zip(left, right, strict=True):
        budget.spend(4 + len(ones))
        for one, other in zip(sorted(ones - others), sorted(others - ones), strict=True):
            if swap.setdefault(one, other) != other or swap.setdefault(other, one) != one:
                return None
    return swap
