cimport cython

from clpgenet.checkers.complete.branching.activity cimport Activity
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport State
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.types cimport *

cdef enum:  # the families of subset
    AS_DECLARED = 0  # stretches in the order of declaration
    SCATTERED = 1
    SAME_VALUES = 2  # all the members with one of a few values: a few bins
    WINDOW = 3  # stretches in order of value: a window of time
    ALONG_CIRCUITS = 4
    WHOLE_SCOPES = 5  # the members of a few constraints: rows and columns
    CONNECTED = 6  # a walk from constraint to constraint
    FAMILIES = 7

cdef struct Member:
    View view
    Int best
    Small freed_in  # the latest round that left it free
    Flag is_task

cdef struct Ranked:
    Int value
    Small member

# Lists of numbers: list n is `items[starts[n]]` up to `items[starts[n + 1]]`.
cdef struct Lists:
    Ints starts
    Ints items
    Small count

ctypedef Member* Members
ctypedef Ranked* Ranks

@cython.final
cdef class Subsets:
    cdef State state
    cdef Activity activity
    cdef Arena arena
    cdef RandomNumbers random
    cdef Members members
    cdef Small count
    cdef Small in_circuits
    cdef Small tasks
    cdef Ints successor_shifts
    cdef Lists scopes
    cdef Lists scopes_of
    cdef Ranks order
    cdef Small freed
    cdef Small round

    cdef Lists as_lists(self, object lists) except *
    cdef Flag has_family(self, Small family) noexcept nogil
    cdef void draw(self, Small family, Int size) noexcept nogil
    cdef Small arrange(self, Small family) noexcept nogil
    cdef void free_stretches(self, Small length, Int size, Int stretches) noexcept nogil
    cdef void free_values(self, Int size) noexcept nogil
    cdef void free_scopes(self, Int size, Flag are_connected) noexcept nogil
    cdef void release(self, Small member) noexcept nogil
    cdef Int below(self, Int bound) noexcept nogil

cdef inline Flag is_freed(Subsets subsets, Small member) noexcept nogil:
    return subsets.members[member].freed_in == subsets.round
