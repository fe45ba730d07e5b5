cimport cython

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.types cimport *

cdef enum:
    POCKETS = 256

cdef struct RecordOfMove:
    Real worth  # of what it has had accepted
    Real work
    Real turns

ctypedef RecordOfMove* Records

@cython.final
cdef class Roulette:
    cdef Arena arena
    cdef Records records
    cdef Int count
    cdef Small pockets[POCKETS]

    cdef void note(self, Int kind, Real worth, Int work) noexcept nogil
    cdef void rebalance(self) noexcept nogil
