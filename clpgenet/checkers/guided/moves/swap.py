"""Swaps the values of two variables that meet in a constraint, or in a term of the cost."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Move, below, exchange
from cython.cimports.clpgenet.kernel.types import Flag, Int


@cython.final
@cython.cclass
class SwapWithNeighbour(Move):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        random = cython.address(self.decisions.random)
        other = self.rules.neighbour_of(variable, random)
        if other < 0:
            other = self.decisions.movable[below(self.decisions, self.decisions.movable_count)]
        return exchange(self.decisions, variable, other)
