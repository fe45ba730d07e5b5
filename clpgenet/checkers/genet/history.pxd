cimport cython

from clpgenet.checkers.genet.clusters cimport Cluster
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

# A variable's value before its first move after a mark.
cdef struct EarlierValue:
    Int id
    Int value

cdef struct EarlierValues:
    EarlierValue* items
    int size
    int capacity

# A connection whose weight has been lowered since the last solution.
cdef struct Lesson:
    Cluster x
    Cluster y
    Small x_position
    Small y_position

cdef struct Lessons:
    Lesson* items
    int size
    int capacity

cdef extern from *:
    int append_earlier_value "CLP_APPEND"(EarlierValues array, EarlierValue item) except -1 nogil
    int append_lesson "CLP_APPEND"(Lessons array, Lesson item) except -1 nogil

@cython.final
cdef class History:
    cdef EarlierValues values
    cdef Lessons lessons
    cdef Int stretch  # differs after every `mark` and `cut_back`

    cdef int log_move(self, Cluster cluster) except -1 nogil
    cdef int log_lesson(self, Cluster x, Cluster y) except -1 nogil
    cdef void keep_lessons(self) noexcept nogil
    cdef void unlearn(self) noexcept nogil
    cdef Int mark(self) noexcept nogil
    cdef object values_at(self, Int mark, Int variables)
    cdef int cut_back(self, Int mark, object kept) except -1
