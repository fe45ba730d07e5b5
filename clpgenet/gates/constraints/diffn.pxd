from clpgenet.kernel.types cimport *

# From `low` up to, and not including, `high`, along each axis.
cdef struct Box:
    Int low[2]
    Int high[2]

ctypedef Box* Boxes
