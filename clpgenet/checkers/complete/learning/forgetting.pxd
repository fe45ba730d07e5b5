cimport cython

from clpgenet.checkers.complete.learning.clauses cimport Clauses
from clpgenet.kernel.types cimport *

@cython.final
cdef class Forgetting:
    cdef Clauses clauses
    cdef readonly Int deleted
    cdef public Real room

    cdef void age(self) noexcept nogil
    cdef int make_room(self, Small scope) except -1 nogil
    cdef Flag is_satisfied(self, Small place) noexcept nogil
    cdef Real median_worth(self) noexcept nogil
