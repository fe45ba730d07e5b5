cimport cython


@cython.final
cdef class Poller:
    cdef object _deadline
    cdef double _interval, _due

    cpdef int poll(self) except -1
