"""The three consistency policies: none (GENET), lazy (section 4) and full (section 3)."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import (
    AllDifferentNode,
    Cluster,
    Node,
    append_node,
    domain_of,
    slot_of,
)
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.kernel.domains import FIXED, contains, is_live, next_live, value_at
from cython.cimports.clpgenet.kernel.relation import is_supported, revise
from cython.cimports.clpgenet.kernel.types import Flag, Int
from cython.cimports.libc.stdlib import free


class Consistency:
    """The moments at which a policy may remove values. False means that there is no solution."""

    def __cinit__(self, network: Network, /) -> None:
        self.network = network

    def node_added(self, node: Node) -> Flag:
        return True

    def alldifferent_added(self, node: AllDifferentNode) -> Flag:
        return True

    def domain_changed(self, cluster: Cluster, events: Int) -> Flag:
        return True

    def work_off_backlog(self) -> Flag:
        """One short step. It is called while `has_backlog` is set and no change is waiting."""
        return True

    def before_update(self, cluster: Cluster) -> Flag:
        """The variable is in conflict, and is about to look for a better value."""
        return True

    def marked_position(self, cluster: Cluster) -> Int:
        """The position that is slated for removal, or -1."""
        return -1

    def roll_back(self) -> cython.void:
        """The network is about to lose constraints."""


class NoConsistency(Consistency):
    """GENET removes nothing."""


class LazyConsistency(Consistency):
    """LAZY tests only the values that the search has assigned."""

    def __cinit__(self, network: Network, /) -> None:
        self.epoch = 1

    def before_update(self, cluster: Cluster) -> Flag:
        """The boxed lines of section 4's `state_update`."""
        if not self.remove_if_inconsistent(cluster):
            return False
        self.lazy_test(cluster)
        return True

    def remove_if_inconsistent(self, cluster: Cluster) -> Flag:
        """The printed listing never clears its mark, and so goes on to remove supported values.
        Here the mark belongs to the value, and goes with it."""
        x = domain_of(cluster)
        if cluster.marked_in == self.epoch:
            cluster.marked_in = 0
            return self.network.domains.remove(x, value_at(x, cluster.inconsistent))
        return self.nodes_support(cluster) or self.network.domains.remove(x, cluster.value)

    def lazy_test(self, cluster: Cluster) -> cython.void:
        """Mark each neighbour's assigned value that no live value here goes with."""
        x = domain_of(cluster)
        if x.size > cluster.exposure:
            return
        assigned_is_live = is_live(x, cluster.position)
        pairs = self.network.connections.pairs.items
        self.network.work.done += 4 * cluster.arcs.size
        for index in range(cluster.arcs.size):
            arc = cluster.arcs.items + index
            if assigned_is_live and not pairs[arc.pair].listed:
                continue  # the assigned value is a support
            other = arc.other
            if not is_supported(arc.rule.reverse, domain_of(other), other.position, x):
                other.inconsistent, other.marked_in = other.position, self.epoch
                self.network.clusters.activate(arc.other_id)

    def nodes_support(self, cluster: Cluster) -> Flag:
        """The lazy test of the assigned value against constraints on more than two variables."""
        for index in range(cluster.memberships.size):
            slot = slot_of(cluster.memberships.items[index], cluster.value)
            if slot.is_pinned and slot.pinned_by != cluster:
                return False
        if cluster.nodes.size == 0 or not contains(domain_of(cluster), cluster.value):
            return True
        return self.network.gates.supports(cluster.leaf, cluster.value)

    def node_added(self, node: Node) -> Flag:
        return node.violation.low <= 0

    def domain_changed(self, cluster: Cluster, events: Int) -> Flag:
        """Keep up what `nodes_support` reads."""
        for index in range(cluster.memberships.size if events & FIXED else 0):
            slot = slot_of(cluster.memberships.items[index], cluster.domain.low)
            if not slot.is_pinned:
                self.network.trail.store(cython.address(slot.is_pinned), True)
                slot.pinned_by = cluster
        return _narrow_leaf(self.network, cluster)

    def marked_position(self, cluster: Cluster) -> Int:
        return cluster.inconsistent if cluster.marked_in == self.epoch else -1

    def roll_back(self) -> cython.void:
        self.epoch += 1


class FullConsistency(Consistency):
    """FULL makes the domains arc consistent before the search goes on. Unlike the listing, it
    looks again only at what touches a changed domain."""

    def __dealloc__(self) -> None:
        free(self.unfiltered.items)

    def node_added(self, node: Node) -> Flag:
        self.queue_node(node)
        return node.violation.low <= 0

    def alldifferent_added(self, node: AllDifferentNode) -> Flag:
        consistent: Flag = True
        for index in range(node.constant_count):
            consistent &= self.remove_from_members(node, node.constant_slots[index], cython.NULL)
        return consistent

    def domain_changed(self, cluster: Cluster, events: Int) -> Flag:
        if not _narrow_leaf(self.network, cluster):
            return False
        for index in range(cluster.memberships.size if events & FIXED else 0):
            membership = cluster.memberships.items[index]
            slot = cluster.domain.low + membership.shift
            if not self.remove_from_members(membership.node, slot, cluster):
                return False
        for index in range(cluster.nodes.size):
            self.queue_node(cluster.nodes.items[index])
        return self.revise_neighbours(cluster, events)

    def revise_neighbours(self, cluster: Cluster, events: Int) -> Flag:
        """Remove the neighbours' values that have no support left here."""
        x = domain_of(cluster)
        if x.size > cluster.exposure:
            return True
        self.network.work.done += 3 * cluster.arcs.size
        for index in range(cluster.arcs.size):
            arc = cluster.arcs.items + index
            if x.size > arc.rule.reverse.reach:
                continue
            if not revise(self.network.domains, arc.rule, x, domain_of(arc.other), events):
                return False
        return True

    def remove_from_members(self, node: AllDifferentNode, slot: Int, holder: Cluster) -> Flag:
        for index in range(node.arity):
            member = node.members[index]
            self.network.work.done += 4
            if member.cluster == holder:
                continue
            if not self.network.domains.remove(domain_of(member.cluster), slot - member.shift):
                return False
        return True

    def queue_node(self, node: Node) -> cython.int:
        self.filtered_members = 0  # what the node on top has passed may no longer hold
        if not node.queued:
            append_node(self.unfiltered, node)
            node.queued = self.has_backlog = True

    def work_off_backlog(self) -> Flag:
        """Test every value of one more variable of the general constraint on top of the queue."""
        node = self.unfiltered.items[self.unfiltered.size - 1]
        # Starting where the last pass stopped keeps a long constraint from being rescanned.
        node.cursor = (node.cursor + 1) % node.arity
        cluster = node.scope[node.cursor]
        self.filtered_members += 1
        if self.filtered_members == node.arity:
            node.queued, self.filtered_members = False, 0
            self.unfiltered.size -= 1
            self.has_backlog = self.unfiltered.size > 0
        x = domain_of(cluster)
        position = x.first
        while position < x.count:
            value = value_at(x, position)
            supported = self.network.gates.supports(cluster.leaf, value)
            if not supported and not self.network.domains.remove(x, value):
                return False
            position = next_live(x, position + 1)
        return True

    def roll_back(self) -> cython.void:
        for index in range(self.unfiltered.size):
            self.unfiltered.items[index].queued = False
        self.unfiltered.size = self.filtered_members = 0
        self.has_backlog = False


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _narrow_leaf(network: Network, cluster: Cluster) -> Flag:
    x = domain_of(cluster)
    return not cluster.has_leaf or network.gates.narrow(cluster.leaf, x.low, x.high)
