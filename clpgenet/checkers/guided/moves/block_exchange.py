"""Swaps two blocks of one line, which keeps how often it has each value."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import exchange
from cython.cimports.clpgenet.checkers.guided.moves.lines import LineMove
from cython.cimports.clpgenet.kernel.types import Flag, Int
from cython.cimports.libc.stdlib import llabs


@cython.final
@cython.cclass
class ExchangeBlocks(LineMove):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        if not self.find(variable):
            return False
        size = self.block()
        other = min(self.other_position(), self.length - size)
        for step in range(min(size, llabs(other - self.position))):
            exchange(self.decisions, self.line[self.position + step], self.line[other + step])
        return True
