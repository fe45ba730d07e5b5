# The network's records. A cluster is a variable, and its nodes are the positions of its domain.

from clpgenet.kernel.layout cimport *

# What learning has added to the weight of one connection, kept at both of its ends.
cdef struct Link:
    Small* input  # of the node at the other end
    Small extra
    Small pair

cdef struct Links:
    Link* items
    Int size
    Int capacity

cdef struct ClusterRecord:
    Domain domain
    Small* inputs  # from binary constraints, by position; NULL until it has one
    Int position  # of the node that is on; unused where the domain is not enumerated
    Int value
    Links* learned  # by position; NULL until learning touches it
    Ref leaf  # its gate; NULL unless a general constraint reads it
    Vector nodes  # the general constraints on it
    Vector memberships  # for each `alldifferent` it is in: the node, then the shift of its values
    Int inconsistent  # the position that the lazy test has marked...
    Int marked_in  # ...and the epoch in which it did
    Int logged_in  # the stretch of the history in which its earlier value was last logged
    # For the swaps of `guided`:
    Int group  # from 1
    Vector tallies
    Int balances

# A constraint that is neither binary nor an `alldifferent`.
cdef struct NodeRecord:
    Ref violation  # a gate
    Int weight
    Int* scope
    Int arity
    Flag listed  # among the nodes that may be violated
    Flag violated  # under the assignment, whatever values are being priced
    Flag is_balance  # a count that no swap changes
    Flag queued  # for arc consistency
    Int cursor  # the member that arc consistency tested last

ctypedef ClusterRecord* Cluster
ctypedef NodeRecord* Node
ctypedef Links* LinksPointer

cdef inline Cluster cluster_of(Var x) noexcept nogil:
    return <Cluster>x

cdef inline Var domain_of(Cluster cluster) noexcept nogil:
    return &cluster.domain

cdef inline Node node_at(Vector* nodes, Int index) noexcept nogil:
    return <Node>as_pointer(nodes.items[index])
