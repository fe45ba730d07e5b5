cimport cython

from clpgenet.gates.base cimport Gates, Wires as GateWires
from clpgenet.gates.flat.evaluator cimport Change, Changes, Evaluator, Node, Random
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

@cython.final
cdef class Pricing:
    cdef Arena arena
    cdef Evaluator rules  # the constraints
    cdef Evaluator costs
    cdef Node total  # of the costs, without their constant
    cdef Int constant
    cdef Gates gates  # the global constraints that flat gates cannot hold
    cdef object wiring
    cdef GateWires leaves  # NULL for a variable that the gates do not read
    cdef GateWires violations
    cdef Int violation_count

    cdef Int variable_count
    cdef Ints values
    cdef Ints proposed  # with the changes
    cdef Changes changes
    cdef Int change_count
    cdef Smalls places  # of each variable among the changes, from 1
    cdef Small stage  # how far the changes have been priced

    cdef readonly Int cost
    cdef readonly Int broken  # how many constraints. Those on gates count as one
    cdef readonly Int work
    cdef Real hardness  # what a usual violation costs, at the least weight
    cdef Real cost_weight  # 0 to ignore the cost
    cdef Real greatest_gain  # in cost, of a recent move
    cdef Int cut_short

    cdef int reset(self, Ints values) except -1 nogil
    cdef Flag reads(self, Int variable) noexcept nogil
    cdef void propose(self, Int variable, Int value) noexcept nogil
    cdef Real price(self, Real limit) noexcept nogil
    cdef Real price_gates(self, Ints values) noexcept nogil
    cdef Int cost_change(self) noexcept nogil
    cdef int commit(self) except -1 nogil
    cdef void cancel(self) noexcept nogil
    cdef void finish(self) noexcept nogil
    cdef int reweigh(self, Real rise=*, Real decay=*) except -1 nogil
    cdef Int culprit(self, Random random) noexcept nogil
    cdef int audit(self) except -1
