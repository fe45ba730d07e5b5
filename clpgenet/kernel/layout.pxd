# The C types of the kernel, and the accessors that every hot loop must have inline.

from libc.stdlib cimport realloc

ctypedef long long Int
ctypedef unsigned long long Word
ctypedef bint Flag
ctypedef int Small
ctypedef void* Ref
ctypedef Int* Ints
ctypedef Word* Words
ctypedef Small* Smalls
ctypedef Ref* Refs
# A set of integers: the number of its spans, then each span's two ends.
ctypedef Int* Spans

cdef extern from *:
    """
    #define CLP_INFINITY 0x7fffffffffffffffLL
    #define CLP_FAR 0x4000000000000000LL
    #ifdef _MSC_VER
    #include <intrin.h>
    static int clp_lowest_bit(unsigned __int64 w) { unsigned long i; _BitScanForward64(&i, w); return i; }
    static int clp_highest_bit(unsigned __int64 w) { unsigned long i; _BitScanReverse64(&i, w); return i; }
    #else
    #define clp_lowest_bit(w) __builtin_ctzll(w)
    #define clp_highest_bit(w) (63 - __builtin_clzll(w))
    #endif
    """
    const Int INFINITY "CLP_INFINITY"
    # Where a band of differences is cut off, so that adding a value to it cannot overflow.
    const Int FAR "CLP_FAR"
    int lowest_bit "clp_lowest_bit"(Word) nogil
    int highest_bit "clp_highest_bit"(Word) nogil

cdef enum:  # how a domain has changed
    HOLE = 1
    BOUND = 2
    FIXED = 4

cdef enum:  # how a stretch of work ended
    FAILED = 0
    DONE = 1
    PAUSED = 2

cdef struct Vector:
    Int* items
    Int size
    Int capacity

# Which values of the other variable each of one variable's values forbids.
cdef struct Rule:
    Spans bands  # the forbidden values of `other - own`; NULL for a matrix
    Flag single  # there is one such value, `gap`
    Int gap
    Word* rows  # for each own position, a bit for each allowed position of the other
    Int words
    Int reach  # the most values that any one value forbids
    Rule* reverse
    Ref relation  # the Python object that owns this

cdef struct Arc:
    Domain* other
    Rule* rule
    Small* mirror  # for the network: the other's inputs, if node p conflicts with just its node p
    Small other_id
    Small pair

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
    Word* bits
    Int id
    Int events
    Domain* next_changed
    Arc* arcs
    Int arc_count
    Int arc_capacity
    Int posted_size  # in the store, so without what consistency has removed
    Int exposure  # the most of its values that one value of a neighbour forbids
    Small* ceilings  # optional: the position of the least value that is at least `base + i`
    Int* values  # NULL when the value at position p is `base + p`
    Int base
    Int count

ctypedef Domain* Var
ctypedef Var* Vars
ctypedef Rule* RulePointer
ctypedef Vector* VectorPointer


cdef inline Flag reserve(void* items, Int* capacity, Int needed, Int item_size) noexcept nogil:
    """Grow the array whose pointer is at `items`. False if there is no memory."""
    if needed <= capacity[0]:
        return True
    needed += needed // 2 + 2
    cdef void* grown = realloc((<void**>items)[0], needed * item_size)
    if grown == NULL:
        return False
    (<void**>items)[0] = grown
    capacity[0] = needed
    return True

cdef inline Flag make_room(Vector* vector, Int more) noexcept nogil:
    return reserve(&vector.items, &vector.capacity, vector.size + more, sizeof(Int))

cdef inline void push(Vector* vector, Int item) noexcept nogil:
    """Append, after `make_room`."""
    vector.items[vector.size] = item
    vector.size += 1

cdef inline Int as_item(void* pointer) noexcept nogil:
    return <Int><size_t>pointer

cdef inline void* as_pointer(Int item) noexcept nogil:
    return <void*><size_t>item

cdef inline Word bit(Int position) noexcept nogil:
    return (<Word>1) << (position & 63)

cdef inline Word bits_from(Int position) noexcept nogil:
    return (~<Word>0) << (position & 63)

cdef inline Word bits_through(Int position) noexcept nogil:
    return (~<Word>0) >> (63 - (position & 63))

cdef inline Int count_bits(Word word) noexcept nogil:
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return <Int>((((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL) >> 56)

cdef inline Word gap_between(Int low, Int high) noexcept nogil:
    """`high - low`, which may need all 64 bits."""
    return <Word>high - <Word>low

cdef inline Word random_word(Word* state) noexcept nogil:
    state[0] += 0x9e3779b97f4a7c15ULL  # SplitMix64
    cdef Word z = state[0]
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL
    return z ^ (z >> 31)

cdef inline Int span_reaching(Spans spans, Int value) noexcept nogil:
    """The number, from 1, of the first span that ends at `value` or later; past the last if none."""
    cdef Int low = 1, high = spans[0] + 1, middle
    while low < high:
        middle = (low + high) >> 1
        if spans[2 * middle] < value:
            low = middle + 1
        else:
            high = middle
    return low

cdef inline Int next_member(Spans spans, Int value) noexcept nogil:
    cdef Int span = span_reaching(spans, value)
    return INFINITY if span > spans[0] else max(value, spans[2 * span - 1])

cdef inline Int previous_member(Spans spans, Int value) noexcept nogil:
    cdef Int span = span_reaching(spans, value)
    if span <= spans[0] and spans[2 * span - 1] <= value:
        return value
    return -INFINITY if span == 1 else spans[2 * span - 2]

cdef inline Flag is_member(Spans spans, Int value) noexcept nogil:
    return next_member(spans, value) == value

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

cdef inline Flag meets(Var x, Spans spans) noexcept nogil:
    """Whether any value of `x` is in the set."""
    cdef Int span = span_reaching(spans, x.low)
    while span <= spans[0] and spans[2 * span - 1] <= x.high:
        if has_between(x, spans[2 * span - 1], spans[2 * span]):
            return True
        span += 1
    return False
