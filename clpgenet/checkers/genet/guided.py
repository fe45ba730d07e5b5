"""`guided`: LAZY with the additions that measure well."""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferentNode
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, Node, domain_of, node_at
from cython.cimports.clpgenet.checkers.genet.connections import halve_learned
from cython.cimports.clpgenet.checkers.genet.convergence import Genet
from cython.cimports.clpgenet.checkers.genet.swaps import Swaps
from cython.cimports.clpgenet.kernel.gates import Gate
from cython.cimports.clpgenet.kernel.layout import (
    INFINITY,
    Flag,
    Int,
    Word,
    as_pointer,
    contains,
    gap_between,
    next_live,
    position_from,
    value_at,
)

# Under general constraints, a domain with more values than this is jumped through, not scanned.
WIDE = 128
_WIDE = cython.declare(Int, WIDE)
_MOST_JUMPS = cython.declare(Int, 16)
# In cycles.
_QUICK_DECAY = cython.declare(Int, 30)
_SLOW_DECAY = cython.declare(Int, 30_000)
_FIRST_PHASE = cython.declare(Int, 2_000)
_RAISES_BEFORE_SHAKING_A_GROUP = cython.declare(Int, 256)


@cython.cclass
class Guided(Genet):
    swaps = cython.declare(Swaps, visibility="readonly")
    optimizing = cython.declare(Flag, visibility="public")
    best_input: Int
    best_choice: Int
    best_ties: Int
    decays_quickly: Flag
    phase_end: Int
    decay_due: Int

    def __init__(self, seed: int) -> None:
        Genet.__init__(self, seed, True, False)
        self.swaps = Swaps(self)

    def wander(self) -> None:
        """Leave the present solution, by giving a few variables random values."""
        for _ in range(min(self.all.size, 1 + self.below(4))):
            cluster = self.cluster(self.below(self.all.size))
            self.assign(cluster, self.random_value(domain_of(cluster)))

    @cython.cfunc
    @cython.nogil
    def move_to_best(self, cluster: Cluster) -> Flag:
        """While its group's counts are right, a variable keeps them so by swapping."""
        swaps: Flag = cluster.group > 0 and contains(domain_of(cluster), cluster.value)
        if swaps and cluster.balances > 0 and self.swaps.is_balanced(cluster):
            return not self.swaps.improve(cluster)
        if swaps and self._only_permutes(cluster):
            if not self.swaps.is_crowded(cluster):
                return not self.swaps.improve(cluster)
            if self.swaps.take_free_value(cluster):
                return False
        if not Genet.move_to_best(self, cluster):
            return False
        if swaps and cluster.nodes.size > 0:
            return not self.swaps.improve(cluster)
        if self._is_scanned(cluster):
            self._drift(cluster)
        return True

    @cython.cfunc
    @cython.nogil
    def _only_permutes(self, cluster: Cluster) -> Flag:
        """Against sums, a broken permutation weighs too little to be mended, so it is kept whole.
        Not in every phase, as swaps may not reach every permutation, nor with an objective."""
        in_one_alldifferent: Flag = cluster.balances == 0 and cluster.memberships.size == 2
        is_time: Flag = (self.decays_quickly or self.cycles == 0) and not self.optimizing
        return in_one_alldifferent and cluster.nodes.size > 0 and is_time

    @cython.cfunc
    @cython.nogil
    def _is_scanned(self, cluster: Cluster) -> Flag:
        x = domain_of(cluster)
        return x.bits != cython.NULL and (x.size <= _WIDE or cluster.nodes.size == 0)

    @cython.cfunc
    @cython.nogil
    def _drift(self, cluster: Cluster) -> cython.void:
        """Move to another value that is just as good, by the inputs gathered a moment ago.

        This crosses plateaus without waiting for the weights. It does not count as a change, so
        the sweep still converges.
        """
        x, inputs, ties = domain_of(cluster), self.inputs.items, self.candidates.items
        present, inputs[cluster.position] = inputs[cluster.position], -INFINITY
        count: Int = 0
        for position in range(x.first, x.last + 1):
            ties[count] = position
            count += inputs[position] == present
        if count > 0:
            self.assign(cluster, value_at(x, ties[self.below(count)]))

    @cython.cfunc
    @cython.nogil
    def assign(self, cluster: Cluster, value: Int) -> cython.void:
        if cluster.tallies.size > 0:
            self.swaps.recount(cluster, cluster.value, value)
        Genet.assign(self, cluster, value)

    @cython.cfunc
    @cython.nogil
    def nodes_support(self, cluster: Cluster) -> Flag:
        """Counts over a whole group hardly ever refute a value, and are slow to ask."""
        return cluster.balances > 0 or Genet.nodes_support(self, cluster)

    @cython.cfunc
    @cython.nogil
    def learn_node(self, node: Node) -> cython.void:
        """A shake upsets the counts of a group, so there it is rare."""
        calm: Flag = self.cluster(node.scope[0]).balances > 0 and not node.is_balance
        if calm and (node.weight + 1) % _RAISES_BEFORE_SHAKING_A_GROUP != 0:
            self.reweigh(node, node.weight + 1)
        else:
            Genet.learn_node(self, node)

    @cython.cfunc
    @cython.nogil
    def best_value(self, cluster: Cluster) -> Int:
        x = domain_of(cluster)
        if self._is_scanned(cluster):
            return Genet.best_value(self, cluster)
        self.best_input, self.best_ties = -INFINITY, 0
        self._try_value(cluster, x.low)
        self._try_value(cluster, x.high)
        self._try_value(cluster, self.random_value(x))
        self._try_value(cluster, cluster.value - 1)
        self._try_value(cluster, cluster.value + 1)
        count, jumps = cluster.nodes.size, 0
        start = self.below(max(count, 1))
        for index in range(count):
            node = node_at(cython.address(cluster.nodes), (start + index) % count)
            if node.violated and jumps < _MOST_JUMPS:
                self._try_jump(cluster, cython.cast(Gate, node.violation), 1)
                self._try_jump(cluster, cython.cast(Gate, node.violation), -1)
                jumps += 1
        stays: Flag = contains(x, cluster.value)
        if stays and self.input_of(cluster, cluster.value) >= self.best_input:
            return cluster.value
        return self.best_choice

    @cython.cfunc
    @cython.nogil
    def _consider(self, choice: Int, input: Int) -> cython.void:
        if input > self.best_input:
            self.best_input, self.best_ties = input, 0
        if input == self.best_input:
            self.best_ties += 1
            if self.below(self.best_ties) == 0:
                self.best_choice = choice

    @cython.cfunc
    @cython.nogil
    def _try_value(self, cluster: Cluster, value: Int) -> cython.void:
        x = domain_of(cluster)
        value = min(max(value, x.low), x.high)
        if x.bits != cython.NULL:
            value = value_at(x, next_live(x, position_from(x, value)))
        self._consider(value, self.input_of(cluster, value))

    @cython.cfunc
    @cython.nogil
    def _try_jump(self, cluster: Cluster, violation: Gate, direction: Int) -> cython.void:
        """Follow the violation's slope to where it reaches zero: the constraint's breakpoint."""
        x, value, before = domain_of(cluster), cluster.value, violation.value
        if not x.low <= value + direction <= x.high:
            return
        self.gates.assign(cython.cast(Gate, cluster.leaf), value + direction)
        slope = before - violation.value
        self.gates.assign(cython.cast(Gate, cluster.leaf), value)
        if slope > 0:
            room = gap_between(value, x.high) if direction > 0 else gap_between(x.low, value)
            steps: Int = min(room, cython.cast(Word, (before + slope - 1) // slope))
            self._try_value(cluster, value + direction * steps)
            if slope > 1:
                self._try_value(cluster, value + direction * (steps - 1))

    @cython.cfunc
    @cython.nogil
    def learn(self) -> cython.void:
        """Weights of pairs and of values are worth keeping for long. One weight for a whole
        constraint often misleads within tens of cycles, yet some problems need it to build up,
        so ever longer phases with and without quick decay take turns."""
        Genet.learn(self)
        if self.cycles >= self.phase_end:
            self.decays_quickly = not self.decays_quickly
            self.phase_end = self.cycles + _FIRST_PHASE + self.cycles // 2
        if self.cycles % _SLOW_DECAY == 0:
            self._halve_nodes(True)
            self._halve_pairs_and_values()
        elif (
            self.decays_quickly and self.cycles % _QUICK_DECAY == 0 and self.work >= self.decay_due
        ):
            self._halve_nodes(False)
            self.decay_due = self.work + 20 * self.nodes.size

    @cython.cfunc
    @cython.nogil
    def _halve_nodes(self, in_groups_too: Flag) -> cython.void:
        self.work += 2 * self.nodes.size
        for index in range(self.nodes.size):
            node = node_at(cython.address(self.nodes), index)
            if node.weight == 1 or node.is_balance:
                continue
            if in_groups_too or self.cluster(node.scope[0]).balances == 0:
                self.reweigh(node, (node.weight + 1) >> 1)

    @cython.cfunc
    @cython.nogil
    def _halve_pairs_and_values(self) -> cython.void:
        for id in range(self.all.size):
            self.work += halve_learned(self.cluster(id))
        for index in range(self.alldifferents.size):
            cython.cast(AllDifferentNode, as_pointer(self.alldifferents.items[index])).halve()
