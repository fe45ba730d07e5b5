from clpgenet.checkers.guided.routes.lists cimport *
from clpgenet.kernel.types cimport *

cdef Flag exchange(Routes routes, Real limit) noexcept nogil
