cimport cython

from clpgenet.checkers.complete.branching.activity cimport Activity
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.types cimport *

@cython.final
cdef class Disjunctions:
    cdef State state
    cdef Activity activity
    cdef Arena arena
    cdef Literals conditions
    cdef Literals alternatives
    cdef Ints starts
    cdef Small count

    cdef Literal decide(self, Flag follows_best) noexcept nogil
    cdef Int count_open(self, Small disjunction) noexcept nogil
