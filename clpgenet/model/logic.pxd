cimport cython

from clpgenet.model cimport arithmetic
from clpgenet.model.expressions cimport *

cpdef compare(str operator, left, right)
cpdef compare_difference(str operator, left, right, cython.py_int bound)
cpdef within(value, IntSet allowed)
cpdef guard_within(value, IntSet allowed, list guards)
cpdef Formula as_formula(truth)
cpdef Formula unwrap(Formula formula)
