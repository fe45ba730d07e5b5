cimport cython


@cython.final
cdef class IntSet:
    cdef readonly tuple spans
    cdef Py_hash_t _hash
    cdef object _size

    cpdef covers(self, low, high)
