"""General constraints in the network: each is a node with one weight, priced through its gates."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Cluster,
    Clusters,
    Node,
    append_node,
    domain_of,
)
from cython.cimports.clpgenet.checkers.genet.nodes import new_node, reweigh
from cython.cimports.clpgenet.gates.base import Gates, Wire
from cython.cimports.clpgenet.kernel.domains import next_live, value_at
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints
from cython.cimports.libc.stdlib import free


@cython.no_gc
@cython.cclass
class Nodes:
    """Their share of an input is relative to that of the value that is on."""

    def __init__(self, clusters: Clusters, gates: Gates, /) -> None:
        self.clusters, self.gates, self.trail = clusters, gates, gates.trail

    def __dealloc__(self) -> None:
        free(self.all.items)
        free(self.violated.items)

    def add(self, violation: Wire, ids: Sequence[int]) -> Node:
        node = new_node(self.clusters.arena, len(ids))
        node.violation, node.id = violation, self.all.size
        append_node(self.all, node)
        for member in range(node.arity):
            id: Int = ids[member]
            cluster = node.scope[member] = self.clusters.all.items[id]
            self.trail.remember_size(cython.address(cluster.nodes.size))
            append_node(cluster.nodes, node)
        reweigh(node, 1)
        violation.least = violation.value
        self.review(node)
        return node

    def cut_back(self, count: Int) -> cython.void:
        for index in range(count, self.all.size):
            reweigh(self.all.items[index], 0)
            self.all.items[index].violated = False
        self.all.size = count
        self.count_violated()

    def move(self, cluster: Cluster) -> cython.int:
        """Update the violations for a move that has been made."""
        self.gates.assign(cluster.leaf, cluster.value)
        for index in range(cluster.nodes.size):
            self.review(cluster.nodes.items[index])

    def review(self, node: Node) -> cython.int:
        violated: Flag = node.violation.value > 0
        if violated and not node.violated:
            self.clusters.work.done += node.arity
            for member in range(node.arity):
                self.clusters.activate(node.scope[member].domain.id)
            if not node.listed:
                append_node(self.violated, node)
                node.listed = True
        node.violated = violated

    def add_inputs(self, cluster: Cluster, inputs: Ints) -> cython.void:
        x, cost = domain_of(cluster), self.gates.cost
        position = x.first
        while position < x.count:
            self.gates.assign(cluster.leaf, value_at(x, position))
            inputs[position] -= self.gates.cost - cost
            position = next_live(x, position + 1)
        self.gates.assign(cluster.leaf, cluster.value)

    def input_of(self, cluster: Cluster, value: Int) -> Int:
        cost = self.gates.cost
        self.gates.assign(cluster.leaf, value)
        saving = cost - self.gates.cost
        self.gates.assign(cluster.leaf, cluster.value)
        return saving

    def count_violated(self) -> Int:
        """Bring `violated` down to the nodes that are violated now."""
        listed = self.violated.items
        for index in range(self.violated.size - 1, -1, -1):
            if not listed[index].violated:
                listed[index].listed = False
                self.violated.size -= 1
                listed[index] = listed[self.violated.size]
        return self.violated.size
