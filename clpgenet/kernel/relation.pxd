from clpgenet.kernel.layout cimport *

cdef class Relation:
    cdef Rule rule
    cdef readonly Relation reverse
    cdef readonly object allowed

    cdef void pair_with(self, Relation reverse)

cdef Flag allows(RulePointer rule, Var own, Int position, Var other, Int other_position) noexcept nogil
cdef Flag is_supported(RulePointer rule, Var own, Int position, Var other) noexcept nogil
