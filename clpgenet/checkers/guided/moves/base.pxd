cimport cython

from clpgenet.gates.flat.evaluator cimport Evaluator
from clpgenet.gates.pricing cimport Pricing
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.random_numbers cimport RandomNumbers, random_below
from clpgenet.kernel.spans cimport Spans, is_member
from clpgenet.kernel.types cimport *

cdef struct DecisionRecord:
    Int low
    Int high
    Ints values  # all of them, if the domain has holes and is not wide
    Int size
    Word mask  # of its values from `low`, if they lie within 64; otherwise 0
    Spans spans
    Int grid  # the number of its grid, or a negative one that those with its domain share

ctypedef DecisionRecord* Decision

@cython.final
cdef class Decisions:
    cdef Arena arena
    cdef Pricing pricing
    cdef RandomNumbers random
    cdef Decision all  # by variable
    cdef Smalls movable
    cdef Int movable_count

    cdef Int any_value(self, Int variable) noexcept nogil
    cdef Int other_value(self, Int variable) noexcept nogil

cdef class Move:
    cdef Evaluator rules  # of the pricing
    cdef Decisions decisions
    cdef Pricing pricing

    cdef Flag propose(self, Int variable) noexcept nogil

cdef inline Int below(Decisions decisions, Int bound) noexcept nogil:
    return random_below(&decisions.random, bound)

cdef inline Flag allows(Decisions decisions, Int variable, Int value) noexcept nogil:
    cdef Decision own = decisions.all + variable
    if value < own.low or value > own.high:
        return False
    return (own.mask >> (value - own.low)) & 1 if own.mask else is_member(own.spans, value)

cdef inline Flag offer(Decisions decisions, Int variable, Int value) noexcept nogil:
    """Propose the value if the domain has it."""
    if not allows(decisions, variable, value):
        return False
    decisions.pricing.propose(variable, value)
    return True

cdef inline Flag exchange(Decisions decisions, Int one, Int other) noexcept nogil:
    """Propose that two variables swap their values, if that can be done. Either may be -1."""
    if one < 0 or other < 0:
        return False
    cdef Int a = decisions.pricing.proposed[one], b = decisions.pricing.proposed[other]
    if a == b or not allows(decisions, one, b) or not allows(decisions, other, a):
        return False
    decisions.pricing.propose(one, b)
    decisions.pricing.propose(other, a)
    return True
