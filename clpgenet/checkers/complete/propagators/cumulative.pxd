from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef struct Task:
    View start
    View duration
    View use
    # The bounds as they were when the propagator began to run:
    Int earliest
    Int latest
    Int length  # the least duration
    Int height  # the least use

# A time at which a task's compulsory part begins or ends.
cdef struct Boundary:
    Int time
    Small task
    Flag is_end

# A stretch of time over which the compulsory parts add up to one height.
cdef struct Segment:
    Int begin
    Int end
    Int height

ctypedef Task* Tasks
ctypedef Boundary* Boundaries
ctypedef Segment* Segments

cdef class TimeTable(Propagator):
    cdef Tasks tasks
    cdef Small count
    cdef View capacity
    cdef Boundaries boundaries
    cdef Segments profile
    cdef Small segments

    cdef Flag propagate(self) except -1 nogil
    cdef Small build_profile(self) noexcept nogil
    cdef Small segment_after(self, Int time) noexcept nogil
    cdef Flag push_later(self, Small index, Int room) except -1 nogil
    cdef Flag push_earlier(self, Small index, Int room) except -1 nogil
    cdef Flag limit_size(self, Small index, Int capacity) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
    cdef int because_running(
        self, Int first, Int last, Int needed, Small other_than, Small moment
    ) except -1 nogil

cdef class Energy(Propagator):
    cdef Tasks tasks
    cdef Small count
    cdef View capacity

    cdef Flag propagate(self) except -1 nogil
    cdef Flag raise_capacity(self, Int begin, Small last, Int energy) except -1 nogil

cdef inline Int low_at(State state, View view, Small moment) noexcept nogil:
    return view.offset + low_before(state, view.side, moment)

cdef inline Int high_at(State state, View view, Small moment) noexcept nogil:
    return view.offset - low_before(state, view.side ^ 1, moment)

cdef Tasks _new_tasks(Propagator owner, object views, object capacity) except NULL
