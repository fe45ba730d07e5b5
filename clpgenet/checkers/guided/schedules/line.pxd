cimport cython

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.types cimport *

@cython.final
cdef class Line:
    cdef Arena arena
    cdef RandomNumbers random
    cdef Int work
    cdef Int job_count
    cdef Int width  # cells for each position
    cdef Ints sources  # two for each cell, counted from the first of its position
    cdef Ints lags  # likewise, for each job
    cdef Int pair_stride  # 0 unless the lags depend on the job before
    cdef Real usual_lag
    cdef Ints jobs
    cdef Int length
    cdef Ints heads  # a row for before the first position, and then one for each
    cdef Ints tails  # from the last position backwards
    cdef Int fresh_heads  # how many positions have theirs up to date
    cdef Int fresh_tails
    cdef Ints scratch
    cdef Ints spans  # of the whole, with a job put in at each place

    cdef Ints lags_of(self, Int previous, Int job) noexcept nogil
    cdef void assign(self, Ints jobs) noexcept nogil
    cdef Int remove(self, Int place) noexcept nogil
    cdef void insert(self, Int place, Int job) noexcept nogil
    cdef void step(self, Ints row, Ints lags) noexcept nogil
    cdef void refresh(self) noexcept nogil
    cdef void price_places(self, Int job) noexcept nogil
    cdef Int best_place(self) noexcept nogil
