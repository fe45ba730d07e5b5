cimport cython

from clpgenet.flatzinc.items cimport Constraint, Slot
from clpgenet.model cimport arithmetic, logic
from clpgenet.model.expressions cimport Formula
from clpgenet.model.intset cimport IntSet


@cython.final
cdef class Calls:
    cdef dict _negated, _relations, _options

    cpdef truth(self, Constraint constraint)
    cpdef can_define(self, Constraint constraint, Slot slot)
    cpdef solve_for(self, Constraint constraint, Slot slot, list guards)
    cdef _solve_linear(self, Constraint constraint, Slot slot)
    cdef tuple _compute(self, str name, list arguments, list guards)
    cdef _plain(self, str name, list arguments)
    cdef list _convert(self, str name, str signature, list arguments)
    cdef _as_options(self, str name, list array)
