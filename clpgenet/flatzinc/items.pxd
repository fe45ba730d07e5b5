cimport cython


@cython.final
cdef class Constraint:
    cdef readonly str name, predicate, control
    cdef readonly list arguments
    cdef readonly object defines
    cdef public bint is_absorbed
    cdef object _source
    cdef Py_ssize_t _start, _end


@cython.final
cdef class Slot:
    cdef readonly str name
    cdef public object domain, value
    cdef public Constraint definition
    cdef public int depth
    cdef object _source
    cdef Py_ssize_t _start, _end


cpdef list slots_in(list arguments)
