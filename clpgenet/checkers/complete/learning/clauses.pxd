cimport cython

from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport State
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef enum:
    PERMANENT = 0  # the glue of a clause that only its scope takes away
    DELETED = 0x7fffffff  # a scope that is never open

# A header, which takes the place of one literal in the pool. The clause's literals follow it.
cdef struct Clause:
    Small size
    Small scope
    Small glue  # how many levels it spanned when it was learned; also called LBD
    float activity

# A clause looks for another literal once the side's bound reaches `trigger`, unless its blocker,
# another of its literals, is true. With two literals the clause need not be read at all.
cdef struct Watch:
    Int trigger
    Int blocker_bound
    Small blocker_side
    Small clause  # its place in the pool; for two literals, the complement of that

cdef struct WatchArray:
    Watch* items
    int size
    int capacity

cdef struct WatchArrays:
    WatchArray* items
    int size
    int capacity

ctypedef Clause* ClausePointer
ctypedef float* Floats

cdef extern from *:
    int append_watch "CLP_APPEND"(WatchArray array, Watch item) except -1 nogil
    int append_watches "CLP_APPEND"(WatchArrays array, WatchArray item) except -1 nogil

@cython.final
cdef class Clauses:
    cdef State state
    cdef LiteralArray pool
    cdef WatchArrays watches
    cdef SmallArray units
    cdef SmallArray first_in_scope
    cdef SmallArray swept_in
    cdef Small sweeps
    cdef Small first_learned
    cdef readonly Int learned
    cdef Int learned_literals
    cdef float increment

    cdef int add_side(self) except -1
    cdef Flag add_at_root(self, LiteralArray literals, Small glue) except -1 nogil
    cdef Small add(self, LiteralArray literals, Small scope, Small glue) except -1 nogil
    cdef int attach(self, Small place) except -1 nogil
    cdef Flag propagate(self, Small side, Int old, Int new) except -1 nogil
    cdef Flag enforce_units(self) except -1 nogil
    cdef int roll_back(self, Small scope, Small sides) except -1 nogil
    cdef int compact(self, Small start, Small scope) except -1 nogil
    cdef void sweep(self, Small side, Small start) noexcept nogil

cdef inline Clause* clause_at(Clauses clauses, Small place) noexcept nogil:
    return <Clause*>(clauses.pool.items + place)

cdef inline Literal* literals_at(Clauses clauses, Small place) noexcept nogil:
    return clauses.pool.items + place + 1

cdef inline Small next_clause(Clauses clauses, Small place) noexcept nogil:
    return place + 1 + clause_at(clauses, place).size
