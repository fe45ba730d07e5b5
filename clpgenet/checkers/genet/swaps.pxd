from clpgenet.checkers.genet.clusters cimport *
from clpgenet.checkers.genet.network cimport Network
from clpgenet.kernel.layout cimport *

# A count whose bounds are plain, kept in a form that prices a change without the gates.
cdef struct TallyRecord:
    Int found
    Word counted  # a bit for each value, modulo 64
    Int fewest
    Int most
    Node node

ctypedef TallyRecord* Tally

cdef class Swaps:
    cdef Network network
    cdef Vector groups
    cdef Int best_gain
    cdef Int best_partner
    cdef Int ties

    cdef void recount(self, Cluster cluster, Int old, Int new) noexcept nogil
    cdef Flag is_balanced(self, Cluster cluster) noexcept nogil
    cdef Flag is_crowded(self, Cluster cluster) noexcept nogil
    cdef Flag take_free_value(self, Cluster cluster) noexcept nogil
    cdef Flag improve(self, Cluster cluster) noexcept nogil
    cdef void offer(self, Cluster partner, Int gain) noexcept nogil
    cdef void price_by_tallies(self, Cluster cluster, Ints group, Int start, Int tried) noexcept nogil
    cdef void price_by_moving(self, Cluster cluster, Ints group, Int start, Int tried) noexcept nogil
