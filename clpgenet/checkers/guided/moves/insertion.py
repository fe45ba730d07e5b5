"""Takes a value out of a line and puts it back elsewhere. Those between move along by one."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import exchange
from cython.cimports.clpgenet.checkers.guided.moves.lines import LineMove
from cython.cimports.clpgenet.kernel.types import Flag, Int
from cython.cimports.libc.stdlib import llabs


@cython.final
@cython.cclass
class Insert(LineMove):
    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        if not self.find(variable):
            return False
        last = self.other_position()
        step: Int = 1 if last > self.position else -1
        for _ in range(llabs(last - self.position)):
            exchange(self.decisions, self.line[self.position], self.line[self.position + step])
            self.position += step
        return True
