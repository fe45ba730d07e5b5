cimport cython

from clpgenet.kernel.types cimport *

@cython.final
cdef class Work:
    cdef Int done
