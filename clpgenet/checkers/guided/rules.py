"""`guided`'s state update rule, which picks a kind of move, and its learning rule, which decays."""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import reweigh_slot
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, Node, domain_of
from cython.cimports.clpgenet.checkers.genet.consistency import LazyConsistency
from cython.cimports.clpgenet.checkers.genet.nodes import reweigh
from cython.cimports.clpgenet.checkers.genet.rules import (
    Rules,
    best_value,
    count_ties,
    learn_node,
    learn_values,
    move_to,
)
from cython.cimports.clpgenet.checkers.genet.weights import reduce_link
from cython.cimports.clpgenet.checkers.guided.groups import Groups, Swapper, is_balance, swapper_of
from cython.cimports.clpgenet.checkers.guided.jumps import best_jump
from cython.cimports.clpgenet.checkers.guided.swaps import (
    is_balanced,
    is_crowded,
    swap_with_best,
    take_free_value,
)
from cython.cimports.clpgenet.kernel.domains import contains, value_at
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int

# Under general constraints, a domain with more values than this is jumped through, not scanned.
WIDE = 128
_WIDE = cython.declare(Int, WIDE)
# In cycles.
_QUICK_DECAY = cython.declare(Int, 30)
_SLOW_DECAY = cython.declare(Int, 30_000)
_FIRST_PHASE = cython.declare(Int, 2_000)
_RAISES_BEFORE_SHAKING_A_GROUP = cython.declare(Int, 256)


class GuidedRules(Rules):
    def __init__(self, lazy: LazyConsistency, groups: Groups, /) -> None:
        Rules.__init__(self, lazy)
        self.lazy, self.groups = lazy, groups

    def wander(self) -> None:
        """Leave the present solution, by giving a few variables random values."""
        network, count = self.network, self.network.clusters.all.size
        for _ in range(min(count, 1 + network.random_below(4))):
            cluster = network.cluster(network.random_below(count))
            network.assign(cluster, network.random_value(domain_of(cluster)))

    def state_update(self, cluster: Cluster) -> Flag:
        swapper = swapper_of(self.groups, cluster)
        if swapper.balances > 0 and self.lazy.marked_position(cluster) < 0:
            # Counts over a whole group hardly ever refute a value, and are slow to ask.
            self.lazy.lazy_test(cluster)
        elif not self.lazy.before_update(cluster):
            self.network.fail()
            return True
        return self.move(cluster, swapper)

    def move(self, cluster: Cluster, swapper: Swapper) -> Flag:
        """While its group's counts are right, a variable keeps them so by swapping."""
        x = domain_of(cluster)
        swaps: Flag = swapper.group_size > 0 and contains(x, cluster.value)
        if swaps and swapper.balances > 0 and is_balanced(self.groups, cluster):
            return not swap_with_best(self.network, swapper)
        if swaps and self.only_permutes(swapper):
            if not is_crowded(cluster):
                return not swap_with_best(self.network, swapper)
            if take_free_value(self.network, cluster):
                return False
        scans: Flag = x.bits != cython.NULL and (x.size <= _WIDE or cluster.nodes.size == 0)
        value = best_value(self.network, cluster) if scans else best_jump(self.network, cluster)
        if not move_to(self.network, cluster, value):
            return False
        if swaps and cluster.nodes.size > 0:
            return not swap_with_best(self.network, swapper)
        if scans:
            self.drift(cluster)
        return True

    def only_permutes(self, swapper: Swapper) -> Flag:
        """Against sums, a broken permutation weighs too little to be mended, so it is kept whole.
        Not in every phase, as swaps may not reach every permutation, nor with an objective."""
        cluster = swapper.cluster
        in_one_alldifferent: Flag = swapper.balances == 0 and cluster.memberships.size == 1
        is_time: Flag = (self.decays_quickly or self.network.cycles == 0) and not self.optimizing
        return in_one_alldifferent and cluster.nodes.size > 0 and is_time

    def drift(self, cluster: Cluster) -> cython.int:
        """Move to another value that is just as good, by the inputs gathered a moment ago.

        This crosses plateaus without waiting for the weights. It does not count as a change, so
        the sweep still converges.
        """
        inputs = self.network.inputs.items
        present, inputs[cluster.position] = inputs[cluster.position], -INFINITY
        count = count_ties(self.network, cluster, present)
        if count > 0:
            position = self.network.ties.items[self.network.random_below(count)]
            self.network.assign(cluster, value_at(domain_of(cluster), position))

    def learn(self) -> cython.int:
        learn_values(self.network)
        for index in range(self.network.nodes.count_violated()):
            node = self.network.nodes.violated.items[index]
            # A shake upsets the counts of a group, so there it is rare.
            calm: Flag = self.is_within_balances(node) and not is_balance(self.groups, node)
            if calm and (node.weight + 1) % _RAISES_BEFORE_SHAKING_A_GROUP != 0:
                reweigh(node, node.weight + 1)
            else:
                learn_node(self.network, node)
        self.decay()

    def is_within_balances(self, node: Node) -> Flag:
        """Whether it is on a group that has balances, going by its first variable."""
        return swapper_of(self.groups, node.scope[0]).balances > 0

    def decay(self) -> cython.void:
        """Weights of pairs and of values are worth keeping for long. One weight for a whole
        constraint often misleads within tens of cycles, yet some problems need it to build up,
        so ever longer phases with and without quick decay take turns."""
        cycles = self.network.cycles
        is_due: Flag = self.network.work.done >= self.decay_due
        if cycles >= self.phase_end:
            self.decays_quickly = not self.decays_quickly
            self.phase_end = cycles + _FIRST_PHASE + cycles // 2
        if cycles % _SLOW_DECAY == 0:
            self.halve_nodes(True)
            self.halve_pairs_and_values()
        elif self.decays_quickly and cycles % _QUICK_DECAY == 0 and is_due:
            self.halve_nodes(False)
            self.decay_due = self.network.work.done + 20 * self.network.nodes.all.size

    def halve_nodes(self, within_balances_too: Flag) -> cython.void:
        nodes = self.network.nodes.all
        self.network.work.done += 2 * nodes.size
        for node in nodes.items[: nodes.size]:
            if node.weight == 1 or is_balance(self.groups, node):
                continue
            if within_balances_too or not self.is_within_balances(node):
                reweigh(node, (node.weight + 1) >> 1)

    def halve_pairs_and_values(self) -> cython.void:
        clusters, alldifferents = self.network.clusters.all, self.network.alldifferents.all
        self.network.work.done += clusters.size
        for cluster in clusters.items[: clusters.size]:
            for position in range(cluster.domain.count if cluster.learned != cython.NULL else 0):
                links = cluster.learned + position
                self.network.work.done += 1 + 2 * links.size
                for index in range(links.size - 1, -1, -1):
                    reduce_link(cluster, position, index, links.items[index].extra >> 1)
        for node in alldifferents.items[: alldifferents.size]:
            for slot in range(node.width):
                reweigh_slot(node, slot, (node.slots[slot].weight + 1) >> 1)
