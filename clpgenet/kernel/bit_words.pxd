# Sets of positions, held 64 to a word.

from clpgenet.kernel.types cimport *

cdef extern from *:
    """
    #ifndef CLP_BIT_WORDS
    #define CLP_BIT_WORDS
    #ifdef _MSC_VER
    #include <intrin.h>
    static int clp_first_set(unsigned __int64 w) { unsigned long i; _BitScanForward64(&i, w); return i; }
    static int clp_last_set(unsigned __int64 w) { unsigned long i; _BitScanReverse64(&i, w); return i; }
    #else
    #define clp_first_set(w) __builtin_ctzll(w)
    #define clp_last_set(w) (63 - __builtin_clzll(w))
    #endif
    #endif
    """
    int lowest_bit "clp_first_set"(Word) nogil
    int highest_bit "clp_last_set"(Word) nogil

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
