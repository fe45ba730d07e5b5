from clpgenet.checkers.complete.branching.activity cimport Activity
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.bounds.relaxation.exact cimport ExactRows

cdef Literal round_optimum(ExactRows relaxation, Activity activity) noexcept nogil
