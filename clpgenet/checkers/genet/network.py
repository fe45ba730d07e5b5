"""The state of a GENET network: which nodes are on, and the inputs, kept up to date.

An input is 0 or negative, and the greatest is best. It has a share from each of three kinds of
constraint. That of `connections` is stored for every node, that of `alldifferents` is read off
their counts, and that of the general `nodes` is priced through the gates.

A variable in conflict is always active, so the network is at a solution when none is.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferents
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, Clusters, domain_of, slot_of
from cython.cimports.clpgenet.checkers.genet.connections import Connections
from cython.cimports.clpgenet.checkers.genet.history import History
from cython.cimports.clpgenet.checkers.genet.network import Mark, append_mark
from cython.cimports.clpgenet.checkers.genet.nodes import Nodes
from cython.cimports.clpgenet.gates.base import Gate, Gates
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.arrays import reserve_ints
from cython.cimports.clpgenet.kernel.domains import (
    Domains,
    Var,
    contains,
    next_live,
    position_from,
    value_at,
)
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.relation import Relation, relation_of
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Ints
from cython.cimports.clpgenet.kernel.work import Work
from cython.cimports.libc.stdlib import free

from clpgenet.model.intset import IntSet


class MoveListener:
    """Keeps figures of its own about the assignment. It must not hold the network."""

    def before_move(self, cluster: Cluster, value: Int) -> cython.void:
        pass


@cython.no_gc
@cython.cclass
class Network:
    def __init__(self, seed: int, /) -> None:
        self.random.state = seed % 2**64
        self.work, self.arena, self.history = Work(), Arena(), History()
        self.trail = Trail(self.work)
        self.domains = Domains(self.trail, self.arena)
        self.gates = Gates(self.trail, self.arena)
        self.clusters = Clusters(self.domains)
        self.connections = Connections(self.clusters)
        self.alldifferents = AllDifferents(self.clusters)
        self.nodes = Nodes(self.clusters, self.gates)

    def __dealloc__(self) -> None:
        free(self.marks.items)
        free(self.inputs.items)
        free(self.ties.items)

    @property
    def work_done(self) -> int:
        return self.work.done

    @property
    def stored_inputs(self) -> int:
        return self.clusters.stored_inputs

    def cluster(self, id: Int) -> Cluster:
        return self.clusters.all.items[id]

    def add_variable(self, universe: IntSet, enumerated: Flag, value: int | None, /) -> int:
        """A cluster with `value` on if it has that node, and otherwise a random one."""
        cluster = self.clusters.add(universe, enumerated)
        x = domain_of(cluster)
        reserve_ints(self.inputs, x.count)
        reserve_ints(self.ties, x.count)
        cluster.value = value if value is not None and contains(x, value) else self.random_value(x)
        cluster.position = position_from(x, cluster.value) if enumerated else 0
        self.clusters.positions.items[x.id] = cluster.position
        return x.id

    def new_leaf(self, id: Int, /) -> Gate:
        """The variable's gate, which the caller keeps until the trail is restored."""
        cluster = self.cluster(id)
        leaf = Gate(cluster.value, cluster.domain.low, cluster.domain.high)
        self.trail.store(cython.address(cluster.has_leaf), True)
        cluster.leaf = cython.address(leaf.output)
        return leaf

    def restrict(self, id: Int, allowed: IntSet, /) -> None:
        """The store has narrowed the variable to these values."""
        cluster = self.cluster(id)
        size: Int = min(allowed.size, INFINITY)
        self.trail.store(cython.address(cluster.posted_size), min(size, cluster.posted_size))
        if not self.domains.restrict(domain_of(cluster), allowed):
            self.fail()

    def size_of(self, id: Int, /) -> int:
        return self.cluster(id).domain.size

    def relation(self, x: Int, y: Int, /) -> Relation | None:
        """What is posted on these two variables, seen from the first."""
        rule = self.connections.rule_between(self.cluster(x), self.cluster(y))
        return None if rule == cython.NULL else relation_of(rule)

    def connect(self, x: Int, y: Int, relation: Relation, /) -> None:
        """Set the relation between two variables. The caller keeps it alive."""
        self.connections.connect(self.cluster(x), self.cluster(y), cython.address(relation.rule))

    def fail(self) -> cython.int:
        return self.trail.store(cython.address(self.failed), True)

    def mark(self) -> cython.int:
        """A moment to roll back to. Changes must have been propagated."""
        mark = cython.declare(Mark)
        mark.trail, mark.arena = self.trail.save(), self.arena.mark()
        mark.clusters, mark.nodes = self.clusters.all.size, self.nodes.all.size
        mark.connections, mark.history = self.connections.replacements.size, self.history.mark()
        mark.was_satisfied = self.clusters.active_count == 0
        append_mark(self.marks, mark)
        return self.marks.size - 1

    def roll_back(self, depth: Int) -> cython.int:
        """Undo what was added or removed since the mark, and a failed check's moves."""
        mark, self.marks.size = self.marks.items[depth], depth
        check_failed: Flag = self.failed or self.clusters.active_count > 0
        self.history.unlearn()
        self.nodes.cut_back(mark.nodes)
        self.connections.cut_back(mark.connections)
        self.domains.forget_changes()
        self.clusters.cut_back(mark.clusters)
        self.trail.restore(mark.trail)
        self.arena.release(mark.arena)
        self.connections.count_violated()
        earlier = self.history.values_at(mark.history, mark.clusters)
        if check_failed and mark.was_satisfied:
            for id, value in earlier.items():
                self.put(self.cluster(id), value)
            earlier = {}
        self.history.cut_back(mark.history, earlier)

    def random_below(self, bound: Int) -> Int:
        return random_below(cython.address(self.random), bound)

    def random_value(self, x: Var) -> Int:
        if x.bits == cython.NULL:
            return x.low + self.random_below(x.size)
        return value_at(x, next_live(x, x.first + self.random_below(x.last - x.first + 1)))

    def assign(self, cluster: Cluster, value: Int) -> cython.int:
        """Switch on the node of this value."""
        self.switch_node(cluster, value)
        if cluster.has_leaf:
            self.nodes.move(cluster)
        self.moves += 1

    def switch_node(self, cluster: Cluster, value: Int) -> cython.int:
        """The part of `assign` that leaves out the general constraints."""
        x = domain_of(cluster)
        position = position_from(x, value) if x.bits != cython.NULL else 0
        if self.listener is not None:
            self.listener.before_move(cluster, value)
        self.history.log_move(cluster)
        self.connections.move(cluster, position)
        if cluster.memberships.size > 0:
            self.alldifferents.move(cluster, value)
        cluster.position, cluster.value = position, value
        self.clusters.positions.items[x.id] = position
        self.clusters.activate(x.id)

    def put(self, cluster: Cluster, value: Int) -> cython.int:
        """Switch on a node, if it is live, from outside the search."""
        if contains(domain_of(cluster), value) and value != cluster.value:
            self.assign(cluster, value)
            self.moves -= 1

    def in_conflict(self, cluster: Cluster) -> Flag:
        """Whether the node that is on has been removed, or takes part in a violation."""
        if cluster.inputs != cython.NULL and cluster.inputs[cluster.position] != 0:
            return True
        for index in range(cluster.memberships.size):
            if slot_of(cluster.memberships.items[index], cluster.value).count > 1:
                return True
        for index in range(cluster.nodes.size):
            if cluster.nodes.items[index].violated:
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
        if cluster.memberships.size > 0:
            self.alldifferents.add_inputs(cluster, inputs)
        if cluster.nodes.size > 0:
            self.nodes.add_inputs(cluster, inputs)
        self.work.done += 10 + (x.last - x.first) * (2 + cluster.memberships.size) // 2
        return inputs

    def input_of(self, cluster: Cluster, value: Int) -> Int:
        """One entry of `gather_inputs`, for a domain of any size."""
        total: Int = 0
        if cluster.inputs != cython.NULL:
            total = cluster.inputs[position_from(domain_of(cluster), value)]
        if cluster.memberships.size > 0:
            total += self.alldifferents.input_of(cluster, value)
        if cluster.nodes.size > 0:
            total += self.nodes.input_of(cluster, value)
        self.work.done += 4 + 2 * cluster.memberships.size
        return total
