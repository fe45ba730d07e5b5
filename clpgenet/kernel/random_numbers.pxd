# A source of random numbers, by SplitMix64. Any state is a good seed.

from clpgenet.kernel.types cimport *

cdef struct RandomNumbers:
    Word state

cdef inline Word random_word(RandomNumbers* source) noexcept nogil:
    source.state += 0x9e3779b97f4a7c15ULL
    cdef Word z = source.state
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL
    return z ^ (z >> 31)

cdef inline Int random_below(RandomNumbers* source, Int bound) noexcept nogil:
    """A number in `0..bound - 1`."""
    cdef Word word = random_word(source)
    return ((word >> 32) * bound) >> 32 if bound >> 31 == 0 else word % bound
