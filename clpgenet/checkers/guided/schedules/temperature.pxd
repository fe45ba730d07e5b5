# A temperature that steers itself, so that a given share of the moves uphill is accepted. It needs
# no scale: a makespan's rises and those of a weighted lateness are treated alike.

from libc.math cimport log, pow

from clpgenet.kernel.random_numbers cimport RandomNumbers, random_below
from clpgenet.kernel.types cimport *

cdef struct Temperature:
    Real degrees
    Real share

cdef inline void aim(Temperature* heat, Real first, Real last, Real progress) noexcept nogil:
    heat.share = first * pow(last / first, progress)

cdef inline Real threshold(Temperature* heat, RandomNumbers* random) noexcept nogil:
    """The greatest rise to accept next."""
    return -heat.degrees * log((1.0 + random_below(random, 1 << 30)) / (1 << 30))

cdef inline void steer(Temperature* heat, Real rise, Flag is_accepted) noexcept nogil:
    cdef Real pace = 0.02  # it follows the last fifty or so rises that were accepted
    if rise <= 0:
        return
    if heat.degrees == 0:
        heat.degrees = rise * heat.share
    heat.degrees *= 1 + pace * (heat.share - is_accepted)
