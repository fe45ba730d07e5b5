from clpgenet.checkers.genet.clusters cimport Cluster
from clpgenet.kernel.relation cimport RulePointer
from clpgenet.kernel.types cimport *

cdef int strengthen(Cluster own, Cluster other, Int pair) except -1 nogil
cdef Int learned_extra(Cluster own, Int position, Cluster other, Int other_position) noexcept nogil
cdef void weaken(Cluster own, Int position, Cluster other, Int other_position) noexcept nogil
cdef void reduce_link(Cluster own, Int position, Int index, Small extra) noexcept nogil
cdef void forget(Cluster own, Cluster other, Int pair, RulePointer kept) noexcept nogil
