"""The state of a GENET network: which nodes are on, and the inputs, kept up to date.

An input is 0 or negative, and the greatest is best. It has three parts. Binary constraints' part
is stored for every node. `alldifferent` reads its part off its counts. General constraints price
theirs through the gates, relative to the value that is on.

A variable in conflict is always `active`, so the network is at a solution when none is.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferentNode
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Cluster,
    ClusterRecord,
    Node,
    NodeRecord,
    cluster_of,
    domain_of,
    node_at,
)
from cython.cimports.clpgenet.checkers.genet.connections import (
    forget,
    free_learned,
    inhibit,
    switch_on,
)
from cython.cimports.clpgenet.kernel.gates import Gate, Gates
from cython.cimports.clpgenet.kernel.graph import Graph, rule_of
from cython.cimports.clpgenet.kernel.layout import (
    FIXED,
    Flag,
    Int,
    Ints,
    Ref,
    RulePointer,
    Small,
    Smalls,
    Var,
    VectorPointer,
    Word,
    as_item,
    as_pointer,
    bit,
    bits_from,
    contains,
    is_fixed,
    lowest_bit,
    make_room,
    next_live,
    position_from,
    push,
    value_at,
)
from cython.cimports.clpgenet.kernel.relation import allows
from cython.cimports.libc.stdlib import calloc, free

from clpgenet.model.intset import IntSet


@cython.cfunc
@cython.exceptval(-1, check=False)
def _hold(vector: VectorPointer, capacity: Int) -> cython.int:
    """Reserve now what the search, which cannot raise, will need."""
    if not make_room(vector, capacity - vector.size):
        raise MemoryError
    return 0


@cython.cfunc
def _are_aligned(x: Var, y: Var, gap: Int) -> Flag:
    ranges: Flag = x.values == cython.NULL and y.values == cython.NULL
    return ranges and x.count == y.count and x.base + gap == y.base


class Network(Graph):
    def __init__(self, seed: int) -> None:
        Graph.__init__(self, seed)
        self.record_size = cython.sizeof(ClusterRecord)
        self.gates = Gates(self)
        self.active_count = self.stored_inputs = self.moves = 0
        self.adopt(cython.address(self.nodes.items))
        self.adopt(cython.address(self.alldifferents.items))
        self.adopt(cython.address(self.violated_pairs.items))
        self.adopt(cython.address(self.violated_nodes.items))
        self.adopt(cython.address(self.active.items))
        self.adopt(cython.address(self.inputs.items))
        self.adopt(cython.address(self.candidates.items))
        self.adopt(cython.address(self.conflicts.items))
        self.adopt(cython.address(self.positions.items))  # the clusters' own, packed for the cache

    def __dealloc__(self) -> None:
        for id in range(self.all.size):
            cluster = cython.cast(Cluster, as_pointer(self.all.items[id]))
            free_learned(cluster)
            free(cluster.inputs)

    def cluster(self, id: Int) -> Cluster:
        return cython.cast(Cluster, as_pointer(self.all.items[id]))

    def add_variable(self, universe: IntSet, enumerated: Flag, value: int | None) -> int:
        """A cluster with `value` on if it has that node, and otherwise a random one."""
        _hold(cython.address(self.active), (self.all.size >> 6) + 1)
        while self.active.size <= self.all.size >> 6:
            push(cython.address(self.active), 0)
        x = self.new_domain(universe, enumerated)
        cluster = cluster_of(x)
        self.adopt(cython.address(cluster.nodes.items))
        self.adopt(cython.address(cluster.memberships.items))
        self.adopt(cython.address(cluster.tallies.items))
        _hold(cython.address(self.inputs), x.count)
        _hold(cython.address(self.candidates), x.count)
        cluster.value = value if value is not None and contains(x, value) else self.random_value(x)
        cluster.position = position_from(x, cluster.value) if enumerated else 0
        _hold(cython.address(self.positions), self.all.size)
        self.positions.items[x.id] = cluster.position
        return x.id

    def new_leaf(self, id: Int) -> Gate:
        """The variable's gate, which the caller keeps until the trail is restored."""
        cluster = self.cluster(id)
        leaf = Gate(cluster.value, cluster.domain.low, cluster.domain.high)
        self.remember(cython.cast(Ints, cython.address(cluster.leaf)))
        cluster.leaf = cython.cast(Ref, leaf)
        return leaf

    def add_node(self, violation: Gate, scope: list[int]) -> None:
        _hold(cython.address(self.violated_nodes), self.nodes.size + 1)
        node = cython.cast(Node, self.allocate(1, cython.sizeof(NodeRecord)))
        node.violation = cython.cast(Ref, violation)
        node.scope, node.arity = self.copy(scope), len(scope)
        self.extend(cython.address(self.nodes), as_item(node))
        for id in scope:
            self.extend(cython.address(self.cluster(id).nodes), as_item(node))
        self.reweigh(node, 1)
        violation.least = violation.value
        self.review_node(node)

    def add_alldifferent(
        self, members: list[int], shifts: list[int], taken: list[int], width: Int
    ) -> AllDifferentNode:
        """`taken` are the distinct slots of its constants. The caller keeps the node alive."""
        node = AllDifferentNode(self, members, shifts, width)
        self.extend(cython.address(self.alldifferents), as_item(cython.cast(Ref, node)))
        for slot in taken:
            node.enter(-1, slot)
            node.pinned_by[slot] = 1
        for member in range(node.arity):
            cluster, shift = self.cluster(node.members[member]), node.shifts[member]
            self.extend(cython.address(cluster.memberships), as_item(cython.cast(Ref, node)))
            self.extend(cython.address(cluster.memberships), shift)
            node.enter(cluster.domain.id, cluster.value + shift)
            self.activate(cluster.domain.id)
            if is_fixed(domain_of(cluster)):
                self.announce(domain_of(cluster), FIXED)
        return node

    def mark(self) -> tuple[object, int]:
        return Graph.mark(self), self.nodes.size

    def roll_back(self, mark: tuple[object, int]) -> None:
        graph_mark, kept_nodes = mark
        for index in range(kept_nodes, self.nodes.size):
            node = node_at(cython.address(self.nodes), index)
            self.reweigh(node, 0)
            node.violated = False
        self.count_violated_nodes()
        Graph.roll_back(self, graph_mark)
        self.count_violated_pairs()

    def prepare_inputs(self, cluster: Cluster) -> cython.int:
        _hold(cython.address(self.conflicts), cluster.domain.arc_count)
        if cluster.inputs == cython.NULL:
            cluster.inputs = cython.cast(Smalls, calloc(cluster.domain.count, cython.sizeof(Small)))
            if cluster.inputs == cython.NULL:
                raise MemoryError
            self.stored_inputs += cluster.domain.count
        return 0

    def attach(self, pair: Int) -> cython.int:
        x, y = cluster_of(self.pairs[pair].x), cluster_of(self.pairs[pair].y)
        rule = rule_of(self.pairs + pair)
        self.prepare_inputs(x)
        self.prepare_inputs(y)
        _hold(cython.address(self.violated_pairs), self.pair_count)
        mirrored: Flag = rule.single and _are_aligned(domain_of(x), domain_of(y), rule.gap)
        x.domain.arcs[self.pairs[pair].arc_of_x].mirror = y.inputs if mirrored else cython.NULL
        y.domain.arcs[self.pairs[pair].arc_of_y].mirror = x.inputs if mirrored else cython.NULL
        inhibit(rule, x, x.position, y, 1)
        inhibit(rule.reverse, y, y.position, x, 1)
        if not allows(rule, domain_of(x), x.position, domain_of(y), y.position):
            self.note_violated_pair(pair)
        return 0

    def detach(self, pair: Int, successor: RulePointer) -> cython.void:
        x, y = cluster_of(self.pairs[pair].x), cluster_of(self.pairs[pair].y)
        rule = rule_of(self.pairs + pair)
        inhibit(rule, x, x.position, y, -1)
        inhibit(rule.reverse, y, y.position, x, -1)
        if self.pairs[pair].learned:
            forget(x, y, pair, successor)
            forget(y, x, pair, successor if successor == cython.NULL else successor.reverse)

    def discard(self, x: Var) -> cython.void:
        cluster = cluster_of(x)
        self.deactivate(x.id)
        free_learned(cluster)
        if cluster.inputs != cython.NULL:
            self.stored_inputs -= x.count
            free(cluster.inputs)

    def random_value(self, x: Var) -> Int:
        if x.bits == cython.NULL:
            return x.low + self.below(x.size)
        return value_at(x, next_live(x, x.first + self.below(x.last - x.first + 1)))

    def activate(self, id: Int) -> cython.void:
        if self.active.items[id >> 6] & bit(id) == 0:
            self.active.items[id >> 6] |= bit(id)
            self.active_count += 1

    def deactivate(self, id: Int) -> cython.void:
        if self.active.items[id >> 6] & bit(id):
            self.active.items[id >> 6] ^= bit(id)
            self.active_count -= 1

    def next_active(self, id: Int) -> Int:
        """The first active variable from `id` on, or -1."""
        if id >= self.all.size or self.active_count == 0:
            return -1
        index = id >> 6
        word: Word = self.active.items[index] & bits_from(id)
        while word == 0:
            index += 1
            if index == self.active.size:
                return -1
            word = self.active.items[index]
        self.work += index - (id >> 6)
        return (index << 6) + lowest_bit(word)

    def note_violated_pair(self, number: Int) -> cython.void:
        pair = self.pairs + number
        self.activate(pair.x.id)
        self.activate(pair.y.id)
        if not pair.listed:
            pair.listed = True
            push(cython.address(self.violated_pairs), number)

    def review_node(self, node: Node) -> cython.void:
        violated: Flag = cython.cast(Gate, node.violation).value > 0
        if violated and not node.violated:
            self.work += node.arity
            for member in range(node.arity):
                self.activate(node.scope[member])
            if not node.listed:
                node.listed = True
                push(cython.address(self.violated_nodes), as_item(node))
        node.violated = violated

    def reweigh(self, node: Node, weight: Int) -> cython.void:
        others = cython.cast(Gate, node.violation).weight - node.weight
        cython.cast(Gate, node.violation).weight = others + weight
        node.weight = weight

    def assign(self, cluster: Cluster, value: Int) -> cython.void:
        """Switch on the node of this value."""
        x = domain_of(cluster)
        position = position_from(x, value) if x.bits != cython.NULL else 0
        positions, conflicts = self.positions.items, self.conflicts.items
        found = switch_on(cluster, position, positions, conflicts, cython.address(self.work))
        for index in range(found):
            self.note_violated_pair(conflicts[index])
        for index in range(0, cluster.memberships.size, 2):
            node = as_pointer(cluster.memberships.items[index])
            shift = cluster.memberships.items[index + 1]
            cython.cast(AllDifferentNode, node).leave(x.id, cluster.value + shift)
            disturbed = cython.cast(AllDifferentNode, node).enter(x.id, value + shift)
            if disturbed >= 0:
                self.activate(disturbed)
        cluster.position, cluster.value, positions[x.id] = position, value, position
        if cluster.leaf != cython.NULL:
            self.gates.assign(cython.cast(Gate, cluster.leaf), value)
            for index in range(cluster.nodes.size):
                self.review_node(node_at(cython.address(cluster.nodes), index))
        self.activate(x.id)
        self.moves += 1

    def in_conflict(self, cluster: Cluster) -> Flag:
        """Whether the node that is on has been removed, or takes part in a violation."""
        if cluster.inputs != cython.NULL and cluster.inputs[cluster.position] != 0:
            return True
        for index in range(0, cluster.memberships.size, 2):
            node = as_pointer(cluster.memberships.items[index])
            slot = cluster.value + cluster.memberships.items[index + 1]
            if cython.cast(AllDifferentNode, node).counts[slot] > 1:
                return True
        for index in range(cluster.nodes.size):
            if node_at(cython.address(cluster.nodes), index).violated:
                return True
        return not contains(domain_of(cluster), cluster.value)

    def gather_inputs(self, cluster: Cluster) -> Ints:
        """The input of each live position, in a buffer that the next call reuses."""
        x, inputs, stored = domain_of(cluster), self.inputs.items, cluster.inputs
        if stored == cython.NULL:
            for position in range(x.first, x.last + 1):
                inputs[position] = 0
        else:
            for position in range(x.first, x.last + 1):
                inputs[position] = stored[position]
        for index in range(0, cluster.memberships.size, 2):
            node = as_pointer(cluster.memberships.items[index])
            shift = cluster.memberships.items[index + 1]
            cython.cast(AllDifferentNode, node).add_inputs(cluster, shift, inputs)
        self.work += 10 + (x.last - x.first) * (4 + cluster.memberships.size) // 4
        if cluster.nodes.size > 0:
            cost, position = self.gates.cost, x.first
            while position < x.count:
                self.gates.assign(cython.cast(Gate, cluster.leaf), value_at(x, position))
                inputs[position] -= self.gates.cost - cost
                position = next_live(x, position + 1)
            self.gates.assign(cython.cast(Gate, cluster.leaf), cluster.value)
        return inputs

    def input_of(self, cluster: Cluster, value: Int) -> Int:
        """One entry of `gather_inputs`, for a domain of any size."""
        total: Int = 0
        if cluster.inputs != cython.NULL:
            total = cluster.inputs[position_from(domain_of(cluster), value)]
        for index in range(0, cluster.memberships.size, 2):
            node = as_pointer(cluster.memberships.items[index])
            shift = cluster.memberships.items[index + 1]
            total += cython.cast(AllDifferentNode, node).input_of(cluster, shift, value)
        self.work += 4 + cluster.memberships.size
        if cluster.nodes.size > 0:
            cost = self.gates.cost
            self.gates.assign(cython.cast(Gate, cluster.leaf), value)
            total -= self.gates.cost - cost
            self.gates.assign(cython.cast(Gate, cluster.leaf), cluster.value)
        return total

    def gain(self, cluster: Cluster, value: Int) -> Int:
        """By how much moving to this value would lower the weighted violations."""
        return self.input_of(cluster, value) - self.input_of(cluster, cluster.value)

    def count_violated_pairs(self) -> Int:
        """Bring `violated_pairs` down to those that are violated now."""
        listed = cython.address(self.violated_pairs)
        self.work += 6 * listed.size
        for index in range(listed.size - 1, -1, -1):
            if listed.items[index] < self.pair_count:
                pair = self.pairs + listed.items[index]
                x, y = cluster_of(pair.x), cluster_of(pair.y)
                if not allows(rule_of(pair), pair.x, x.position, pair.y, y.position):
                    continue
                pair.listed = False
            listed.size -= 1
            listed.items[index] = listed.items[listed.size]
        return listed.size

    def count_violated_nodes(self) -> Int:
        listed = cython.address(self.violated_nodes)
        for index in range(listed.size - 1, -1, -1):
            node = node_at(listed, index)
            if not node.violated:
                node.listed = False
                listed.size -= 1
                listed.items[index] = listed.items[listed.size]
        return listed.size

    def value(self, id: Int) -> int:
        return self.cluster(id).value

    def set_value(self, id: Int, value: Int) -> None:
        """Switch on a live node from outside the search."""
        if contains(self.at(id), value) and value != self.cluster(id).value:
            self.assign(self.cluster(id), value)
            self.moves -= 1
