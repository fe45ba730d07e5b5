"""Makes the moves that a model's structure calls for."""

from collections.abc import Iterator
from typing import Any

from clpgenet.checkers.guided.moves.block_exchange import ExchangeBlocks
from clpgenet.checkers.guided.moves.block_fill import FillBlock
from clpgenet.checkers.guided.moves.block_swap import SwapBlocks
from clpgenet.checkers.guided.moves.change import Change
from clpgenet.checkers.guided.moves.displace import Displace
from clpgenet.checkers.guided.moves.ejection_chain import EjectionChain
from clpgenet.checkers.guided.moves.insertion import Insert
from clpgenet.checkers.guided.moves.items import ChangeItem, SwapItems
from clpgenet.checkers.guided.moves.kempe_chain import KempeChain
from clpgenet.checkers.guided.moves.reversal import Reverse
from clpgenet.checkers.guided.moves.swap import SwapWithNeighbour
from clpgenet.structure.analysis import Structure
from clpgenet.structure.grids import Grid

SMALL_MOVES = 3  # this many come first, and change only a few variables
_MOST_GRIDS = 6  # the largest. Each has several moves, and each move some of the time
_SHORTEST_LINE = 3


def moves_for(structure: Structure, decisions: Any) -> Iterator[Any]:
    for kind in (Change, SwapWithNeighbour, Displace, KempeChain, EjectionChain):
        yield kind(decisions)
    alike: dict[tuple[int, ...], list[Grid]] = {}
    for grid in _searched_grids(structure):
        alike.setdefault(grid.sizes, []).append(grid)
        for axis, length in enumerate(grid.sizes):
            lines = list(grid.lines(axis))
            kinds: list[Any] = [SwapBlocks] * (len(lines) > 1)
            kinds += [FillBlock, ExchangeBlocks, Insert, Reverse] * (length >= _SHORTEST_LINE)
            yield from (kind(decisions, lines) for kind in kinds)
    for grids in alike.values():
        yield SwapItems(decisions, grids)
        if len(grids) > 1:
            yield ChangeItem(decisions, grids)


def _searched_grids(structure: Structure) -> list[Grid]:
    grids = [
        Grid(grid.sizes, [None if x in structure.computed else x for x in grid.cells])
        for grid in structure.grids
    ]
    sized = [(sum(map(bool, grid.cells)), grid) for grid in grids]
    return [grid for size, grid in sorted(sized, key=lambda own: -own[0])[:_MOST_GRIDS] if size > 1]
