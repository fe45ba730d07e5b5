from clpgenet.checkers.fd.records cimport *
from clpgenet.kernel.domains cimport Domains
from clpgenet.kernel.layout cimport *

ctypedef double* Reals

# One variable's part in one permutation.
cdef struct MemberRecord:
    Reals claims  # by position: the odds of that value, going by everything but this permutation
    Reals rivalry  # by value plus `shift`: the sum of all its members' claims
    Int shift
    MemberRecord* next  # the variable's next permutation

ctypedef MemberRecord* Member

cdef class Beliefs:
    cdef Domains domains
    cdef Vector variables
    cdef Vector permutations
    cdef Int size
    cdef Int salt
    cdef double spread
    cdef Vector scratch
    cdef Decision best
    cdef double best_score

    cdef Decision likeliest(self) noexcept nogil
    cdef void reset(self) noexcept nogil
    cdef double prior(self, Var x, Int position) noexcept nogil
    cdef void total_claims(self) noexcept nogil
    cdef void update(self, Var x) noexcept nogil
