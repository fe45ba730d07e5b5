from clpgenet.kernel.types cimport *

cdef struct Interval:
    Int low
    Int high

cdef Int apply(Int operator, Int a, Int b) noexcept nogil
cdef Interval image(Int operator, Int a_low, Int a_high, Int b_low, Int b_high) noexcept nogil
