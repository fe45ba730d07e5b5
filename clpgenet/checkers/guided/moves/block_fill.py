"""Gives a block of cells one value."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import below, offer
from cython.cimports.clpgenet.checkers.guided.moves.lines import LineMove
from cython.cimports.clpgenet.kernel.types import Flag, Int


@cython.final
@cython.cclass
class FillBlock(LineMove):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        if not self.find(variable):
            return False
        # A value that is common in the line, such as a day off, is tried more often.
        value = self.decisions.any_value(variable)
        model = self.line[below(self.decisions, self.length)]
        if model >= 0 and below(self.decisions, 2):
            value = self.pricing.values[model]
        size = self.block()
        for position in range(self.position, self.position + size):
            if self.line[position] >= 0:
                offer(self.decisions, self.line[position], value)
        return True
