from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef struct Task:
    View start
    Int duration
    Int release
    Int deadline
    # Of the tasks that are due, from this one on: when they can be done, and where in the order
    # the run of them that decides that begins.
    Int completion
    Small critical

ctypedef Task* Tasks

cdef class EdgeFinding(Propagator):
    cdef Tasks tasks
    cdef Small count

    cdef Flag propagate(self) except -1 nogil
    cdef void sort(self) noexcept nogil
    cdef Flag find_edges(self, Int due) except -1 nogil
    cdef Flag postpone(self, Small late, Int due, Small crowd, Small first) except -1 nogil
    cdef int because_between(self, Small first, Int release, Int due) except -1 nogil
