cimport cython

from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.types cimport *

# One value of one variable.
cdef struct Option:
    Literal literal
    Real prior  # a random preference, which stays the same for a run
    Real odds
    Small first_claim
    Small end_claim

# An option's part in one permutation.
cdef struct Claim:
    Real strength  # the odds of the option, going by everything but this permutation
    Real* rivalry  # the sum of all the claims on that value of the permutation

cdef struct Cell:
    Small side
    Small first_option
    Small end_option

ctypedef Option* Options
ctypedef Claim* Claims
ctypedef Cell* Cells

@cython.final
cdef class Beliefs:
    cdef State state
    cdef Arena arena
    cdef RandomNumbers random
    cdef Cells cells
    cdef Options options
    cdef Claims claims
    cdef Reals rivalries
    cdef Small count
    cdef Small rivalry_count
    cdef Literal best
    cdef Real best_score

    cdef void reset(self) noexcept nogil
    cdef Literal decide(self) noexcept nogil
    cdef void total_claims(self) noexcept nogil
    cdef void update(self, Cell cell) noexcept nogil
