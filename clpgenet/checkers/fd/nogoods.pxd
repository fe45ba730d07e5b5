from clpgenet.checkers.fd.records cimport *
from clpgenet.kernel.domains cimport Domains
from clpgenet.kernel.layout cimport *

cdef struct Literal:
    Var x
    Int low
    Int high

ctypedef Literal* Literals

cdef class Nogoods:
    cdef Domains domains
    cdef Vector pool

    cdef Literals literals(self, Int place) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void watch(self, Literal literal, Int place) noexcept nogil
    cdef Flag record_branch(self, Decisions branch, Int depth) noexcept nogil
    cdef Flag record(self, Decisions branch, Int last) noexcept nogil
    cdef Flag propagate(self, Var x) noexcept nogil
    cdef Flag move_watch(self, Int place) noexcept nogil
