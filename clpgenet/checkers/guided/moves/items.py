"""Moves of an *item*: the cells at one place in grids of one shape, such as a period and a room."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Decisions, Move, below, exchange
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints

from clpgenet.structure.grids import Grid


@cython.cclass
class _ItemMove(Move):
    cells: Ints  # item by item
    width: Int
    count: Int
    item_of: Ints  # by variable, from 1

    def __init__(self, decisions: Decisions, grids: Sequence[Grid], /) -> None:
        Move.__init__(self, decisions)
        items = [item for item in zip(*[grid.cells for grid in grids], strict=True) if any(item)]
        self.width, self.count = len(grids), len(items)
        self.cells = decisions.arena.copy([x.index if x else -1 for item in items for x in item])
        self.item_of = decisions.arena.zeros(self.pricing.variable_count)
        for place in range(self.width * self.count):
            if self.cells[place] >= 0:
                self.item_of[self.cells[place]] = 1 + place // self.width


@cython.final
@cython.cclass
class SwapItems(_ItemMove):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        if self.item_of[variable] == 0:
            return False
        one = self.cells + (self.item_of[variable] - 1) * self.width
        other = self.cells + below(self.decisions, self.count) * self.width
        for part in range(self.width):
            exchange(self.decisions, one[part], other[part])
        return True


@cython.final
@cython.cclass
class ChangeItem(_ItemMove):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        if self.item_of[variable] == 0:
            return False
        item = self.cells + (self.item_of[variable] - 1) * self.width
        for cell in item[: self.width]:
            if cell >= 0:
                self.pricing.propose(cell, self.decisions.any_value(cell))
        return True
