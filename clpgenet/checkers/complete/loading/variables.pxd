cimport cython

from clpgenet.checkers.complete.propagators.base cimport Agenda
from clpgenet.checkers.complete.core.state cimport State
from clpgenet.kernel.types cimport Int, Small
from clpgenet.model.intset cimport IntSet


@cython.final
cdef class Variables:
    cdef readonly object clause
    cdef readonly list tables
    cdef object _engine, _add_variable
    cdef Agenda _agenda
    cdef State _state
    cdef dict _with_holes, _singled_out, _counts, _booleans
    cdef list _encoded

    cdef Int low(self, Small side) noexcept
    cdef Int high(self, Small side) noexcept
    cpdef tuple bounds(self, tuple view)
    cdef bint is_true(self, tuple literal) except -1
    cdef bint is_false(self, tuple literal) except -1
    cpdef new_boolean(self)
    cpdef new_term(self, cython.py_int low, cython.py_int high)
    cpdef is_encoded(self, tuple view)
    cpdef is_moderate(self, tuple view)
    cpdef size(self, tuple view)
    cpdef dict choices(self, tuple view)
    cdef bint encode(self, tuple view) except -1
    cpdef equals(self, tuple view, cython.py_int value)
    cpdef confine(self, tuple view, IntSet allowed, tuple when=*)
    cpdef as_integer(self, tuple literal)
    cpdef tie_all(self, tuple whole, parts)
    cpdef any_of(self, literals)
    cdef _choices_by_bounds(self, tuple view)
    cdef _literal_for(self, tuple view, cython.py_int value)
    cdef _on_boolean(self, tuple literal)
