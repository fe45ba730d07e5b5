from clpgenet.checkers.genet.clusters cimport Cluster
from clpgenet.checkers.genet.network cimport Network
from clpgenet.checkers.guided.groups cimport Groups, Swapper
from clpgenet.kernel.types cimport *

cdef Flag is_balanced(Groups groups, Cluster cluster) noexcept nogil
cdef Flag is_crowded(Cluster cluster) noexcept nogil
cdef Flag take_free_value(Network network, Cluster cluster) except -1 nogil
cdef Flag swap_with_best(Network network, Swapper swapper) except -1 nogil
