cimport cython

from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef enum:  # a variable's role
    SEARCHED = 0  # the search fixes it, if nothing else does
    COMPUTED = 1  # a term, which is fixed once its operands are
    FREE = 2  # a Boolean that may be left open by a solution of the model

cdef struct RecordStruct:
    Real activity
    Real weight  # its constraints, and the conflicts that it has been in
    Int phase  # the value that it was last near
    Int best  # its value in the best solution
    Int pivot  # the bound on it that the latest conflict turned on
    Small owner  # for `x = v`, x; else itself
    Small place  # in the heap, or -1
    Small bumped_in
    char role
    char lean  # 1 if the objective wants it high, -1 if low
    char has_best

ctypedef RecordStruct* Record

cdef struct RecordArray:
    RecordStruct* items
    int size
    int capacity

cdef extern from *:
    int append_record "CLP_APPEND"(RecordArray array, RecordStruct item) except -1 nogil

@cython.final
cdef class Activity:
    cdef State state
    cdef RecordArray records
    cdef SmallArray heap
    cdef Real increment
    cdef Small conflicts
    cdef Flag postpones_free

    cdef int add_variable(self, Small role, Small owner) except -1
    cdef void roll_back(self, Small variables) noexcept nogil
    cdef void insert(self, Small variable) noexcept nogil
    cdef void remove(self, Small variable) noexcept nogil
    cdef void sift_up(self, Small variable, Small place) noexcept nogil
    cdef void sift_down(self, Small variable, Small place) noexcept nogil
    cdef void bump(self, LiteralArray involved, Small conflict_size) noexcept nogil
    cdef void postpone_free(self) noexcept nogil
    cdef void before_undo(self, Small events) noexcept nogil
    cdef void save_best(self) noexcept nogil
    cdef Literal decide(self, Flag follows_best) noexcept nogil
    cdef Literal split(self, Small variable, Flag follows_best) noexcept nogil

cdef inline Record record_of(Activity activity, Small side) noexcept nogil:
    return activity.records.items + (side >> 1)

cdef inline Int best_of(Activity activity, View view) noexcept nogil:
    cdef Int best = record_of(activity, view.side).best
    return view.offset - best if view.side & 1 else view.offset + best
