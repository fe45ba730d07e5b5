# A set of integers, as ranges that are in order and apart.

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.types cimport *

cdef struct Span:
    Int low
    Int high

cdef struct Spans:
    Span* items
    Int size

cdef inline Spans copy_spans(Arena arena, object integers) except *:
    """From an IntSet."""
    cdef tuple ranges = tuple(integers.spans)
    cdef Spans spans = Spans(<Span*>arena.allocate(len(ranges), sizeof(Span)), len(ranges))
    cdef Int index
    for index in range(spans.size):
        spans.items[index] = Span(ranges[index][0], ranges[index][1])
    return spans

cdef inline Int span_reaching(Spans spans, Int value) noexcept nogil:
    """The index of the first span that ends at `value` or later; `size` if there is none."""
    cdef Int low = 0, high = spans.size, middle
    while low < high:
        middle = (low + high) >> 1
        if spans.items[middle].high < value:
            low = middle + 1
        else:
            high = middle
    return low

cdef inline Int next_member(Spans spans, Int value) noexcept nogil:
    cdef Int index = span_reaching(spans, value)
    return INFINITY if index == spans.size else max(value, spans.items[index].low)

cdef inline Int previous_member(Spans spans, Int value) noexcept nogil:
    cdef Int index = span_reaching(spans, value)
    if index < spans.size and spans.items[index].low <= value:
        return value
    return -INFINITY if index == 0 else spans.items[index - 1].high

cdef inline Flag is_member(Spans spans, Int value) noexcept nogil:
    return next_member(spans, value) == value

cdef inline Flag covers(Spans spans, Int low, Int high) noexcept nogil:
    cdef Int index = span_reaching(spans, high)
    return index < spans.size and spans.items[index].low <= low
