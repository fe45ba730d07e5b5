from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef struct Term:
    Word weight
    Word reach  # its weight times its range, when the constraint was posted
    Int origin  # its lower bound then
    Int low  # while a reason is being made, its lower bound at that moment
    Small side

ctypedef Term* Terms

cdef class Linear(Propagator):
    cdef Terms terms
    cdef Small count
    cdef Tally tally

    cdef Flag propagate(self) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
    cdef Int gain(self, Cause cause, Small side, Int rise) noexcept nogil
