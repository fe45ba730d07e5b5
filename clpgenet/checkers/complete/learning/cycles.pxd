cimport cython

from clpgenet.checkers.complete.learning.reasons cimport Reasons
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

# One inference in a chain, which is followed from its end.
cdef struct Step:
    Literal literal
    Cause cause
    Small first_reason

cdef struct StepArray:
    Step* items
    int size
    int capacity

cdef extern from *:
    int append_step "CLP_APPEND"(StepArray array, Step item) except -1 nogil

@cython.final
cdef class Cycles:
    cdef State state
    cdef Reasons reasons
    cdef StepArray steps
    cdef SmallArray step_on_side

    cdef Flag refute(self) except -1 nogil
    cdef Literal take_trigger(self, Small start) noexcept nogil
    cdef Flag never_ends(self, Small first, Literal origin) noexcept nogil
