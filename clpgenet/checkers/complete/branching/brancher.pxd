cimport cython

from clpgenet.checkers.complete.branching.activity cimport Activity
from clpgenet.checkers.complete.branching.belief_propagation cimport Beliefs
from clpgenet.checkers.complete.branching.disjunctions cimport Disjunctions
from clpgenet.checkers.complete.branching.stages cimport Stages
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.bounds.relaxation.exact cimport ExactRows
from clpgenet.checkers.complete.core.state cimport State
from clpgenet.kernel.types cimport *

cdef enum:  # the modes
    BY_ACTIVITY = 0
    AS_ADVISED = 1
    BY_WEIGHT = 2
    BY_BELIEF = 3
    TOP_DOWN = 4
    BY_RELAXATION = 5
    MODES = 6

@cython.final
cdef class Brancher:
    cdef State state
    cdef Activity activity
    cdef readonly Stages advised
    cdef readonly Stages weighted
    cdef readonly Beliefs beliefs
    cdef readonly Disjunctions disjunctions
    cdef ExactRows relaxation
    cdef Real shares[MODES]
    cdef Real spent[MODES]
    cdef Int runs[MODES]
    cdef public Int run_unit
    cdef Small mode
    cdef Int run_began
    cdef Real guided_until  # the work at which the relaxation leaves a run to activity
    cdef public Flag has_solution
    cdef Flag follows_best

    cdef Real rounds(self) noexcept nogil
    cdef Int begin_run(self) noexcept nogil
    cdef void begin_neighbourhood(self, Int round) noexcept nogil
    cdef void end_run(self) noexcept nogil
    cdef void backtrack(self, Small level) noexcept nogil
    cdef Flag consult(self) except -1 nogil
    cdef void keep_guide_within(self, Small scope)
    cdef Literal decide(self) noexcept nogil
