"""Swaps a block of cells with the same block of another line, as when two nurses trade days."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import below, exchange
from cython.cimports.clpgenet.checkers.guided.moves.lines import LineMove
from cython.cimports.clpgenet.kernel.types import Flag, Int


@cython.final
@cython.cclass
class SwapBlocks(LineMove):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        if not self.find(variable):
            return False
        other = self.cells + self.length * below(self.decisions, self.count)
        size = self.block()
        for position in range(self.position, self.position + size):
            exchange(self.decisions, self.line[position], other[position])
        return True
