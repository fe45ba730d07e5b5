from clpgenet.checkers.guided.moves.base cimport Move, below
from clpgenet.kernel.types cimport *

cdef class LineMove(Move):
    cdef Ints cells  # line by line. A cell that is no variable is -1
    cdef Int length
    cdef Int count
    cdef Ints place_of  # by variable, among the cells, from 1
    cdef Ints line  # that of the variable last found
    cdef Int position  # in that line

    cdef Flag find(self, Int variable) noexcept nogil
    cdef Int block(self) noexcept nogil
    cdef Int other_position(self) noexcept nogil
