cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster, Node
from clpgenet.checkers.genet.network cimport Network
from clpgenet.checkers.guided.proposals cimport Flaw, Flaws, Move, Moves
from clpgenet.kernel.arrays cimport *
from clpgenet.gates.base cimport Wire
from clpgenet.kernel.types cimport *

cdef enum:
    STAGES = 8  # of a compound move, each of which doubles its length

@cython.final
cdef class CompoundMove:
    cdef Network network
    cdef Moves left  # each variable that has moved, and the value that it left, in order
    cdef Flaws flaws  # in the order in which they arose
    cdef Int mended  # the flaws before this one are no longer open
    cdef SmallArray headings  # by variable: which way it has moved, or 0
    cdef SmallArray standings  # by node
    cdef Real odds[STAGES]  # that a compound move which enters the stage ends well in it
    cdef Wire objective
    cdef Real lean  # the price of a unit of the objective

    cdef int fit_network(self) except -1
    cdef void excuse(self, Node node) noexcept nogil
    cdef void swap_weights(self, Int sign) noexcept nogil
    cdef Flag may_take(self, Move move) noexcept nogil
    cdef int take(self, Move move) except -1 nogil
    cdef int note_flaws(self, Cluster cluster) except -1 nogil
    cdef Flag is_open(self, Flaw flaw) noexcept nogil
    cdef Flag mend(self) except -1 nogil
    cdef int mend_within(self, Int most_moves, Int work_limit) except -1 nogil
    cdef Flaw shallowest(self) noexcept nogil
    cdef Move best_mending(self, Flaw flaw) noexcept nogil
    cdef Real price(self, Move move) noexcept nogil
    cdef void set_heading(self, Cluster cluster, Small heading) noexcept nogil
    cdef int take_back(self) except -1 nogil
    cdef void finish(self) noexcept nogil
