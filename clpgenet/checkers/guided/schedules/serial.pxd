cimport cython

from clpgenet.checkers.guided.schedules.graph cimport Graph
from clpgenet.checkers.guided.schedules.profiles cimport *
from clpgenet.checkers.guided.schedules.tasks cimport *
from clpgenet.kernel.types cimport *

cdef struct FieldData:
    Profile profile
    Int shift
    Amount capacity
ctypedef FieldData* Field

cdef struct Visit:
    Hold hold
    Int start
ctypedef Visit* Visits

cdef struct QueueData:  # of a machine with changeovers, which takes its tasks in their order
    Visits visits
    Int count
    Int longest_gap
ctypedef QueueData* Queue

@cython.final
cdef class SerialScheduler:
    cdef Graph graph
    cdef Profile profiles  # by resource, as are the queues
    cdef Queue queues
    cdef Int resource_count
    cdef Field fields
    cdef Int field_count
    cdef Tasks pinned  # they have one time to start at, so they are booked first
    cdef Int pinned_count
    cdef Ints is_pinned
    cdef Flag has_maximal_lags
    cdef Int clashes

    cdef void begin(self, Flag is_backward) noexcept nogil
    cdef Flag is_possible(self, Hold hold) noexcept nogil
    cdef Int fit(self, Mode mode, Int time, Flag is_backward) noexcept nogil
    cdef Int turn(self, Hold hold, Int time) noexcept nogil
    cdef void take(self, Mode mode, Int time, Flag is_backward) noexcept nogil
    cdef void release(self, Task task) noexcept nogil
    cdef Int forward(self) noexcept nogil
    cdef Int keep_lags(self, Task task, Flag may_go_back) noexcept nogil
    cdef void justify(self) noexcept nogil
    cdef void count_work(self) noexcept nogil
