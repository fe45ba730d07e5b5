cimport cython

from clpgenet.checkers.complete.branching.large_neighbourhood cimport Assumptions, Neighbourhoods
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport State
from clpgenet.kernel.types cimport *

@cython.final
cdef class Optimisation:
    cdef State state
    cdef readonly Neighbourhoods neighbourhoods
    cdef View cost
    cdef Flag is_aiming
    cdef readonly Flag has_best
    cdef readonly Int best
    cdef readonly Int floor
    cdef Literal target
    cdef Int step
    cdef Int leap
    cdef Int small_gains
    cdef public Flag is_polishing
    cdef Flag is_confined
    cdef public Real eagerness
    cdef Real credit
    cdef Int run_began
    cdef Int aimed_at
    cdef Int improved_at

    cdef int begin_run(self, Assumptions assumed) except -1 nogil
    cdef Flag end_run(self, Int outcome, Flag was_easy) noexcept nogil
    cdef Real share(self) noexcept nogil
    cdef void note_gain(self, Int cost) noexcept nogil
    cdef Int half_gap(self) noexcept nogil
