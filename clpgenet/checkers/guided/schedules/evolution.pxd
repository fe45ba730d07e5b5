from clpgenet.kernel.types cimport *

cdef struct MemberData:
    Ints starts
    Ints options
    Real faults
    Real cost
ctypedef MemberData* Member
