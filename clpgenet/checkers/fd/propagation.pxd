from clpgenet.checkers.fd.nogoods cimport Nogoods
from clpgenet.checkers.fd.records cimport *
from clpgenet.kernel.domains cimport Domains
from clpgenet.kernel.graph cimport Graph
from clpgenet.kernel.layout cimport *

cdef class Propagator:
    cdef Domains domains
    cdef Flag queued
    cdef Int entailed
    cdef Int priority
    cdef Ref next_queued
    cdef Vars xs
    cdef Int arity
    cdef Var result

    cdef int attach(self, Propagation engine, Int result, object operands, Int events) except -1
    cdef Words new_marks(self, Var x) except NULL
    cdef void retire(self) noexcept nogil
    cdef Flag decide(self, Int truth) noexcept nogil
    cdef Flag propagate(self) noexcept nogil

cdef class Propagation(Graph):
    cdef Nogoods nogoods
    cdef Ref first_queued[3]
    cdef Ref last_queued[3]

    cdef int watch(self, Propagator propagator, Var x, Int events) except -1
    cdef void enqueue(self, Propagator propagator) noexcept nogil
    cdef Ref dequeue(self) noexcept nogil
    cdef void wake(self, VectorPointer watchers) noexcept nogil
    cdef void clear_queues(self) noexcept nogil
    cdef void blame(self, Var x) noexcept nogil
    cdef Int fixpoint(self, Int work_limit) noexcept nogil
    cdef Flag react(self, Var x) noexcept nogil
    cdef Flag execute(self, Propagator propagator) noexcept nogil

cdef void clear_marks(Var x, Words marks) noexcept nogil
cdef void mark_value(Var x, Words marks, Int value) noexcept nogil
