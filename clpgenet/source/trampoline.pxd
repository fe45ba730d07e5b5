from cpython.ref cimport PyObject

cdef extern from "Python.h":
    # Unlike `send`, it makes no StopIteration. It gives 1 for a yield and 0 for a return.
    int PyIter_Send(object generator, object value, PyObject** result) except -1
