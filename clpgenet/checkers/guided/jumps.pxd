from clpgenet.checkers.genet.clusters cimport Cluster
from clpgenet.checkers.genet.network cimport Network
from clpgenet.kernel.types cimport *

cdef Int best_jump(Network network, Cluster cluster) noexcept nogil
