from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.propagators.base cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

# A variable's values, as one of its sides sees them: in rising order, each with its literal.
cdef struct ValuesRecord:
    Ints values
    Literals literals
    Small count
    Small side
    Small step  # 1 for the variable, and -1 for its negative, which reads the same arrays backward
    Tally* removed
    Small scope  # in which the literals got their meaning

ctypedef ValuesRecord* Values

cdef class Encoding(Propagator):
    cdef ValuesRecord ways[2]
    cdef Tally removed

    cdef void withdraw(self) noexcept
    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Flag remove_below(self, Small way, Int old, Int new) except -1 nogil
    cdef Flag settle(self, Small way) except -1 nogil
    cdef Flag follow_literal(self, Small position) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil

cdef inline Values values_of(Agenda agenda, Small side) noexcept nogil:
    """NULL if the variable has no encoding."""
    return <Values>agenda.encodings.items[side]

cdef inline Values values_for(Propagator by, Small side) noexcept nogil:
    """For use in inferences. The encoding may be newer than the propagator, whose reasons then rest
    on that scope too."""
    cdef Values x = values_of(by.agenda, side)
    if x != NULL:
        by.scope = max(by.scope, x.scope)
    return x

cdef inline Int value_at(Values x, Small position) noexcept nogil:
    return x.step * x.values[x.step * position]

cdef inline Literal literal_at(Values x, Small position) noexcept nogil:
    return x.literals[x.step * position]

cdef inline Small position_from(Values x, Int value) noexcept nogil:
    """The position of the least value that is at least this; `count` if there is none."""
    if value <= value_at(x, 0):
        return 0
    cdef Small low = 0, high = <Small>min(gap_between(value_at(x, 0), value), <Word>x.count), middle
    if value_at(x, high - 1) < value:  # as it always is in a range
        return high
    while low < high:
        middle = (low + high) >> 1
        if value_at(x, middle) < value:
            low = middle + 1
        else:
            high = middle
    return low

cdef inline Word size_of(Agenda agenda, Small side) noexcept nogil:
    """How many values are left, at a fixpoint. Without an encoding, holes are counted too."""
    cdef Values x = values_of(agenda, side)
    return width_of(agenda.state, side) + 1 if x == NULL else x.count - x.removed.total
