"""The live values of an engine's variables. Every way to shrink one is here, and is trailed.

An operation returns False, and changes nothing further, where it would leave no value.
"""

import cython
from cython.cimports.clpgenet.kernel.arena import Arena, zero_smalls, zero_words
from cython.cimports.clpgenet.kernel.bit_words import count_bits
from cython.cimports.clpgenet.kernel.domains import (
    BOUND,
    FIXED,
    HOLE,
    Var,
    count_live,
    interval_size,
    live_between,
    next_live,
    position_from,
    previous_live,
    value_at,
)
from cython.cimports.clpgenet.kernel.spans import (
    Spans,
    copy_spans,
    next_member,
    previous_member,
    span_reaching,
)
from cython.cimports.clpgenet.kernel.trail import Trail, word_as_cell
from cython.cimports.clpgenet.kernel.types import Flag, Int, Word
from cython.cimports.libc.string import memset

from clpgenet.model.intset import IntSet

# A table of positions is kept for a sparse domain while it has this many entries a value or fewer.
_SPARSEST_TABLE = 64


@cython.no_gc
@cython.cclass
class Domains:
    """The engine owns each variable's `Domain`, and reads the changes off a queue."""

    def __init__(self, trail: Trail, arena: Arena, /) -> None:
        self.trail, self.arena, self.work = trail, arena, trail.work

    def add(self, x: Var, universe: IntSet, enumerated: Flag) -> cython.int:
        """Set up a zeroed record, and give it the next id."""
        x.id = self.count
        x.low, x.high = universe.low, universe.high
        x.base = x.low
        x.size = interval_size(x)
        if enumerated:
            self.enumerate_values(x, universe)
        self.trail.store(cython.address(self.count), self.count + 1)

    def enumerate_values(self, x: Var, universe: IntSet) -> cython.int:
        width = x.size
        if len(universe.spans) > 1:
            x.size = universe.size
            x.values = self.arena.copy(list(universe.values()))
        x.count, x.last = x.size, x.size - 1
        x.bits = zero_words(self.arena, (x.count + 63) >> 6)
        memset(x.bits, 255, ((x.count + 63) >> 6) * cython.sizeof(Word))
        if x.values != cython.NULL and width <= _SPARSEST_TABLE * x.count:
            x.ceilings = zero_smalls(self.arena, width)
            position: Int = 0
            for offset in range(width):
                position += x.values[position] < x.base + offset
                x.ceilings[offset] = position

    def restrict(self, x: Var, allowed: IntSet) -> Flag:
        """Keep only these values, as far as an interval can."""
        mark = self.arena.mark()
        has_values = self.keep_within(x, copy_spans(self.arena, allowed))
        self.arena.release(mark)
        return has_values

    def announce(self, x: Var, events: Int) -> cython.void:
        if x.events == 0:
            x.next_changed = cython.NULL
            if self.first_changed == cython.NULL:
                self.first_changed = x
            else:
                self.last_changed.next_changed = x
            self.last_changed = x
        x.events |= events

    def take_changed(self) -> Var:
        """The domain that has waited longest. The caller reads and clears its `events`."""
        x = self.first_changed
        self.first_changed = x.next_changed
        return x

    def forget_changes(self) -> cython.void:
        while self.first_changed != cython.NULL:
            self.take_changed().events = 0

    def touch(self, x: Var) -> cython.int:
        self.work.done += 8
        if x.stamp != self.trail.stamp:
            x.stamp, x.hops = self.trail.stamp, 0
            self.trail.remember(cython.address(x.low))
            self.trail.remember(cython.address(x.high))
            self.trail.remember(cython.address(x.size))
            if x.bits != cython.NULL:
                self.trail.remember(cython.address(x.first))
                self.trail.remember(cython.address(x.last))

    def bound_moved(self, x: Var) -> cython.void:
        if x.bits == cython.NULL:
            x.size = interval_size(x)
        self.announce(x, HOLE | BOUND | FIXED if x.low == x.high else HOLE | BOUND)

    def raise_low(self, x: Var, value: Int) -> Flag:
        if value <= x.low or value > x.high:
            return value <= x.low
        self.touch(x)
        x.low, x.hops = value, 0
        if x.bits != cython.NULL:
            first = next_live(x, position_from(x, value))
            x.size -= count_live(x, x.first, first - 1)
            x.first, x.low = first, value_at(x, first)
        self.bound_moved(x)
        return True

    def lower_high(self, x: Var, value: Int) -> Flag:
        if value >= x.high or value < x.low:
            return value >= x.high
        self.touch(x)
        x.high = value
        if x.bits != cython.NULL:
            last = previous_live(x, position_from(x, value + 1) - 1)
            x.size -= count_live(x, last + 1, x.last)
            x.last, x.high = last, value_at(x, last)
        self.bound_moved(x)
        return True

    def push_low(self, x: Var, cause: Var, gap: Int) -> Flag:
        """Enforce `x >= cause + gap` on x.

        A chain of such pushes that is longer than the number of variables has met one of them
        twice, so it would go round until a domain emptied. Failing now saves `x < y < z < x`
        from counting through a wide domain.
        """
        low = cause.low + gap
        if low <= x.low:
            return True
        hops = 1 + (cause.hops if cause.stamp == self.trail.stamp else 0)
        if hops > self.count or not self.raise_low(x, low):
            return False
        if x.low == low:
            x.hops = hops
        return True

    def remove_between(self, x: Var, low: Int, high: Int) -> Flag:
        """The middle of an interval cannot be removed, and is left."""
        if low > x.high or high < x.low or low > high:
            return True
        if low <= x.low:
            return high < x.high and self.raise_low(x, high + 1)
        if high >= x.high:
            return self.lower_high(x, low - 1)
        if x.bits == cython.NULL:
            return True
        first, last = position_from(x, low), position_from(x, high + 1) - 1
        for index in range(first >> 6, (last >> 6) + 1):
            doomed = live_between(x, index, first, last)
            if doomed != 0:
                self.touch(x)
                self.trail.store(word_as_cell(x.bits + index), x.bits[index] & ~doomed)
                x.size -= count_bits(doomed)
                self.announce(x, HOLE)
        return True

    def remove(self, x: Var, value: Int) -> Flag:
        return self.remove_between(x, value, value)

    def keep_within(self, x: Var, allowed: Spans) -> Flag:
        low, high = next_member(allowed, x.low), previous_member(allowed, x.high)
        if not (self.raise_low(x, low) and self.lower_high(x, high)):
            return False
        spans, index = allowed.items, max(span_reaching(allowed, x.low), 1)
        while x.bits != cython.NULL and index < allowed.size and spans[index - 1].high < x.high:
            if not self.remove_between(x, spans[index - 1].high + 1, spans[index].low - 1):
                return False
            index += 1
        return True
