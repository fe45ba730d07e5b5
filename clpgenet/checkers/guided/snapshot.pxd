cimport cython

from clpgenet.checkers.genet.network cimport Network
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

@cython.final
cdef class Snapshot:
    cdef Network network
    cdef IntArray values  # by id

    cpdef void take(self) noexcept nogil
    cpdef int restore(self) except -1
