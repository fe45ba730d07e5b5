"""Traces a wish for a gate's value down to one variable, and the values that would serve it.

Each step picks at random among the operands that could help. The result is only a move worth
pricing: nothing relies on its being right.
"""

import cython
from cython.cimports.clpgenet.gates.base import (
    NO_WAY,
    UNTRACED,
    Reader,
    Wire,
    Wires,
    Wish,
    arity_of,
    escape_from,
    is_blameless_in,
    operands_of,
    traced_slot,
)
from cython.cimports.clpgenet.gates.tracing import (
    is_unmoved,
    may_move,
    next_slot,
    one_in,
    wish_between,
    wished_direction,
)
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.spans import (
    Spans,
    is_member,
    span_reaching,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints, Real
from cython.cimports.libc.math import ceil, floor

from clpgenet.kernel.operators import NAMES

_TIMES = cython.declare(Int, NAMES.index("*"))
_DIV = cython.declare(Int, NAMES.index("div"))
_QUOT = cython.declare(Int, NAMES.index("quot"))
_ABS = cython.declare(Int, NAMES.index("abs"))


def trace_to_leaf(wire: Wire, wish: Wish) -> Wire:
    """A variable's leaf, for which the wish then stands, or NULL."""
    while wire.gate != cython.NULL:
        wish.work += 20
        if wish.is_vague and not _pick_a_side(wish, wire):
            return cython.NULL
        slot = traced_slot(wire, wish)
        if slot == UNTRACED:
            slot = _trace_by_blame(wish, wire)
        if slot == NO_WAY:
            return cython.NULL
        wire = operands_of(wire)[slot]
        if not wish.is_vague:
            # An operand that cannot do it all does what it can.
            wish.low, wish.high = min(wish.low, wire.high), max(wish.high, wire.low)
    return wire


@cython.cfunc
@cython.nogil
def _pick_a_side(wish: Wish, wire: Wire) -> Flag:
    """Make a vague wish into one for some value above the present one, or below."""
    room = cython.cast(Real, wire.high) - wire.low
    target = wire.low + floor(room * random_below(wish.random, 1 << 20) / (1 << 20))
    if target >= wire.value:
        wish_between(wish, target + 1, wire.high)
    else:
        wish_between(wish, wire.low, target)
    return room > 0


@cython.cfunc
@cython.nogil
def _trace_by_blame(wish: Wish, wire: Wire) -> Int:
    """For a gate with no `trace` of its own: any operand in conflict, to where it escapes."""
    operands, arity = operands_of(wire), arity_of(wire)
    mends: Flag = wish.high < wire.value
    slot: Int = 0
    for step in range(arity + 3 if arity > 0 else 0):
        slot = next_slot(wish, slot, step, arity)
        operand = operands[slot]
        direction: Int = operand.heading if operand.heading != 0 else 1 if one_in(wish, 2) else -1
        if not may_move(operand, direction):
            direction = -direction
        if not may_move(operand, direction) or (mends and is_blameless_in(Reader(wire, slot))):
            continue
        distance = escape_from(Reader(wire, slot), direction) if mends else 0
        target = cython.cast(Real, operand.value) + direction * distance
        wish_between(wish, target, target)
        wish.is_vague = distance == 0
        return slot
    return NO_WAY


def trace_sum(wish: Wish, operands: Wires, arity: Int, coefficients: Ints, total: Int) -> Int:
    direction = wished_direction(wish, total)
    slot: Int = 0
    for step in range(arity + 3 if arity > 0 else 0):
        slot = next_slot(wish, slot, step, arity)
        coefficient, operand = coefficients[slot], operands[slot]
        if coefficient != 0 and may_move(operand, direction if coefficient > 0 else -direction):
            least, most = (wish.low - total) / coefficient, (wish.high - total) / coefficient
            _wish_for_change(wish, operand.value, min(least, most), max(least, most))
            return slot
    return NO_WAY


@cython.cfunc
@cython.nogil
def _wish_for_change(wish: Wish, value: Int, least: Real, most: Real) -> cython.void:
    """Where no whole number lies between the two, it is the next on either side, but not 0."""
    low, high = ceil(least), floor(most)
    if low > high:
        low = high = low if high == 0 or (low != 0 and one_in(wish, 2)) else high
    wish_between(wish, value + low, value + high)


def wish_inside(wish: Wish, spans: Spans, value: Int, low: Int, high: Int) -> Flag:
    """For the span above or below a value that is in none. False if `low..high` reaches neither."""
    index = span_reaching(spans, value)
    above: Flag = index < spans.size and spans.items[index].low <= high
    below: Flag = index > 0 and spans.items[index - 1].high >= low
    if below and (not above or one_in(wish, 2)):
        index -= 1
    if above or below:
        wish_between(wish, spans.items[index].low, spans.items[index].high)
    return above or below


def wish_outside(wish: Wish, spans: Spans, value: Int, low: Int, high: Int) -> Flag:
    """For the gap above or below the span that a value is in."""
    index = span_reaching(spans, value)
    if index == spans.size:
        return False
    span = spans.items[index]
    above: Flag = span.high < high
    if span.low > low and (not above or one_in(wish, 2)):
        wish_between(wish, spans.items[index - 1].high + 1 if index > 0 else low, span.low - 1)
        return True
    if above:
        is_last: Flag = index + 1 == spans.size
        wish_between(wish, span.high + 1, high if is_last else spans.items[index + 1].low - 1)
    return above


def trace_count(wish: Wish, operands: Wires, arity: Int, counted: Spans, found: Int) -> Int:
    wants_more: Flag = wish.low > found
    slot: Int = 0
    for step in range(arity + 3 if arity > 1 else arity):
        slot = next_slot(wish, slot, step, arity)
        x = operands[slot]
        if x.heading != 0 or is_member(counted, x.value) == wants_more:
            continue
        if wants_more and wish_inside(wish, counted, x.value, x.low, x.high):
            return slot
        if not wants_more and wish_outside(wish, counted, x.value, x.low, x.high):
            return slot
    return NO_WAY


def trace_least(wish: Wish, operands: Wires, arity: Int, sign: Int, value: Int) -> Int:
    """Any operand can lower a minimum, but only those that hold it down can raise it."""
    direction = wished_direction(wish, value)
    is_held: Flag = direction == sign
    slot: Int = 0
    chosen: Int = NO_WAY
    for step in range(arity + 3):
        slot = next_slot(wish, slot, step, arity)
        x = operands[slot]
        if not may_move(x, direction):
            continue
        if is_held:
            if x.value < wish.low if sign > 0 else x.value > wish.high:
                return slot
        elif x.low <= wish.high if sign > 0 else x.high >= wish.low:
            if chosen != NO_WAY:  # of two, the nearer
                return slot if sign * x.value < sign * operands[chosen].value else chosen
            if one_in(wish, 2):
                return slot
            chosen = slot
    return chosen


def trace_element(wish: Wish, operands: Wires, arity: Int, first: Int, chosen: Int) -> Int:
    """Either the chosen operand changes, or the index picks one that is nearer to the wish."""
    index, present = operands[0], operands[chosen].value
    may_stay = may_move(operands[chosen], wished_direction(wish, present))
    lowest, highest = max(index.low, first), min(index.high, first + arity - 2)
    if (may_stay and one_in(wish, 2)) or index.heading != 0 or lowest > highest:
        return chosen if may_stay else NO_WAY
    items = operands + (1 + lowest - first)
    best = _nearer_item(wish, items, cython.NULL, highest - lowest + 1, present)
    return chosen if best < 0 and may_stay else _wish_for_index(wish, lowest, best)


def trace_lookup(wish: Wish, index: Wire, table: Ints, size: Int, first: Int, present: Int) -> Int:
    lowest, highest = max(index.low, first), min(index.high, first + size - 1)
    if index.heading != 0 or lowest > highest:
        return NO_WAY
    best = _nearer_item(wish, cython.NULL, table + (lowest - first), highest - lowest + 1, present)
    return _wish_for_index(wish, lowest, best)


@cython.cfunc
@cython.nogil
def _nearer_item(wish: Wish, wires: Wires, constants: Ints, count: Int, present: Int) -> Int:
    """The place of a wire, or else a constant, that is nearer to the wish. -1 if none is."""
    least = _miss(wish, present)
    place: Int = 0
    best: Int = -1
    for step in range(count + 3):
        place = next_slot(wish, place, step, count)
        miss = _miss(wish, wires[place].value if wires else constants[place])
        if miss < least:
            least, best = miss, place
            if miss == 0 or one_in(wish, 2):
                break
    return best


@cython.cfunc
@cython.nogil
def _wish_for_index(wish: Wish, lowest: Int, best: Int) -> Int:
    wish_between(wish, lowest + best, lowest + best)
    wish.is_vague = best < 0
    return 0


@cython.cfunc
@cython.nogil
@cython.inline
def _miss(wish: Wish, value: Int) -> Real:
    return max(wish.low - value, value - wish.high, 0)


def trace_operation(wish: Wish, operands: Wires, arity: Int, operator: Int, value: Int) -> Int:
    if operator == _ABS:
        wish.low = max(wish.low, 0)
        if (operands[0].value < 0) != one_in(wish, 4):
            wish_between(wish, -wish.high, -wish.low)
        return 0
    slot = random_below(wish.random, 2)
    if operands[slot].low == operands[slot].high:
        slot = 1 - slot
    if operator == _TIMES and operands[1 - slot].value == 0:
        slot = 1 - slot
    other = operands[1 - slot].value
    if operator == _TIMES and other != 0:
        least, most = (wish.low - value) / other, (wish.high - value) / other
        _wish_for_change(wish, operands[slot].value, min(least, most), max(least, most))
    elif operator in (_DIV, _QUOT) and slot == 0 and other > 0:
        wish_between(wish, wish.low * other, (wish.high + 1) * other - 1)
    else:
        wish.is_vague = True
    return slot


def trace_successors(wish: Wish, operands: Wires, arity: Int, first: Int, arrivals: Ints) -> Int:
    """Of two nodes with one successor, one gives way: to the node that has none leading to it,
    which closes the tour, or to any other, which leads to an exchange of three links."""
    slot: Int = 0
    chosen: Int = NO_WAY
    for step in range(arity + 3 if arity > 0 else 0):
        slot = next_slot(wish, slot, step, arity)
        if is_unmoved(operands[slot]):
            chosen, value = slot, operands[slot].value
            if not first <= value < first + arity or arrivals[value - first] > 1:
                break
    wish.is_vague = True
    for step in range(arity + 3 if chosen != NO_WAY and one_in(wish, 2) else 0):
        slot = next_slot(wish, slot, step, arity)
        if arrivals[slot] == 0:
            wish_between(wish, first + slot, first + slot)
            break
    return chosen
