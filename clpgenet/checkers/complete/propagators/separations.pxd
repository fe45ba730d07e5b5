from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

# While its condition is true, `other - own` is not in `low..high`.
cdef struct Band:
    Literal condition
    Int low
    Int high
    Small other

cdef struct BandArray:
    Band* items
    int size
    int capacity

cdef extern from *:
    int append_band "CLP_APPEND"(BandArray array, Band item) except -1 nogil

cdef class Separations(Propagator):
    cdef Small own
    cdef BandArray bands
    cdef Word widest

    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Flag revise(self, Small x, Band band) except -1 nogil
    cdef Flag exclude(self, Small x, Band band, Int first, Int last, Literal literal) except -1 nogil
    cdef int because_within(self, Small side, Int low, Int high) except -1 nogil
