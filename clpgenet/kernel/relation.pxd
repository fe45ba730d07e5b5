cimport cython

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.domains cimport Domains, Var
from clpgenet.kernel.spans cimport Spans
from clpgenet.kernel.types cimport *

cdef extern from *:
    # Where a band of differences is cut off, so that adding a value to it cannot overflow.
    const Int FAR "0x4000000000000000LL"

# Which values of the other variable each of one variable's values forbids.
cdef struct Rule:
    Spans bands  # the forbidden values of `other - own`, unless it is a matrix
    Flag single  # there is one such value, `gap`
    Int gap
    Word* rows  # of a matrix: for each own position, a bit for each allowed position of the other
    Int words
    Int reach  # the most values that any one value forbids
    Rule* reverse
    Ref relation  # the Python object that owns this

ctypedef Rule* RulePointer

@cython.final
cdef class Relation:
    cdef Rule rule
    cdef Arena arena
    cdef readonly Relation reverse
    cdef readonly object allowed

    cdef void pair_with(self, Relation reverse)

cdef inline Flag is_matrix(RulePointer rule) noexcept nogil:
    return rule.rows != NULL

cdef inline Relation relation_of(RulePointer rule):
    return <Relation>rule.relation

cdef Flag allows(RulePointer rule, Var own, Int position, Var other, Int other_position) noexcept nogil
cdef Flag is_supported(RulePointer rule, Var own, Int position, Var other) noexcept nogil
cdef Flag revise(Domains domains, RulePointer rule, Var x, Var y, Int events) except -1 nogil
