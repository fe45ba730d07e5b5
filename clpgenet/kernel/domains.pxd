cimport cython

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.bit_words cimport *
from clpgenet.kernel.spans cimport Spans
from clpgenet.kernel.trail cimport Trail
from clpgenet.kernel.types cimport *
from clpgenet.kernel.work cimport Work

cdef enum:  # how a domain has changed
    HOLE = 1
    BOUND = 2
    FIXED = 4

# An enumerated domain numbers its `count` possible values by position, and has a bit for each;
# the bits only count between `first` and `last`. Any other domain is just `low..high`.
cdef struct Domain:
    Int low
    Int high
    Int size
    Int first
    Int last
    Int stamp  # of the trail, when the five fields above were last remembered
    Int hops  # see Domains.push_low
    Int events
    Domain* next_changed
    Int id
    Word* bits
    Small* ceilings  # optional: the position of the least value that is at least `base + i`
    Int* values  # NULL when the value at position p is `base + p`
    Int base
    Int count

ctypedef Domain* Var

@cython.final
cdef class Domains:
    cdef Trail trail
    cdef Arena arena
    cdef Work work
    cdef Int count
    cdef Var first_changed
    cdef Var last_changed

    cdef int add(self, Var x, object universe, Flag enumerated) except -1
    cdef int enumerate_values(self, Var x, object universe) except -1
    cdef Flag restrict(self, Var x, object allowed) except -1
    cdef void announce(self, Var x, Int events) noexcept nogil
    cdef Var take_changed(self) noexcept nogil
    cdef void forget_changes(self) noexcept nogil
    cdef int touch(self, Var x) except -1 nogil
    cdef void bound_moved(self, Var x) noexcept nogil
    cdef Flag raise_low(self, Var x, Int value) except -1 nogil
    cdef Flag lower_high(self, Var x, Int value) except -1 nogil
    cdef Flag push_low(self, Var x, Var cause, Int gap) except -1 nogil
    cdef Flag remove_between(self, Var x, Int low, Int high) except -1 nogil
    cdef Flag remove(self, Var x, Int value) except -1 nogil
    cdef Flag keep_within(self, Var x, Spans allowed) except -1 nogil

cdef inline Flag is_fixed(Var x) noexcept nogil:
    return x.low == x.high

cdef inline Int interval_size(Var x) noexcept nogil:
    return <Int>min(gap_between(x.low, x.high), <Word>INFINITY - 1) + 1

cdef inline Int value_at(Var x, Int position) noexcept nogil:
    return x.base + position if x.values == NULL else x.values[position]

cdef inline Int position_from(Var x, Int value) noexcept nogil:
    """The position of the least possible value that is at least `value`; `count` if none."""
    if value <= x.base:
        return 0
    if value > value_at(x, x.count - 1):
        return x.count
    if x.values == NULL:
        return value - x.base
    if x.ceilings != NULL:
        return x.ceilings[value - x.base]
    cdef Int low = 0, high = x.count - 1, middle
    while low < high:
        middle = (low + high) >> 1
        if x.values[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low

cdef inline Flag is_live(Var x, Int position) noexcept nogil:
    return x.first <= position <= x.last and (x.bits[position >> 6] & bit(position)) != 0

cdef inline Flag has_holes(Var x) noexcept nogil:
    return x.bits != NULL and x.size != x.last - x.first + 1

cdef inline Int next_live(Var x, Int position) noexcept nogil:
    """The first live position from `position` on; `count` if none."""
    if position > x.last:
        return x.count
    if position <= x.first:
        return x.first
    cdef Int index = position >> 6
    cdef Word word = x.bits[index] & bits_from(position)
    while word == 0:
        index += 1
        word = x.bits[index]
    return (index << 6) + lowest_bit(word)

cdef inline Int previous_live(Var x, Int position) noexcept nogil:
    """The last live position up to `position`, which is between `first` and `last`."""
    cdef Int index = position >> 6
    cdef Word word = x.bits[index] & bits_through(position)
    while word == 0:
        index -= 1
        word = x.bits[index]
    return (index << 6) + highest_bit(word)

cdef inline Word live_between(Var x, Int index, Int first, Int last) noexcept nogil:
    """One word of the bits, without those outside `first..last`."""
    cdef Word word = x.bits[index]
    if index == first >> 6:
        word &= bits_from(first)
    if index == last >> 6:
        word &= bits_through(last)
    return word

cdef inline Flag has_between(Var x, Int low, Int high) noexcept nogil:
    if low > x.high or high < x.low or low > high:
        return False
    if low <= x.low or high >= x.high or x.bits == NULL:
        return True
    return value_at(x, next_live(x, position_from(x, low))) <= high

cdef inline Flag contains(Var x, Int value) noexcept nogil:
    if value < x.low or value > x.high:
        return False
    if x.bits == NULL:
        return True
    cdef Int position = position_from(x, value)
    return (x.bits[position >> 6] & bit(position)) != 0 and value_at(x, position) == value

cdef inline Int count_live(Var x, Int first, Int last) noexcept nogil:
    if not has_holes(x):
        return last - first + 1
    cdef Int index, live = 0
    for index in range(first >> 6, (last >> 6) + 1):
        live += count_bits(live_between(x, index, first, last))
    return live
