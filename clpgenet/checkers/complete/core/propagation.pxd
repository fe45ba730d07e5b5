cimport cython

from clpgenet.checkers.complete.learning.clauses cimport Clauses
from clpgenet.checkers.complete.learning.cycles cimport Cycles
from clpgenet.checkers.complete.learning.reasons cimport Reasons
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport Agenda
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.types cimport *

@cython.final
cdef class Propagation:
    cdef State state
    cdef Agenda agenda
    cdef Clauses clauses
    cdef Reasons reasons
    cdef Cycles cycles
    cdef LiteralArray condensed
    cdef Int streak
    cdef Int next_look
    cdef Small unexplained_level

    cdef Small fixpoint(self, Int work_limit) except -1 nogil
    cdef Small fail(self) except -1 nogil
    cdef Flag pass_on(self, Small index) except -1 nogil
    cdef Flag stop_creeping(self) except -1 nogil
    cdef int condense(self) except -1 nogil
    cdef void undo_to(self, Small events) noexcept nogil
    cdef void backtrack(self, Small level) noexcept nogil
