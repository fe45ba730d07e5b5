from clpgenet.checkers.fd.beliefs cimport Beliefs
from clpgenet.checkers.fd.records cimport *
from clpgenet.kernel.domains cimport Domains
from clpgenet.kernel.layout cimport *

# An `or` to branch on. `sample` is a few of the variables in it, by which it is scored.
cdef struct DisjunctionRecord:
    Var truth
    Vars alternatives
    Int count
    Vars sample
    Int sample_size
    Flag is_exclusion  # it keeps two tasks apart, and they are its sample
    Int excess  # then the first task's duration, less the second's

ctypedef DisjunctionRecord* Disjunction

cdef class Brancher:
    cdef Domains domains
    cdef Vector variables
    cdef Vector disjunctions
    cdef Int fixed_variables
    cdef Int closed_disjunctions
    cdef Int exclusions
    cdef Var last_conflict
    cdef Flag disjunctions_first
    cdef Flag shuffles
    cdef Flag believes
    cdef public Flag has_solution
    cdef Int belief_credit
    cdef Int run_began
    cdef readonly Beliefs beliefs
    cdef public Flag follows_phases

    cdef Vars as_domains(self, object ids) except NULL
    cdef void restart(self) noexcept nogil
    cdef Decision choose(self) noexcept nogil
    cdef Var earliest_task(self) noexcept nogil
    cdef Int window(self) noexcept nogil
    cdef Var best_variable(self) noexcept nogil
    cdef Disjunction best_disjunction(self) noexcept nogil
    cdef Decision choose_alternative(self, Disjunction disjunction) noexcept nogil
    cdef Decision choose_value(self, Var x) noexcept nogil
