"""`alldifferent` in the network: a count and a weight for each value, and nothing for each pair."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import (
    append_alldifferent,
    new_alldifferent,
    reweigh_slot,
)
from cython.cimports.clpgenet.checkers.genet.clusters import (
    AllDifferentNode,
    Cluster,
    Clusters,
    Member,
    Membership,
    append_membership,
    domain_of,
    slot_of,
)
from cython.cimports.clpgenet.kernel.domains import FIXED, is_fixed
from cython.cimports.clpgenet.kernel.types import Int, Ints
from cython.cimports.libc.stdlib import free

_NO_VARIABLE = cython.declare(Int, -1)


@cython.no_gc
@cython.cclass
class AllDifferents:
    """A slot is a value, counted from the least. It is crowded when several members have it."""

    def __init__(self, clusters: Clusters, /) -> None:
        self.clusters, self.trail = clusters, clusters.domains.trail

    def __dealloc__(self) -> None:
        free(self.all.items)

    def add(
        self, ids: Sequence[int], shifts: Sequence[int], constant_slots: Sequence[int], width: Int
    ) -> AllDifferentNode:
        node = new_alldifferent(self.clusters.arena, len(ids), width)
        node.constant_slots = self.clusters.arena.copy(constant_slots)
        node.constant_count = len(constant_slots)
        self.trail.remember_size(cython.address(self.all.size))
        append_alldifferent(self.all, node)
        for index in range(width):
            node.slots[index].weight = 1
        for index in range(node.constant_count):
            _enter(node, node.constant_slots[index], _NO_VARIABLE)
            node.slots[node.constant_slots[index]].is_pinned = True
        for index in range(node.arity):
            id: Int = ids[index]
            shift: Int = shifts[index]
            cluster = self.clusters.all.items[id]
            node.members[index] = Member(cluster, shift)
            self.trail.remember_size(cython.address(cluster.memberships.size))
            append_membership(cluster.memberships, Membership(node, shift))
            _enter(node, cluster.value + shift, id)
            self.clusters.activate(id)
            if is_fixed(domain_of(cluster)):
                self.clusters.domains.announce(domain_of(cluster), FIXED)
        return node

    def move(self, cluster: Cluster, value: Int) -> cython.void:
        """Update the counts for a move, before it is made."""
        for index in range(cluster.memberships.size):
            membership = cluster.memberships.items[index]
            _leave(membership.node, cluster.value + membership.shift, cluster.domain.id)
            disturbed = _enter(membership.node, value + membership.shift, cluster.domain.id)
            if disturbed != _NO_VARIABLE:
                self.clusters.activate(disturbed)

    def add_inputs(self, cluster: Cluster, inputs: Ints) -> cython.void:
        x = domain_of(cluster)
        for index in range(cluster.memberships.size):
            membership = cluster.memberships.items[index]
            node, shift = membership.node, membership.shift
            if x.values == cython.NULL:
                penalties = node.penalties + (x.base + shift)
                for position in range(x.first, x.last + 1):
                    inputs[position] -= penalties[position]
            else:
                for position in range(x.first, x.last + 1):
                    inputs[position] -= node.penalties[x.values[position] + shift]
            inputs[cluster.position] += slot_of(membership, cluster.value).weight

    def input_of(self, cluster: Cluster, value: Int) -> Int:
        total: Int = 0
        for index in range(cluster.memberships.size):
            slot = slot_of(cluster.memberships.items[index], value)
            total -= slot.weight * (slot.count - (value == cluster.value))
        return total

    def learn(self) -> cython.void:
        """Raise the weight of each crowded slot."""
        for number in range(self.all.size):
            node = self.all.items[number]
            for entry in range(node.crowded_count - 1, -1, -1):
                index = node.crowded[entry]
                if node.slots[index].count > 1:
                    reweigh_slot(node, index, node.slots[index].weight + 1)
                else:
                    node.slots[index].listed = False
                    node.crowded_count -= 1
                    node.crowded[entry] = node.crowded[node.crowded_count]


@cython.cfunc
@cython.nogil
def _enter(node: AllDifferentNode, index: Int, id: Int) -> Int:
    """Returns the variable, if any, that had the slot to itself until now."""
    slot = node.slots + index
    disturbed = slot.id_sum if slot.count == 1 else _NO_VARIABLE
    slot.count += 1
    slot.id_sum += id
    node.penalties[index] += slot.weight
    if slot.count > 1 and not slot.listed:
        slot.listed = True
        node.crowded[node.crowded_count] = index
        node.crowded_count += 1
    return disturbed


@cython.cfunc
@cython.nogil
def _leave(node: AllDifferentNode, index: Int, id: Int) -> cython.void:
    slot = node.slots + index
    slot.count -= 1
    slot.id_sum -= id
    node.penalties[index] -= slot.weight
