# Values that name one of `count` places, numbered from `first`.

from clpgenet.kernel.operators cimport Interval
from clpgenet.kernel.types cimport *

cdef inline Int place_of(Int value, Int first, Int count) noexcept nogil:
    """From 0, or -1 if it names none."""
    return value - first if gap_between(first, value) < <Word>count else -1

cdef inline Flag names_none(Interval bounds, Int first, Int count) noexcept nogil:
    return count == 0 or bounds.high < first or bounds.low > first + (count - 1)

cdef inline Int distance_to_places(Int value, Int first, Int count, Int most) noexcept nogil:
    """Of a value that names none: at least 1, and at most `most`."""
    cdef Word gap = gap_between(value, first)
    if value >= first:
        gap = gap_between(first, value) - count + 1
    return min(gap, <Word>most)
