"""The live values of an engine's variables. Every way to shrink one is here, and is trailed.

An operation returns False, and changes nothing further, where it would leave no value.
"""

import cython
from cython.cimports.clpgenet.kernel.layout import (
    BOUND,
    FIXED,
    HOLE,
    Domain,
    Flag,
    Int,
    Ints,
    Small,
    Smalls,
    Spans,
    Var,
    Word,
    Words,
    as_item,
    as_pointer,
    bit,
    count_bits,
    has_holes,
    interval_size,
    is_live,
    live_between,
    next_live,
    next_member,
    position_from,
    previous_live,
    previous_member,
    span_reaching,
    value_at,
)
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memset

from clpgenet.model.intset import IntSet

# A table of positions is kept for a sparse domain while it has this many entries a value or fewer.
_SPARSEST_TABLE = 64


class Domains(Trail):
    def __init__(self, seed: int = 0) -> None:
        Trail.__init__(self, seed)
        # An engine keeps its own fields for a variable right behind the Domain.
        self.record_size = cython.sizeof(Domain)
        self.failed = False

    def __dealloc__(self) -> None:
        free(self.all.items)

    def at(self, id: Int) -> Var:
        return cython.cast(Var, as_pointer(self.all.items[id]))

    def new_domain(self, universe: IntSet, enumerated: Flag) -> Var:
        x = cython.cast(Var, self.allocate(1, self.record_size))
        self.adopt(cython.address(x.arcs))
        x.id = self.all.size
        x.low, x.high = universe.spans[0][0], universe.spans[-1][1]
        x.base = x.low
        x.size = interval_size(x)
        if enumerated:
            self.enumerate_values(x, universe)
        x.posted_size = x.size
        self.extend(cython.address(self.all), as_item(x))
        return x

    def enumerate_values(self, x: Var, universe: IntSet) -> cython.int:
        width = x.size
        if len(universe.spans) > 1:
            x.size = universe.size
            x.values = self.copy(list(universe.values()))
        x.count, x.last = x.size, x.size - 1
        x.bits = cython.cast(Words, self.allocate((x.count + 63) >> 6, cython.sizeof(Word)))
        memset(x.bits, 255, ((x.count + 63) >> 6) * cython.sizeof(Word))
        if x.values != cython.NULL and width <= _SPARSEST_TABLE * x.count:
            x.ceilings = cython.cast(Smalls, self.allocate(width, cython.sizeof(Small)))
            position: Int = 0
            for offset in range(width):
                position += x.values[position] < x.base + offset
                x.ceilings[offset] = position
        return 0

    def restrict(self, id: Int, allowed: IntSet) -> None:
        """Keep only these values, as far as an interval can."""
        blocks = self.blocks.size
        if not self.keep_within(self.at(id), self.spans(allowed)):
            self.fail()
        self.release(blocks)

    def set_posted_size(self, id: Int, size: int) -> None:
        self.store(cython.address(self.at(id).posted_size), min(size, self.at(id).posted_size))

    def fail(self) -> None:
        """Record that what is posted has no solution."""
        self.store(cython.address(self.failed), True)

    def size_of(self, id: Int) -> int:
        return self.at(id).size

    def bounds(self, id: Int) -> tuple[int, int]:
        return self.at(id).low, self.at(id).high

    def is_enumerated(self, id: Int) -> bool:
        return self.at(id).bits != cython.NULL

    def live_values(self, id: Int) -> IntSet:
        x = self.at(id)
        if x.bits == cython.NULL:
            return IntSet.between(x.low, x.high)
        return IntSet.of([value_at(x, p) for p in range(x.count) if is_live(x, p)])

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

    def touch(self, x: Var) -> cython.void:
        self.work += 8
        if x.stamp != self.stamp:
            x.stamp, x.hops = self.stamp, 0
            self.remember(cython.address(x.low))
            self.remember(cython.address(x.high))
            self.remember(cython.address(x.size))
            if x.bits != cython.NULL:
                self.remember(cython.address(x.first))
                self.remember(cython.address(x.last))

    def bound_moved(self, x: Var) -> cython.void:
        if x.bits == cython.NULL:
            x.size = interval_size(x)
        self.announce(x, HOLE | BOUND | FIXED if x.low == x.high else HOLE | BOUND)

    def count_live(self, x: Var, first: Int, last: Int) -> Int:
        if not has_holes(x):
            return last - first + 1
        live: Int = 0
        for index in range(first >> 6, (last >> 6) + 1):
            live += count_bits(live_between(x, index, first, last))
        return live

    def raise_low(self, x: Var, value: Int) -> Flag:
        if value <= x.low or value > x.high:
            return value <= x.low
        self.touch(x)
        x.low, x.hops = value, 0
        if x.bits != cython.NULL:
            first = next_live(x, position_from(x, value))
            x.size -= self.count_live(x, x.first, first - 1)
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
            x.size -= self.count_live(x, last + 1, x.last)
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
        hops = 1 + (cause.hops if cause.stamp == self.stamp else 0)
        if hops > self.all.size or not self.raise_low(x, low):
            return False
        if x.low == low:
            x.hops = hops
        return True

    def keep_between(self, x: Var, low: Int, high: Int) -> Flag:
        return self.raise_low(x, low) and self.lower_high(x, high)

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
                self.store(cython.cast(Ints, x.bits + index), x.bits[index] & ~doomed)
                x.size -= count_bits(doomed)
                self.announce(x, HOLE)
        return True

    def remove(self, x: Var, value: Int) -> Flag:
        return self.remove_between(x, value, value)

    def keep_within(self, x: Var, allowed: Spans) -> Flag:
        if not self.keep_between(x, next_member(allowed, x.low), previous_member(allowed, x.high)):
            return False
        span = max(span_reaching(allowed, x.low) - 1, 1)
        while x.bits != cython.NULL and span < allowed[0] and allowed[2 * span] < x.high:
            if not self.remove_between(x, allowed[2 * span] + 1, allowed[2 * span + 1] - 1):
                return False
            span += 1
        return True

    def keep_marked(self, x: Var, marks: Words) -> Flag:
        """Keep the positions whose bit is set."""
        position = x.first
        self.work += 2 * x.size
        while position < x.count:
            kept: Flag = marks[position >> 6] & bit(position) != 0
            if not kept and not self.remove(x, value_at(x, position)):
                return False
            position = next_live(x, position + 1)
        return True
