from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.propagators.components cimport Digraph
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef class Circuit(Propagator):
    cdef Digraph graph
    cdef Literals loops
    cdef Ints source_of
    cdef Ints on_path
    cdef Int path
    cdef Ints leaving
    cdef Ints entering
    cdef SmallArray fresh

    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Flag is_taken(self, Int arc) noexcept nogil
    cdef Flag keep_open(self, Int node) except -1 nogil
    cdef Flag forbid(self, Literal closing, Small start) except -1 nogil

cdef class StronglyConnected(Propagator):
    cdef Digraph graph
    cdef Literals loops
    cdef Ints identity

    cdef Flag propagate(self) except -1 nogil
    cdef Flag cut(self, Int visited, Int closed) except -1 nogil
