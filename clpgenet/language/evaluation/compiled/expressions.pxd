from clpgenet.model cimport arithmetic, logic
from clpgenet.model.expressions cimport Linear, Variable

cdef class Compiled:
    cdef object value(self, dict frame)
