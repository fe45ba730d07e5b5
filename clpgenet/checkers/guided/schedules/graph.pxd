cimport cython

from clpgenet.checkers.guided.schedules.tasks cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.types cimport *

@cython.final
cdef class Graph:
    cdef Arena arena
    cdef RandomNumbers random
    cdef readonly Int work
    cdef Task tasks
    cdef Int count
    cdef Int arc_count
    cdef Task nowhere  # the neighbour of a task that is on no machine
    cdef Choice choices
    cdef Int choice_count
    cdef Int price  # of the present options
    cdef Ints values  # of all variables. Those of the starts are set only when wanted
    cdef Tasks order
    cdef Tasks dragged
    cdef Int stamp

    cdef Tasks task_list(self, object numbers) except NULL
    cdef Amount amount(self, object amount) except NULL
    cdef Arc arcs(self, list ends, list varying) except NULL
    cdef Mode modes(self, object modes, list changeovers) except NULL
    cdef Int below(self, Int bound) noexcept nogil
    cdef void choose(self, Int choice, Int option) noexcept nogil
    cdef void hold_back(self, Task task, Int time) noexcept nogil
    cdef void hasten(self, Task task, Int rank) noexcept nogil
    cdef void defer(self, Task task, Int rank) noexcept nogil
    cdef void shift(self, Task task) noexcept nogil
    cdef void sort_by_starts(self) noexcept nogil
    cdef void sort_by_ends(self) noexcept nogil
    cdef void sort(self, Int stride) noexcept nogil
