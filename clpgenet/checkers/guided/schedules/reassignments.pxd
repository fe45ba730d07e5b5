from clpgenet.checkers.guided.schedules.machines cimport Machines
from clpgenet.checkers.guided.schedules.selection cimport Selection

cdef void offer_reassignments(Machines machines, Selection selection) noexcept nogil
