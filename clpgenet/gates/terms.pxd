from clpgenet.kernel.types cimport *

# A weighted sum of a gate's operands, and its bounds.
cdef struct RunningSum:
    Ints coefficients
    Int total
    Int low
    Int high

ctypedef RunningSum* SumPointer
