from clpgenet.kernel.layout cimport *
from clpgenet.kernel.trail cimport Trail

cdef class Domains(Trail):
    cdef Vector all
    cdef Int record_size
    cdef Var first_changed
    cdef Var last_changed
    cdef Int failed

    cdef Var at(self, Int id) noexcept nogil
    cdef Var new_domain(self, object universe, Flag enumerated) except NULL
    cdef int enumerate_values(self, Var x, object universe) except -1
    cdef void announce(self, Var x, Int events) noexcept nogil
    cdef Var take_changed(self) noexcept nogil
    cdef void forget_changes(self) noexcept nogil
    cdef void touch(self, Var x) noexcept nogil
    cdef void bound_moved(self, Var x) noexcept nogil
    cdef Int count_live(self, Var x, Int first, Int last) noexcept nogil
    cdef Flag raise_low(self, Var x, Int value) noexcept nogil
    cdef Flag lower_high(self, Var x, Int value) noexcept nogil
    cdef Flag push_low(self, Var x, Var cause, Int gap) noexcept nogil
    cdef Flag keep_between(self, Var x, Int low, Int high) noexcept nogil
    cdef Flag remove_between(self, Var x, Int low, Int high) noexcept nogil
    cdef Flag remove(self, Var x, Int value) noexcept nogil
    cdef Flag keep_within(self, Var x, Spans allowed) noexcept nogil
    cdef Flag keep_marked(self, Var x, Words marks) noexcept nogil
