"""The three consistency policies: none (GENET), lazy (section 4) and full (section 3)."""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferentNode
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Cluster,
    Node,
    cluster_of,
    domain_of,
    node_at,
)
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.kernel.gates import Gate
from cython.cimports.clpgenet.kernel.layout import (
    DONE,
    FAILED,
    FIXED,
    PAUSED,
    Flag,
    Int,
    Ref,
    Var,
    as_item,
    as_pointer,
    contains,
    is_live,
    next_live,
    push,
    value_at,
)
from cython.cimports.clpgenet.kernel.relation import is_supported


class ConsistentNetwork(Network):
    def __init__(self, seed: int, lazy: Flag, full: Flag) -> None:
        Network.__init__(self, seed)
        self.lazy, self.full = lazy, full
        self.epoch = 1  # a mark holds only until the next backtrack
        self.filtered_members = 0
        self.adopt(cython.address(self.unfiltered.items))

    def add_node(self, violation: Gate, scope: list[int]) -> None:
        Network.add_node(self, violation, scope)
        if (self.lazy or self.full) and violation.low > 0:
            self.fail()
        if self.full:
            self.queue_node(node_at(cython.address(self.nodes), self.nodes.size - 1))

    def add_alldifferent(
        self, members: list[int], shifts: list[int], taken: list[int], width: Int
    ) -> AllDifferentNode:
        node = Network.add_alldifferent(self, members, shifts, taken, width)
        for slot in taken if self.full else []:
            if not self.remove_from_members(cython.cast(Ref, node), slot, -1):
                self.fail()
        return node

    def roll_back(self, mark: tuple[object, int]) -> None:
        self.epoch += 1
        for index in range(self.unfiltered.size):
            node_at(cython.address(self.unfiltered), index).queued = False
        self.unfiltered.size = self.filtered_members = 0
        Network.roll_back(self, mark)

    def propagate(self, work: Int) -> int:
        with cython.nogil:
            outcome = self.settle(self.work + work)
        if self.exhausted:
            raise MemoryError
        return outcome

    def settle(self, work_limit: Int) -> Int:
        """Take note of the domains that have shrunk; under FULL, until they are arc consistent."""
        while not self.failed:
            if self.first_changed == cython.NULL and self.unfiltered.size == 0:
                return DONE
            if self.work >= work_limit:
                return PAUSED
            if self.first_changed == cython.NULL:
                consistent = self.filter_next_member()
            else:
                x = self.take_changed()
                events, x.events = x.events, 0
                consistent = self.absorb_change(x, events)
                if consistent and self.full:
                    consistent = self.arc_consistent(x, events)
            self.store(cython.address(self.failed), not consistent)
        return FAILED

    def absorb_change(self, x: Var, events: Int) -> Flag:
        cluster = cluster_of(x)
        if not contains(x, cluster.value):
            self.activate(x.id)
        if not (self.lazy or self.full):
            return True
        for index in range(0, cluster.memberships.size if events & FIXED else 0, 2):
            node = as_pointer(cluster.memberships.items[index])
            pin = cython.cast(AllDifferentNode, node).pinned_by
            pin += x.low + cluster.memberships.items[index + 1]
            if pin[0] == 0:
                self.store(pin, x.id + 2)
        return cluster.leaf == cython.NULL or self.gates.narrow(
            cython.cast(Gate, cluster.leaf), x.low, x.high
        )

    def arc_consistent(self, x: Var, events: Int) -> Flag:
        """FULL's step. Unlike the listing, it looks again only at what touches a changed domain."""
        cluster = cluster_of(x)
        for index in range(0, cluster.memberships.size if events & FIXED else 0, 2):
            node = as_pointer(cluster.memberships.items[index])
            if not self.remove_from_members(
                node, x.low + cluster.memberships.items[index + 1], x.id
            ):
                return False
        for index in range(cluster.nodes.size):
            self.queue_node(node_at(cython.address(cluster.nodes), index))
        return self.revise_neighbours(x, events)

    def remove_from_members(self, node: Ref, slot: Int, holder: Int) -> Flag:
        for member in range(cython.cast(AllDifferentNode, node).arity):
            id = cython.cast(AllDifferentNode, node).members[member]
            value = slot - cython.cast(AllDifferentNode, node).shifts[member]
            self.work += 4
            if id != holder and not self.remove(self.at(id), value):
                return False
        return True

    def queue_node(self, node: Node) -> cython.void:
        self.filtered_members = 0  # what the node on top has passed may no longer hold
        if not node.queued and self.room(cython.address(self.unfiltered), 1):
            node.queued = True
            push(cython.address(self.unfiltered), as_item(node))

    def filter_next_member(self) -> Flag:
        """Test every value of one more variable of the general constraint on top of the queue."""
        node = node_at(cython.address(self.unfiltered), self.unfiltered.size - 1)
        # Starting where the last pass stopped keeps a long constraint from being rescanned.
        node.cursor = (node.cursor + 1) % node.arity
        cluster = self.cluster(node.scope[node.cursor])
        self.filtered_members += 1
        if self.filtered_members == node.arity:
            node.queued, self.filtered_members = False, 0
            self.unfiltered.size -= 1
        x = domain_of(cluster)
        position = x.first
        while position < x.count:
            value = value_at(x, position)
            supported = self.gates.supports(cython.cast(Gate, cluster.leaf), value)
            if not supported and not self.remove(x, value):
                return False
            position = next_live(x, position + 1)
        return True

    def remove_if_inconsistent(self, cluster: Cluster) -> Flag:
        """LAZY: remove the value found to have no support. False if it was the last one.

        The printed listing never clears its mark, and so goes on to remove supported values.
        Here the mark belongs to the value, and goes with it.
        """
        x = domain_of(cluster)
        if cluster.marked_in == self.epoch:
            cluster.marked_in = 0
            return self.remove(x, value_at(x, cluster.inconsistent))
        if cluster.nodes.size == 0 and cluster.memberships.size == 0:
            return True
        return self.nodes_support(cluster) or self.remove(x, cluster.value)

    def nodes_support(self, cluster: Cluster) -> Flag:
        """The lazy test of the assigned value against constraints on more than two variables."""
        for index in range(0, cluster.memberships.size, 2):
            node = as_pointer(cluster.memberships.items[index])
            slot = cluster.value + cluster.memberships.items[index + 1]
            pin = cython.cast(AllDifferentNode, node).pinned_by[slot]
            if pin != 0 and pin != cluster.domain.id + 2:
                return False
        if cluster.nodes.size == 0 or not contains(domain_of(cluster), cluster.value):
            return True
        return self.gates.supports(cython.cast(Gate, cluster.leaf), cluster.value)

    def mark_unsupported_neighbours(self, cluster: Cluster) -> cython.void:
        """The lazy test: mark each neighbour's assigned value that no live value here goes with."""
        x = domain_of(cluster)
        if x.size > x.exposure:
            return
        assigned_is_live = is_live(x, cluster.position)
        self.work += 4 * x.arc_count
        for index in range(x.arc_count):
            arc = x.arcs + index
            if assigned_is_live and not self.pairs[arc.pair].listed:
                continue  # the assigned value is a support
            other = cluster_of(arc.other)
            if not is_supported(arc.rule.reverse, arc.other, other.position, x):
                other.inconsistent, other.marked_in = other.position, self.epoch
                self.activate(arc.other.id)

    def marked_value(self, id: Int) -> int | None:
        """The value that the lazy test has slated for removal."""
        cluster = self.cluster(id)
        marked = cluster.marked_in == self.epoch
        return value_at(self.at(id), cluster.inconsistent) if marked else None
