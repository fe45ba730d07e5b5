cimport cython

from clpgenet.checkers.complete.learning.clauses cimport Clauses
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.types cimport *

@cython.final
cdef class Reasons:
    cdef State state
    cdef Clauses clauses
    cdef object auditor
    cdef Flag is_audited

    cdef Small push(self, Literal literal, Cause cause, Small moment) except -1 nogil
    cdef Small push_conflict(self) except -1 nogil
    cdef int report(
        self, Literal literal, Cause cause, Small moment, Small start, Small scope
    ) except -1
    cdef list pairs_from(self, Small start)
