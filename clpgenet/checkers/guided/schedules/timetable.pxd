cimport cython

from clpgenet.checkers.guided.schedules.graph cimport Graph
from clpgenet.checkers.guided.schedules.tasks cimport *
from clpgenet.gates.pricing cimport Pricing
from clpgenet.kernel.types cimport *

cdef struct Watched:  # a variable that the pricing reads
    Int variable
    Int low
    Int high
    Task task  # that it is the start of, or NULL
    Int choice  # that it is in, or -1
ctypedef Watched* Watch

cdef struct Record:
    Ints starts
    Ints held
    Ints options
    Ints values
    Int cost
    Real faults  # 0 in a solution

@cython.final
cdef class Timetable:
    cdef readonly Graph graph
    cdef Tasks weighted
    cdef Int weighted_count
    cdef Tasks limited  # whose deadlines no later task's implies
    cdef Int limited_count
    cdef Pricing pricing  # None if everything was recognised
    cdef Flag has_other_cost
    cdef Watch watched
    cdef Int watched_count
    cdef Ints watch_of  # by variable; -1 for none
    cdef Ints loose  # the choices that no task has
    cdef Int loose_count
    cdef Int variable_count

    cdef Int clashes  # what the maker of the starts could not keep to, besides deadlines
    cdef Int cost  # without the pricing's
    cdef Real overrun
    cdef Real score  # the cost again, which cannot wrap round
    cdef Real kept_overrun
    cdef Real kept_score
    cdef Int kept_cost  # with the pricing's
    cdef Real kept_faults  # the overrun, and the number of broken constraints
    cdef Real other_rise  # the pricing's part of the latest price
    cdef Real strictness  # the price of a unit of overrun
    cdef Real least_strictness
    cdef Task held_task  # what `vary` changed
    cdef Int varied_choice
    cdef Int varied_variable
    cdef Int former
    cdef Record best
    cdef readonly Int priced
    cdef readonly Int moves

    cdef Int work_done(self) noexcept nogil
    cdef void weigh(self) noexcept nogil
    cdef void propose(self) noexcept nogil
    cdef Real price(self, Real limit) noexcept nogil
    cdef int accept(self) except -1 nogil
    cdef void reject(self) noexcept nogil
    cdef int settle(self) except -1 nogil
    cdef Flag is_sound(self) noexcept nogil
    cdef void record(self, Int cost, Real faults) noexcept nogil
    cdef void recall(self) noexcept nogil
    cdef int reweigh(self) except -1 nogil
    cdef Watch suspect(self) noexcept nogil
    cdef Task culprit(self) noexcept nogil
    cdef Flag vary(self) noexcept nogil
    cdef Flag is_holding_back(self) noexcept nogil
    cdef Int stride(self, Real span) noexcept nogil
    cdef void unvary(self) noexcept nogil
