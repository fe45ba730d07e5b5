from clpgenet.kernel.layout cimport *
from clpgenet.kernel.operators cimport Interval
from clpgenet.kernel.trail cimport Trail

cdef enum:
    # The greatest violation is 2 to this power, so that weighted sums of them fit in 64 bits.
    VIOLATION_BITS = 36

cdef inline Int worst() noexcept nogil:
    return (<Int>1) << VIOLATION_BITS

cdef class Gate:
    cdef readonly Int value
    cdef Int weight
    cdef Int least
    cdef Int level
    cdef Flag scheduled
    cdef Ref next_scheduled
    cdef Vector readers
    cdef Refs operands
    cdef Int arity
    cdef Int low
    cdef Int high

    cdef Int value_of(self, Int slot) noexcept nogil
    cdef Interval bounds_of(self, Int slot) noexcept nogil
    cdef Flag notify(self, Int slot, Int old, Int new) noexcept nogil
    cdef Int compute(self) noexcept nogil
    cdef void notify_bounds(self, Trail trail, Int slot, Interval old, Interval new) noexcept nogil
    cdef Interval bound(self) noexcept nogil

cdef class Gates:
    cdef readonly Trail trail
    cdef Vector levels
    cdef Int lowest_level
    cdef Int waiting
    cdef Int cost
    cdef Flag refuted

    cdef void schedule(self, Gate gate) noexcept nogil
    cdef Ref take_scheduled(self) noexcept nogil
    cdef void publish(self, Gate gate, Int value) noexcept nogil
    cdef void assign(self, Gate leaf, Int value) noexcept nogil
    cdef void publish_bounds(self, Gate gate, Interval bounds) noexcept nogil
    cdef Flag narrow(self, Gate leaf, Int low, Int high) noexcept nogil
    cdef Flag supports(self, Gate leaf, Int value) noexcept nogil
