from clpgenet.checkers.fd.propagation cimport Propagation
from clpgenet.checkers.fd.records cimport *
from clpgenet.checkers.fd.branching cimport Brancher
from clpgenet.kernel.layout cimport *

cdef class Labelling(Propagation):
    cdef readonly Brancher brancher
    cdef Decisions branch
    cdef Int depth
    cdef Int capacity
    cdef Flag started
    cdef Flag stumbled
    cdef Flag confined  # to part of the search space, for this run
    cdef Int root_mark
    cdef Int descent_began
    cdef readonly Int last_descent
    cdef readonly Int decisions
    cdef readonly Int failures
    cdef readonly Int restarts
    cdef Int failures_in_run
    cdef double run_length

    cdef Int search(self, Int work_limit) noexcept nogil
    cdef void begin_run(self) noexcept nogil
    cdef void end_run(self, Int outcome) noexcept nogil
    cdef double patience(self) noexcept nogil
    cdef Flag descend(self, Decision decision) noexcept nogil
    cdef Flag refute_latest(self) noexcept nogil
    cdef void return_to_root(self) noexcept nogil
    cdef void save_phases(self) noexcept nogil
