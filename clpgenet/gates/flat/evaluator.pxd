cimport cython

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.spans cimport Spans
from clpgenet.kernel.types cimport *

cdef enum:  # a node's kind, as in netlist.py
    SUM = 0
    VARIABLE = 1
    MAXIMUM = 2
    ELEMENT = 3
    OPERATION = 4
    MEMBERSHIP = 5
    DISTANCE = 6
    CONSTRAINT = 7
    SLOT = 8

ctypedef RandomNumbers* Random

cdef struct Change:
    Int variable
    Int value

ctypedef Change* Changes

# The nodes that the move being priced has touched, of those at one distance from the variables.
cdef struct LevelRecord:
    NodeRecord** touched
    Int size

ctypedef LevelRecord* Level

# What pricing touches of a node: one cache line.
cdef struct NodeRecord:
    Int value
    Int change  # by the move being priced
    Int low  # of a constraint: what it allows
    Int high
    Real weight
    Level level
    Small is_touched
    Small kind
    WiresRecord* wires

ctypedef NodeRecord* Node
ctypedef Node* Nodes

cdef struct InputRecord:
    Node source
    Ints table
    Int shift
    Int coefficient

ctypedef InputRecord* Input

# The ways in which a source feeds a sum.
cdef struct EdgeRecord:
    Node target
    Int amount

cdef struct TableEdgeRecord:
    Node target
    Ints table
    Int shift
    Int coefficient

cdef struct PartnerRecord:
    Int variable
    Int coefficient

# Adds, for each partner, its coefficient times `table[shift + stride * own value +
# partner_stride * its value]`.
cdef struct PairsRecord:
    Node target
    Ints table
    Int shift
    Int stride
    Int partner_stride
    PartnerRecord* partners
    Int count

ctypedef EdgeRecord* Edge
ctypedef TableEdgeRecord* TableEdge
ctypedef PartnerRecord* Partner
ctypedef PairsRecord* Pairs

cdef struct WiresRecord:
    Edge linear
    TableEdge tabled
    Pairs pairs
    Ints slots  # for each `alldifferent` that it is in, the node that would count a value of 0
    Edge by_value
    Smalls starts  # where the edges of each value begin, from `least`. NULL if there are none
    Int least  # or the value that a slot counts
    Small linear_count
    Small tabled_count
    Small pairs_count
    Small slot_count
    Input inputs
    Small input_count
    Small operator
    Spans allowed

ctypedef WiresRecord* Wires

cdef struct ConstraintRecord:
    Real unit  # the weight at which a usual step of violation costs 1
    Int holders  # of a slot: the sum of the numbers of the nodes that have its value
    Small constants  # of a slot: the members that always have its value
    Small place  # among the broken, from 1
    Small is_raised

ctypedef ConstraintRecord* Constraint

@cython.final
cdef class Evaluator:
    cdef Arena arena
    cdef Node nodes
    cdef Int node_count
    cdef Int variable_count
    cdef Level levels  # the variables' is the first, and the constraints' the last
    cdef Int level_count
    cdef Constraint constraints  # by the number of the node
    cdef Ints present  # the variables' values, as far as the move has been taken in
    cdef SmallArray broken
    cdef SmallArray raised
    cdef Int work

    cdef int reset(self, Ints values) except -1 nogil
    cdef Real price(self, Changes changes, Int count) noexcept nogil
    cdef inline void spread(self, Node source, Int old, Int new) noexcept nogil
    cdef void spread_to_pairs(self, Wires wires, Int old, Int new) noexcept nogil
    cdef void cancel(self) noexcept nogil
    cdef int commit(self) except -1 nogil
    cdef int review(self, Node constraint) except -1 nogil
    cdef int reweigh(self, Real rise, Real decay) except -1 nogil
    cdef Int variable_under(self, Node node, Random random) noexcept nogil
    cdef Int neighbour_of(self, Int variable, Random random) noexcept nogil
    cdef Flag is_read(self, Int variable) noexcept nogil
    cdef Flag is_consistent(self) except -1

cdef inline void touch(Node node, Int amount) noexcept nogil:
    """With no branch, since whether a node has been touched is hard to predict."""
    node.change += amount
    node.level.touched[node.level.size] = node
    node.level.size += 1 - node.is_touched
    node.is_touched = 1

cdef inline Int violation_at(Node constraint, Int value) noexcept nogil:
    return max(max(constraint.low - value, value - constraint.high), 0)

cdef inline Flag is_worsened(Node constraint) noexcept nogil:
    cdef Int before = violation_at(constraint, constraint.value)
    return violation_at(constraint, constraint.value + constraint.change) > before

cdef inline Int passed_through(Input input, Int value) noexcept nogil:
    if input.table == NULL:
        return input.coefficient * value + input.shift
    return input.coefficient * input.table[value + input.shift]

cdef inline Int value_of(Input input) noexcept nogil:
    return passed_through(input, input.source.value + input.source.change)
