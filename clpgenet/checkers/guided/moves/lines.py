"""What the moves along the lines of a grid share. A line is a row, or a column."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Decisions, Move, below
from cython.cimports.clpgenet.kernel.types import Flag, Int

from clpgenet.model.expressions import Variable

_LONGEST_BLOCK = cython.declare(Int, 7)  # that is usual. People's rules seldom reach beyond a week
_NEAR = cython.declare(Int, 8)


class LineMove(Move):
    def __init__(self, decisions: Decisions, lines: Sequence[Sequence[Variable | None]], /) -> None:
        Move.__init__(self, decisions)
        self.length, self.count = len(lines[0]), len(lines)
        self.cells = decisions.arena.copy([x.index if x else -1 for line in lines for x in line])
        self.place_of = decisions.arena.zeros(self.pricing.variable_count)
        for place in range(self.length * self.count):
            if self.cells[place] >= 0:
                self.place_of[self.cells[place]] = place + 1

    def find(self, variable: Int) -> Flag:
        place: cython.int = self.place_of[variable] - 1
        if place < 0:
            return False
        self.position = place % cython.cast(cython.int, self.length)
        self.line = self.cells + (place - self.position)
        return True

    def block(self) -> Int:
        """Move `position` back to the start of a block that holds it. Returns its size."""
        longest = (
            self.length if below(self.decisions, 16) == 0 else min(self.length, _LONGEST_BLOCK)
        )
        size = 1 + below(self.decisions, 1 + below(self.decisions, longest))
        self.position = min(max(self.position - below(self.decisions, size), 0), self.length - size)
        return size

    def other_position(self) -> Int:
        if below(self.decisions, 2):
            return below(self.decisions, self.length)
        near = self.position + below(self.decisions, 2 * _NEAR + 1) - _NEAR
        return min(max(near, 0), self.length - 1)
