cimport cython

from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport State
from clpgenet.kernel.types cimport *

# It is in the graph until its literal is false.
cdef struct Arc:
    Literal literal
    Small target

ctypedef Arc* Arcs

@cython.final
cdef class Digraph:
    cdef State state
    cdef Small node_count
    cdef Ints starts
    cdef Arcs arcs
    cdef Ints component
    cdef Ints order
    cdef Ints lowest
    cdef Ints cursor
    cdef Ints path
    cdef Ints unplaced

    cdef Small find_components(self, Ints node_of) noexcept nogil
