cimport cython

from clpgenet.checkers.complete.branching.activity cimport Activity
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport Agenda
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.types cimport *

cdef enum:  # as `Selection` in model/strategy.py, and one more
    MOST_URGENT = 0  # the earliest task, and of those the one that can wait least
    INPUT_ORDER = 1
    FIRST_FAIL = 2
    ANTI_FIRST_FAIL = 3
    SMALLEST = 4
    LARGEST = 5
    DOM_W_DEG = 6

cdef enum:  # as `Choice` there, and one more
    PROMISING = 0
    MIN = 1
    MAX = 2
    MIDDLE = 3
    MEDIAN = 4
    RANDOM = 5
    SPLIT = 6
    REVERSE_SPLIT = 7

cdef struct Candidate:
    View view
    Small cost  # a side that depends on this alone, and that the objective wants low; or 0
    Small stage_end
    char selection
    char choice

ctypedef Candidate* Candidates

@cython.final
cdef class Stages:
    cdef State state
    cdef Agenda agenda
    cdef Activity activity
    cdef Arena arena
    cdef RandomNumbers random
    cdef Candidates candidates
    cdef Small count
    cdef SmallArray finished
    cdef Flag shuffles
    cdef Flag follows_best

    cdef Literal decide(self) noexcept nogil
    cdef Small first_open(self) noexcept nogil
    cdef Small select(self, Small first) noexcept nogil
    cdef Real score(self, Small index) noexcept nogil
    cdef Literal branch(self, Candidate candidate) noexcept nogil
    cdef Literal promising(self, Candidate candidate) noexcept nogil
    cdef Literal assign(self, Small side, Int value) noexcept nogil
    cdef Int most_central(self, Small side, Int middle) noexcept nogil
    cdef Int nth_value(self, Small side, Word rank) noexcept nogil

cdef inline void backtrack_stages(Stages stages, Small level) noexcept nogil:
    stages.finished.size = min(stages.finished.size, level + 1)
