from clpgenet.checkers.fd.records cimport *
from clpgenet.kernel.domains cimport Domains
from clpgenet.kernel.layout cimport *

cdef enum:  # the kinds of neighbourhood
    SCATTERED = 0
    IN_ORDER = 1
    BY_VALUE = 2
    ALONG_CIRCUITS = 3
    KINDS = 4

cdef struct Kind:
    Vector order  # the variables, arranged so that neighbours belong together
    double size  # how many to free
    double spent
    double successes

cdef class Neighbourhoods:
    cdef Domains domains
    cdef Vector* variables  # the brancher's
    cdef Vector orderings
    cdef Vector circuits
    cdef Kind kinds[KINDS]
    cdef Int kind
    cdef Int round
    cdef Int round_began
    cdef Flag is_arranged

    cdef void arrange(self) noexcept nogil
    cdef void follow_circuits(self, Vector* order) noexcept nogil
    cdef void choose(self) noexcept nogil
    cdef Flag hold_the_rest(self) noexcept nogil
    cdef void judge(self, Int outcome) noexcept nogil
