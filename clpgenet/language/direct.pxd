cdef class Direct:
    cdef object value(self, dict frame)
