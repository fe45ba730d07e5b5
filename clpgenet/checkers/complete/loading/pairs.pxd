cimport cython

cpdef tuple negation(tuple literal)
cpdef tuple constant(cython.py_int value)
cpdef tuple mirrored(tuple view)
cpdef tuple shifted(tuple view, cython.py_int offset)
cpdef tuple at_least(tuple view, cython.py_int value)
cpdef tuple at_most(tuple view, cython.py_int value)
