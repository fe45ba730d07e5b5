# Tabu search's memory, and the best of the moves that it has been offered in one step.

from clpgenet.checkers.guided.schedules.machines cimport Place
from clpgenet.checkers.guided.schedules.tasks cimport *
from clpgenet.kernel.random_numbers cimport random_below
from clpgenet.kernel.types cimport *

cdef enum:
    MEMORY_BITS = 14  # a collision only makes some move tabu for a few steps

cdef struct SelectionData:
    Chance random
    Task tasks
    Ints banned_until
    Int step
    Int aspiration  # a tabu move is allowed if its estimate is below this
    Place best  # while every offer has been tabu, it is one of those at random
    Int estimate  # of the best that is allowed, or NEVER
    Int ties
    Int offers
ctypedef SelectionData* Selection

cdef inline Ints memory_of(Selection selection, Task task, Int key) noexcept nogil:
    cdef Word pair = (<Word>(task - selection.tasks) << 32) + <Word>key
    return selection.banned_until + (pair * 0x9e3779b97f4a7c15ULL >> (64 - MEMORY_BITS))

cdef inline Ints order_ban(Selection selection, Task first, Task second) noexcept nogil:
    return memory_of(selection, first, 2 * (second - selection.tasks))

cdef inline Ints option_ban(Selection selection, Task task, Int option) noexcept nogil:
    return memory_of(selection, task, 2 * option + 1)

cdef inline void offer(Selection selection, Place place, Int estimate, Flag is_tabu) noexcept nogil:
    """The estimate is no worse than the best's."""
    if is_tabu and estimate >= selection.aspiration:
        if selection.estimate < NEVER:
            return
    elif estimate < selection.estimate:
        selection.estimate, selection.ties = estimate, 0
    selection.ties += 1
    if selection.ties == 1 or random_below(selection.random, selection.ties) == 0:
        selection.best = place
