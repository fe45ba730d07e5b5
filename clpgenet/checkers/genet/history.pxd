from clpgenet.checkers.genet.clusters cimport *
from clpgenet.checkers.genet.network cimport Network
from clpgenet.kernel.layout cimport *

cdef class History:
    cdef Network network
    cdef Vector values
    cdef Vector lessons
    cdef Int stretch

    cdef void log_move(self, Cluster cluster) noexcept nogil
    cdef void log_lesson(self, Int pair) noexcept nogil
    cdef void keep_lessons(self) noexcept nogil
