from clpgenet.checkers.guided.schedules.machines cimport Machines
from clpgenet.checkers.guided.schedules.selection cimport Selection
from clpgenet.checkers.guided.schedules.tasks cimport Task
from clpgenet.kernel.types cimport *

cdef struct WalkData:  # along a machine's tasks, in the order that a move would give them
    Task last
    Int start
    Int longest  # of the paths that have left the machine
ctypedef WalkData* Walk

cdef void offer_block_moves(Machines machines, Selection selection) noexcept nogil
