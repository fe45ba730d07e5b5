cimport cython

from clpgenet.kernel.types cimport *
from clpgenet.kernel.work cimport Work

cdef enum:
    MOST_LEVELS = 16

# The load from `time` up to the next step.
cdef struct StepRecord:
    Int time
    Int load
    Int overload  # times the length
    Int height
    StepRecord* previous
    StepRecord** next  # at each of `height` levels

ctypedef StepRecord* Step
ctypedef Step* Steps

# What a task adds to the load. It adds nothing unless its length and use are positive.
cdef struct Block:
    Int start
    Int end
    Int use

ctypedef Block* Blocks

@cython.final
cdef class Profile:
    cdef Work work
    cdef Blocks blocks
    cdef Step first
    cdef Step spare
    cdef Steps path  # at each level, the last step before the time last sought
    cdef Int capacity
    cdef Real scale
    cdef Int overload

    cdef void place(self, Int task, Block block) noexcept nogil
    cdef void set_capacity(self, Int capacity) noexcept nogil
    cdef Flag fits(self, Int task) noexcept nogil
    cdef Int distance_to_fit(self, Int task, Int direction) noexcept nogil
    cdef void add(self, Block block, Int sign) noexcept nogil
    cdef Step seek(self, Int time) noexcept nogil
    cdef Step split(self, Int time) noexcept nogil
    cdef void merge_if_level(self, Step step) noexcept nogil
    cdef void price(self, Step step) noexcept nogil
