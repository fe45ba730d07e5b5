from clpgenet.gates.base cimport Wire, Wires, Wish
from clpgenet.kernel.random_numbers cimport random_below
from clpgenet.kernel.spans cimport Spans
from clpgenet.kernel.types cimport *

cdef Wire trace_to_leaf(Wire wire, Wish wish) noexcept nogil
cdef Int trace_sum(Wish wish, Wires operands, Int arity, Ints coefficients, Int total) noexcept nogil
cdef Flag wish_inside(Wish wish, Spans spans, Int value, Int low, Int high) noexcept nogil
cdef Flag wish_outside(Wish wish, Spans spans, Int value, Int low, Int high) noexcept nogil
cdef Int trace_count(Wish wish, Wires operands, Int arity, Spans counted, Int found) noexcept nogil
cdef Int trace_least(Wish wish, Wires operands, Int arity, Int sign, Int value) noexcept nogil
cdef Int trace_element(Wish wish, Wires operands, Int arity, Int first, Int chosen) noexcept nogil
cdef Int trace_lookup(Wish wish, Wire index, Ints table, Int size, Int first, Int present) noexcept nogil
cdef Int trace_operation(Wish wish, Wires operands, Int arity, Int operator, Int value) noexcept nogil
cdef Int trace_successors(Wish wish, Wires operands, Int arity, Int first, Ints arrivals) noexcept nogil

cdef inline Flag may_move(Wire wire, Int direction) noexcept nogil:
    """Within a compound move, a variable does not turn back."""
    if direction > 0:
        return wire.value < wire.high and wire.heading >= 0
    return wire.value > wire.low and wire.heading <= 0

cdef inline Flag is_unmoved(Wire wire) noexcept nogil:
    return wire.heading == 0 and (wire.value < wire.high or wire.value > wire.low)

cdef inline Flag one_in(Wish wish, Int chances) noexcept nogil:
    return random_below(wish.random, chances) == 0

cdef inline Int wished_direction(Wish wish, Int value) noexcept nogil:
    return 1 if wish.low > value else -1

cdef inline void wish_between(Wish wish, Real low, Real high) noexcept nogil:
    wish.low, wish.high, wish.is_vague = low, high, False

cdef inline Int next_slot(Wish wish, Int slot, Int step, Int arity) noexcept nogil:
    """In a search through the operands. The first few are random, since a scan alone would favour
    those that follow a long run of useless ones. `arity + 3` steps see them all."""
    wish.work += 3
    if step < 4:
        return random_below(wish.random, arity)
    return slot + 1 if slot + 1 < arity else 0
