from clpgenet.kernel.domains cimport Domains
from clpgenet.kernel.intmap cimport IntMap
from clpgenet.kernel.layout cimport *
from clpgenet.kernel.relation cimport Relation

cdef struct Pair:
    Var x
    Var y
    Small arc_of_x
    Small arc_of_y
    Small listed  # for the network: it is in the list of pairs that may be violated
    Small learned  # for the network: some of its weights may differ from -1

ctypedef Pair* PairPointer

cdef inline Rule* rule_of(Pair* pair) noexcept nogil:
    return pair.x.arcs[pair.arc_of_x].rule

cdef class Graph(Domains):
    cdef Pair* pairs
    cdef Int pair_count
    cdef Int pair_capacity
    cdef IntMap pair_numbers
    cdef Vector replaced
    cdef Var wiped_out

    cdef Int new_pair(self, Var x, Var y) except -1
    cdef void set_rule(self, PairPointer pair, RulePointer rule) noexcept nogil
    cdef int attach(self, Int pair) except -1
    cdef void detach(self, Int pair, RulePointer successor) noexcept nogil
    cdef void discard(self, Var x) noexcept nogil
    cdef Flag revise_neighbours(self, Var x, Int events) noexcept nogil
    cdef Flag revise_bands(self, RulePointer rule, Var x, Var y) noexcept nogil
    cdef Flag revise_values(self, RulePointer rule, Var x, Var y, Int first, Int last) noexcept nogil
