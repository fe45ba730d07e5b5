"""Reverses a stretch of a line."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import exchange
from cython.cimports.clpgenet.checkers.guided.moves.lines import LineMove
from cython.cimports.clpgenet.kernel.types import Flag, Int


@cython.final
@cython.cclass
class Reverse(LineMove):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        if not self.find(variable):
            return False
        other = self.other_position()
        first, last = min(self.position, other), max(self.position, other)
        for step in range((last - first + 1) // 2):
            exchange(self.decisions, self.line[first + step], self.line[last - step])
        return True
