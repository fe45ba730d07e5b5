cimport cython

from clpgenet.model.expressions cimport *

cpdef exact(cython.py_int value)
cpdef check_bounds(cython.py_int low, cython.py_int high)
cpdef Expression as_expression(value)
cpdef weighted_sum(terms)
cpdef keep_whole(value)
