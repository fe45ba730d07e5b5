"""Gives one variable another value."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Move
from cython.cimports.clpgenet.kernel.types import Flag, Int


@cython.final
@cython.cclass
class Change(Move):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        self.pricing.propose(variable, self.decisions.other_value(variable))
        return True
