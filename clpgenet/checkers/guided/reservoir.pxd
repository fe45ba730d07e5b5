# Reservoir sampling: of the choices offered, one of those with the best score, at random.

from clpgenet.kernel.random_numbers cimport RandomNumbers, random_below
from clpgenet.kernel.types cimport *

cdef struct Reservoir:
    RandomNumbers* random
    Int score  # a choice with less is ignored
    Int ties
    Int choice

ctypedef Reservoir* ReservoirPointer

cdef inline void offer(Reservoir* best, Int choice, Int score) noexcept nogil:
    if score > best.score:
        best.score, best.ties = score, 0
    if score == best.score:
        best.ties += 1
        if random_below(best.random, best.ties) == 0:
            best.choice = choice
