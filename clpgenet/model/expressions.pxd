# A module whose own .pxd cimports these reads their attributes directly, and mypy still sees them.

from clpgenet.model.intset cimport IntSet

cdef class Expression:
    cdef public tuple operands
    cdef public object low, high

cdef class Term(Expression):
    cdef public object enum

cdef class Variable(Term):
    cdef public object index, name, span
    cdef public IntSet domain

cdef class Constant(Term):
    pass

cdef class Sum(Term):
    cdef public tuple coefficients
    cdef public object offset
    cdef public int generation

cdef class Operation(Term):
    cdef public str operator

cdef class Absolute(Term):
    pass

cdef class Minimum(Term):
    pass

cdef class Maximum(Term):
    pass

cdef class Element(Term):
    cdef public object first

cdef class Count(Term):
    cdef public IntSet counted

cdef class Formula(Expression):
    cdef public object origin

cdef class Linear(Formula):
    cdef public tuple coefficients
    cdef public IntSet allowed

cdef class And(Formula):
    pass

cdef class Or(Formula):
    pass
