cimport cython

from clpgenet.checkers.complete.state cimport State
from clpgenet.kernel.types cimport Int, Small


@cython.final
cdef class Variables:
    cdef readonly object bounds, clause
    cdef readonly list tables
    cdef object _engine, _add_variable, _is_true
    cdef State _state
    cdef dict _with_holes, _encoded, _singled_out, _counts, _booleans

    cdef Int low(self, Small side) noexcept
    cdef Int high(self, Small side) noexcept
    cpdef new_boolean(self)
    cpdef new_term(self, cython.py_int low, cython.py_int high)
    cpdef is_encoded(self, tuple view)
    cpdef is_moderate(self, tuple view)
    cpdef size(self, tuple view)
    cpdef choices(self, tuple view)
    cpdef equals(self, tuple view, cython.py_int value)
    cpdef as_integer(self, tuple literal)
    cpdef tie_all(self, tuple whole, parts)
    cpdef any_of(self, literals)
    cdef _choices_by_bounds(self, tuple view)
    cdef _on_boolean(self, tuple literal)
