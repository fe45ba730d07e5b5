cimport cython

from clpgenet.checkers.complete.learning.clauses cimport Clauses
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.kernel.types cimport *

@cython.final
cdef class Mailbox:
    cdef Clauses clauses
    cdef LiteralArray outgoing
    cdef LiteralArray incoming
    cdef LiteralArray clause
    cdef public Flag is_open
    cdef readonly Int received

    cdef int offer(self, LiteralArray clause, Small glue) except -1 nogil
    cdef Flag deliver(self) except -1 nogil
    cdef void empty(self) noexcept
