cimport cython

from clpgenet.checkers.complete.branching.activity cimport Activity
from clpgenet.checkers.complete.branching.kept_order cimport KeptOrder
from clpgenet.checkers.complete.branching.subsets cimport FAMILIES, Subsets
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport Agenda
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.types cimport *

cdef enum:
    KINDS = 2 * FAMILIES  # each family of subsets twice: tasks keep their order, or their times

# `condition -> before + gap <= after`, on two members
cdef struct Ordering:
    Literal condition
    Int gap
    Small before
    Small after

# A task's part in a resource. A resource's uses stand together, and the last has its capacity.
cdef struct Use:
    View duration
    View amount
    View capacity
    Small member
    Flag is_last

cdef struct Kind:
    Real size  # how many members to free
    Real growth  # the factor by which that changes
    Real spent
    Real successes

ctypedef Ordering* Orderings
ctypedef Use* Uses
ctypedef LiteralArray* Assumptions

@cython.final
cdef class Neighbourhoods:
    cdef State state
    cdef Agenda agenda
    cdef Activity activity
    cdef Arena arena
    cdef Subsets subsets
    cdef Orderings orderings
    cdef Small ordering_count
    cdef Uses uses
    cdef Small use_count
    cdef KeptOrder kept_order
    cdef Kind kinds[KINDS]
    cdef Small kind
    cdef Int round_began

    cdef int choose(self, Assumptions held) except -1 nogil
    cdef int hold_values(self, Assumptions held, Flag of_tasks_too) except -1 nogil
    cdef int hold_order(self, Assumptions held) except -1 nogil
    cdef void release(self) noexcept nogil
    cdef void judge(self, Int outcome, Flag was_easy) noexcept nogil
