cimport cython

from clpgenet.checkers.complete.loading.variables cimport Variables
from clpgenet.kernel.types cimport Small
from clpgenet.model.intset cimport IntSet


@cython.final
cdef class Inequalities:
    cdef readonly list orderings, free, long_sums, tables
    cdef Variables _variables
    cdef object _engine, _clause
    cdef dict _precedences, _separations

    cpdef within(self, weighted, IntSet allowed, tuple when=*)
    cpdef equal(self, tuple x, tuple y, tuple when=*)
    cpdef precede(self, tuple before, cython.py_int gap, tuple after, tuple when=*)
    cdef bint _post_as_edge(self, list weighted, IntSet allowed, tuple when) except -1
    cdef bint _is_wide(self, Small side) noexcept
    cdef _edges_from(self, cython.py_int side)
    cdef tuple _gathered(self, weighted)
    cdef _within_spans(
        self, list terms, list spans, cython.py_int least, cython.py_int most, tuple when
    )
    cdef _at_most(self, list terms, cython.py_int limit, tuple when)
    cdef _post(self, list terms, cython.py_int limit, tuple when)
    cdef _weigh_literals(
        self, list terms, list highs, cython.py_int slack, cython.py_int limit, tuple when
    )
    cdef bint _relate_by_bounds(
        self, list terms, list ranges, cython.py_int limit, tuple when
    ) except -1
    cdef bint _relate_by_values(
        self, list terms, list spans, cython.py_int least, cython.py_int most, tuple when
    ) except -1
    cdef _support(self, tuple x, tuple y, list differences, tuple when)
    cdef _separate(
        self, cython.py_int own, cython.py_int other, cython.py_int low, cython.py_int high, tuple when
    )
