from clpgenet.checkers.genet.clusters cimport *
from clpgenet.kernel.layout cimport *

cdef Int inhibit(RulePointer rule, Cluster own, Int position, Cluster other, Small amount) noexcept nogil
cdef Int switch_on(Cluster cluster, Int position, Ints positions, Ints conflicts, Ints work) noexcept nogil
cdef Flag strengthen(Cluster own, Cluster other, Int pair) noexcept nogil
cdef Int learned_extra(Cluster own, Int position, Cluster other, Int other_position) noexcept nogil
cdef void weaken(Cluster own, Int position, Cluster other, Int other_position) noexcept nogil
cdef void forget(Cluster own, Cluster other, Int pair, RulePointer kept) noexcept nogil
cdef Int halve_learned(Cluster cluster) noexcept nogil
cdef void free_learned(Cluster cluster) noexcept nogil
