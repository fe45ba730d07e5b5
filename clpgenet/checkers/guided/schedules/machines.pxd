cimport cython

from clpgenet.checkers.guided.schedules.graph cimport Graph
from clpgenet.checkers.guided.schedules.tasks cimport *
from clpgenet.kernel.types cimport *

cdef struct Place:  # for a task
    Task task
    Task previous  # a task on the machine, or the machine itself
    Int option
ctypedef Place* Places

@cython.final
cdef class Machines:
    cdef Graph graph
    cdef Task rings  # each machine is a ring of its tasks, closed by one of these
    cdef Int count
    cdef Int longest_gap  # 0 unless a task must keep its distance from more than the previous one
    cdef Int first_stale  # the ranks between which starts and tails are out of date
    cdef Int last_stale
    cdef Tasks path  # the latest critical path, from its end
    cdef Int path_length

    cdef Task ring_of(self, Mode mode) noexcept nogil
    cdef void line_up(self) noexcept nogil
    cdef void link(self, Place place) noexcept nogil
    cdef void unlink(self, Task task) noexcept nogil
    cdef Flag make_room(self, Task task, Task previous) noexcept nogil
    cdef Place place_of(self, Task task) noexcept nogil
    cdef Flag move(self, Place place) noexcept nogil
    cdef void outdate(self, Task task) noexcept nogil
    cdef void outdate_all(self) noexcept nogil
    cdef void update_starts(self) noexcept nogil
    cdef void update_tails(self) noexcept nogil
    cdef void trace(self, Task end) noexcept nogil

cdef inline Flag is_task(Task task) noexcept nogil:
    """Not a machine itself, nor `nowhere`."""
    return task.rank >= 0

cdef inline Flag may_lead_to(Task one, Task other) noexcept nogil:
    """A quick guess at whether a path joins them, which errs towards yes."""
    cdef Int length = one.hold.end - one.hold.begin
    return one == other or (
        one.rank < other.rank
        and one.start + length <= other.start
        and one.tail >= other.tail + length
    )

cdef inline Flag may_follow(Task task, Task previous) noexcept nogil:
    cdef Int k
    for k in range(task.after_count):
        if may_lead_to(task.after[k].other, previous):
            return False
    return True

cdef inline Flag may_precede(Task task, Task next) noexcept nogil:
    cdef Int k
    for k in range(task.before_count if is_task(next) else 0):
        if may_lead_to(next, task.before[k].other):
            return False
    return True
