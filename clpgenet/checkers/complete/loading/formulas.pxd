cimport cython

from clpgenet.checkers.complete.loading.inequalities cimport Inequalities
from clpgenet.checkers.complete.loading.variables cimport Variables
from clpgenet.model.expressions cimport And, Formula, Linear, Or
from clpgenet.model.intset cimport IntSet


@cython.final
cdef class Meaning:
    cdef Formula formula
    cdef list operands


@cython.final
cdef class Formulas:
    cdef readonly list waiting, tables
    cdef Variables _variables
    cdef Inequalities _inequalities
    cdef object _terms, _clause
    cdef list _disjunctions
    cdef dict _sums, _meanings, _needed

    cdef Meaning meaning(self, cython.py_int side)
    cdef tuple reified(self, Formula formula, list operands)
    cdef tuple need(self, tuple literal)
    cdef tuple as_integer(self, tuple literal)
    cdef tuple junction(self, Formula node, list literals)
    cdef tuple comparison(self, Linear node, list xs)
    cdef tuple membership(self, tuple x, IntSet allowed)
    cdef tuple _sum_within(self, tuple coefficients, list xs, IntSet allowed)
    cdef post_junction(self, tuple when, Formula junction, list literals, bint holds)
    cdef bint _has_junction(self, list literals) except -1
    cdef post_comparison(self, tuple when, Linear node, list xs, bint holds)


cdef list _weighted(tuple coefficients, list xs)
cdef bint _is_range(IntSet allowed) except -1
