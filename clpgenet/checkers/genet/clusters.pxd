# A cluster is a variable, with a node for each position of its domain. The structs of the three
# kinds of constraint are here too, because they and the clusters point at one another.

cimport cython

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.domains cimport Domain, Domains, Var
from clpgenet.gates.base cimport Wire
from clpgenet.kernel.relation cimport Rule
from clpgenet.kernel.types cimport *
from clpgenet.kernel.work cimport Work

# The binary constraints between two clusters, seen from one of them.
cdef struct Arc:
    ClusterRecord* other
    Rule* rule
    Small* mirror  # the other's inputs, if node p conflicts with just its node p
    Small other_id
    Small pair

cdef struct Arcs:
    Arc* items
    int size
    int capacity

# What learning has added to the weight of one connection, kept at both of its ends.
cdef struct Link:
    Small* input  # of the node at the other end
    Small extra
    Small pair

cdef struct Links:
    Link* items
    int size
    int capacity

ctypedef Links* LinksPointer

# One value of an `alldifferent`.
cdef struct Slot:
    Small count  # of the members that have it
    Flag listed  # among the slots that may be crowded
    Int weight
    Int id_sum  # of those members, which names a sole one
    Int is_pinned  # a member has no other value left; trailed
    ClusterRecord* pinned_by  # NULL for a constant

cdef struct Member:
    ClusterRecord* cluster
    Int shift  # with the value v it takes the slot `v + shift`

cdef struct AllDifferentRecord:
    Slot* slots
    Int* penalties  # each slot's weight times its count, side by side for the sake of speed
    Int width
    Member* members
    Int arity
    Int* constant_slots
    Int constant_count
    Small* crowded
    Int crowded_count

ctypedef AllDifferentRecord* AllDifferentNode

cdef struct Membership:
    AllDifferentRecord* node
    Int shift

cdef struct Memberships:
    Membership* items
    int size
    int capacity

# A general constraint: one that is neither binary nor an `alldifferent`.
cdef struct NodeRecord:
    Wire violation
    Int weight
    ClusterRecord** scope
    Int arity
    Small id
    Flag listed  # among the nodes that may be violated
    Flag violated  # under the assignment, whatever values are being priced
    Flag queued  # for arc consistency
    Int cursor  # the member that arc consistency tested last

ctypedef NodeRecord* Node

cdef struct NodeArray:
    Node* items
    int size
    int capacity

cdef struct ClusterRecord:
    Domain domain
    Int value
    Int position  # of the node that is on; unused where the domain is not enumerated
    Small* inputs  # from binary constraints, by position; NULL until it has one
    Arcs arcs
    Memberships memberships
    NodeArray nodes
    Links* learned  # by position; NULL until learning touches it
    Int exposure  # the most of its values that one value of a neighbour forbids; trailed
    Int inconsistent  # the position that the lazy test has marked...
    Int marked_in  # ...and the epoch in which it did
    Int logged_in  # the stretch of the history in which its earlier value was last logged
    Int has_leaf  # some gate reads it; trailed
    Wire leaf
    Int posted_size  # in the store, so without what consistency has removed; trailed

ctypedef ClusterRecord* Cluster

cdef struct ClusterArray:
    Cluster* items
    int size
    int capacity

cdef struct ActiveBits:
    Word* items
    int size
    int capacity

cdef extern from *:
    int append_cluster "CLP_APPEND"(ClusterArray array, Cluster item) except -1 nogil
    int append_arc "CLP_APPEND"(Arcs array, Arc item) except -1 nogil
    int append_link "CLP_APPEND"(Links array, Link item) except -1 nogil
    int append_membership "CLP_APPEND"(Memberships array, Membership item) except -1 nogil
    int append_node "CLP_APPEND"(NodeArray array, Node item) except -1 nogil
    int append_active_bits "CLP_APPEND"(ActiveBits array, Word item) except -1 nogil

@cython.final
cdef class Clusters:
    cdef Domains domains
    cdef Arena arena
    cdef Work work
    cdef ClusterArray all
    cdef SmallArray positions  # a copy of each cluster's own, packed for the cache
    cdef ActiveBits active
    cdef Int active_count
    cdef Int stored_inputs

    cdef Cluster add(self, object universe, Flag enumerated) except NULL
    cdef int store_inputs(self, Cluster cluster) except -1
    cdef void cut_back(self, Int count) noexcept nogil
    cdef void activate(self, Int id) noexcept nogil
    cdef void deactivate(self, Int id) noexcept nogil
    cdef Cluster next_active(self, Int id) noexcept nogil

cdef inline Cluster new_cluster(Arena arena) except NULL:
    return <Cluster>arena.allocate(1, sizeof(ClusterRecord))

cdef inline Var domain_of(Cluster cluster) noexcept nogil:
    return &cluster.domain

cdef inline Slot* slot_of(Membership membership, Int value) noexcept nogil:
    return membership.node.slots + (value + membership.shift)
