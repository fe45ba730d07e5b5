cimport cython

from clpgenet.checkers.complete.branching.activity cimport Activity
from clpgenet.checkers.complete.literals cimport *
from clpgenet.checkers.complete.state cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.types cimport *

cdef enum:  # the orders in which members stand, so that neighbours belong together
    SCATTERED = 0
    AS_DECLARED = 1
    BY_VALUE = 2
    ALONG_CIRCUITS = 3
    ORDERS = 4
    KINDS = 8  # each order twice: tasks keep their order, or their times

cdef struct Member:
    View view
    Small freed_in  # the latest round that left it free
    Flag is_task

cdef struct Ranked:
    Int value
    Small member

# `condition -> before + gap <= after`, on two members
cdef struct Ordering:
    Literal condition
    Int gap
    Small before
    Small after

cdef struct Kind:
    Real size  # how many members to free
    Real spent
    Real successes

ctypedef Member* Members
ctypedef Ranked* Ranks
ctypedef Ordering* Orderings
ctypedef LiteralArray* Assumptions

@cython.final
cdef class Neighbourhoods:
    cdef State state
    cdef Activity activity
    cdef Arena arena
    cdef RandomNumbers random
    cdef Members members
    cdef Small count
    cdef Orderings orderings
    cdef Small ordering_count
    cdef Small in_circuits
    cdef Ranks order
    cdef Kind kinds[KINDS]
    cdef Small kind
    cdef Small round
    cdef Int round_began

    cdef int choose(self, Assumptions held) except -1 nogil
    cdef Small arrange(self) noexcept nogil
    cdef int hold_the_rest(self, Assumptions held) except -1 nogil
    cdef void judge(self, Int outcome) noexcept nogil
