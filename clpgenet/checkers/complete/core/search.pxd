cimport cython

from clpgenet.checkers.complete.branching.brancher cimport Brancher
from clpgenet.checkers.complete.learning.analysis cimport Analysis
from clpgenet.checkers.complete.learning.clauses cimport Clauses
from clpgenet.checkers.complete.learning.forgetting cimport Forgetting
from clpgenet.checkers.complete.learning.mailbox cimport Mailbox
from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.optimisation cimport Optimisation
from clpgenet.checkers.complete.core.propagation cimport Propagation
from clpgenet.checkers.complete.core.state cimport State
from clpgenet.kernel.types cimport *

cdef enum:
    NOT_FAILED = 0x7fffffff  # in place of a scope

@cython.final
cdef class Search:
    cdef State state
    cdef Propagation propagation
    cdef Clauses clauses
    cdef readonly Analysis analysis
    cdef readonly Forgetting forgetting
    cdef readonly Mailbox mailbox
    cdef readonly Brancher brancher
    cdef readonly Optimisation optimisation
    cdef Flag learns
    cdef Flag enumerates
    cdef Flag is_running
    cdef readonly Flag is_in_neighbourhood
    cdef Flag has_stumbled
    cdef Flag is_consulted
    cdef Small failed_scope
    cdef LiteralArray assumed
    cdef Small given_assumptions
    cdef LiteralArray nogoods
    cdef LiteralArray nogood
    cdef Int patience
    cdef Int run_began
    cdef readonly Int last_descent
    cdef readonly Int decisions
    cdef readonly Int conflicts
    cdef readonly Int restarts
    cdef readonly Int probed

    cdef Small search(self, Int work_limit) except -1 nogil
    cdef Small settle(self, Int work_limit) except -1 nogil
    cdef int probe(self, Int work_limit) except -1 nogil
    cdef Small base(self) noexcept nogil
    cdef int begin_run(self) except -1 nogil
    cdef Flag end_run(self, Int outcome) except -1 nogil
    cdef Flag assume(self) except -1 nogil
    cdef Flag resolve_conflict(self) except -1 nogil
    cdef int keep_clause(self) except -1 nogil
    cdef int refute_decision(self, Small level) except -1 nogil
    cdef int skip_solution(self) except -1 nogil
    cdef void backtrack(self, Small level) noexcept nogil
    cdef int return_to_root(self) except -1 nogil
    cdef int leave_neighbourhood(self) except -1 nogil
    cdef int collect_nogoods(self) except -1 nogil
    cdef void fail_unless(self, Flag consistent) noexcept nogil
