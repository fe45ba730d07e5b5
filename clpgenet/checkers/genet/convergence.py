"""The paper's `network_converge`, `state_update` and `learn`."""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferentNode
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Cluster,
    Node,
    cluster_of,
    domain_of,
    node_at,
)
from cython.cimports.clpgenet.checkers.genet.connections import strengthen
from cython.cimports.clpgenet.checkers.genet.consistency import ConsistentNetwork
from cython.cimports.clpgenet.checkers.genet.history import History
from cython.cimports.clpgenet.kernel.gates import Gate
from cython.cimports.clpgenet.kernel.layout import (
    DONE,
    FAILED,
    INFINITY,
    PAUSED,
    Flag,
    Int,
    as_pointer,
    bit,
    has_holes,
    is_live,
    value_at,
)

# Keeps weight times violation, summed over a variable's constraints, inside 64 bits.
_HEAVIEST_NODE = cython.declare(Int, 1 << 20)
_RAISES_BEFORE_SHAKE = cython.declare(Int, 32)


class Genet(ConsistentNetwork):
    def __init__(self, seed: int, lazy: Flag, full: Flag) -> None:
        ConsistentNetwork.__init__(self, seed, lazy, full)
        self.cycles = self.cursor = 0
        self.converged = True
        self.history = History(self)

    def mark(self) -> tuple[object, int, bool]:
        return ConsistentNetwork.mark(self), self.history.mark(), self.active_count == 0

    def roll_back(self, mark: tuple[object, int, bool]) -> None:
        network_mark, history_mark, was_satisfied = mark
        failed = self.failed or self.active_count > 0
        self.history.unlearn()
        ConsistentNetwork.roll_back(self, network_mark)
        self.history.roll_back(history_mark, bool(failed and was_satisfied))

    def assign(self, cluster: Cluster, value: Int) -> cython.void:
        self.history.log_move(cluster)
        ConsistentNetwork.assign(self, cluster, value)

    def run(self, cycle_limit: Int, work: Int) -> int:
        """Go on until a solution, a proof, `cycles` reaching its limit, or this much work."""
        with cython.nogil:
            outcome = self.network_converge(cycle_limit, self.work + work)
        if self.exhausted:
            raise MemoryError
        return outcome

    def network_converge(self, cycle_limit: Int, work_limit: Int) -> Int:
        """Sweep until nothing changes, then learn. It can pause before any variable.

        A sweep visits only the active variables: any other has an input of 0, and would stay.
        """
        while not self.failed:
            if self.first_changed != cython.NULL or self.unfiltered.size > 0:
                outcome = self.settle(work_limit)
                if outcome != DONE:
                    return outcome
            if self.cycles >= cycle_limit or self.work >= work_limit:
                return PAUSED
            id = self.next_active(self.cursor)
            if id >= 0:
                self.converged &= self.state_update(self.cluster(id))
                self.cursor = id + 1
                continue
            at_local_minimum, self.converged, self.cursor = self.converged, True, 0
            if self.active_count == 0:
                self.cycles += 1
                self.history.keep_lessons()
                return DONE
            if at_local_minimum:
                self.cycles += 1
                self.learn()
        return FAILED

    def state_update(self, cluster: Cluster) -> Flag:
        """Returns whether the variable kept its value."""
        self.work += 6
        if not self.in_conflict(cluster):
            self.deactivate(cluster.domain.id)
            return True
        if self.lazy:
            if not self.remove_if_inconsistent(cluster):
                self.store(cython.address(self.failed), True)
                return True
            self.mark_unsupported_neighbours(cluster)
        return self.move_to_best(cluster)

    def move_to_best(self, cluster: Cluster) -> Flag:
        value = self.best_value(cluster)
        if value == cluster.value:
            return True
        self.assign(cluster, value)
        return False

    def best_value(self, cluster: Cluster) -> Int:
        """The present value if its input is the greatest, and otherwise any of those, at random."""
        x, inputs, ties = domain_of(cluster), self.gather_inputs(cluster), self.candidates.items
        first, last, greatest = x.first, x.last, -INFINITY
        if has_holes(x):
            for position in range(first, last):
                if not x.bits[position >> 6] & bit(position):
                    inputs[position] = -INFINITY
        for position in range(first, last + 1):
            greatest = max(greatest, inputs[position])
        if is_live(x, cluster.position) and inputs[cluster.position] == greatest:
            return cluster.value
        count: Int = 0
        for position in range(first, last + 1):
            ties[count] = position
            count += inputs[position] == greatest
        return value_at(x, ties[self.below(count)])

    def learn(self) -> cython.void:
        """Penalise each violated pair of values, each crowded value, and each violated node."""
        self.work += 20 + 2 * self.alldifferents.size
        for index in range(self.count_violated_pairs()):
            number = self.violated_pairs.items[index]
            x, y = cluster_of(self.pairs[number].x), cluster_of(self.pairs[number].y)
            self.pairs[number].learned = True
            self.history.log_lesson(number)
            self.exhausted |= not (strengthen(x, y, number) and strengthen(y, x, number))
        for index in range(self.alldifferents.size):
            cython.cast(AllDifferentNode, as_pointer(self.alldifferents.items[index])).learn()
        for index in range(self.count_violated_nodes()):
            self.learn_node(node_at(cython.address(self.violated_nodes), index))

    def learn_node(self, node: Node) -> cython.void:
        """Raise the weight, and if that is not working, give some variables random values.

        One weight for a whole constraint cannot tell its tuples apart. It is no help where no
        single move lessens the violation, or where two constraints hand a violation back and forth.
        """
        gate = node.violation
        stuck: Flag = cython.cast(Gate, gate).least >= cython.cast(Gate, gate).value
        stuck |= node.weight % _RAISES_BEFORE_SHAKE == 0
        self.reweigh(node, node.weight + 1 if node.weight < _HEAVIEST_NODE else 1)
        while stuck and node.violated:
            cluster = self.cluster(node.scope[self.below(node.arity)])
            self.assign(cluster, self.random_value(domain_of(cluster)))
            stuck = self.below(3) > 0
        cython.cast(Gate, gate).least = INFINITY

    def update_variable(self, id: Int) -> bool:
        """One `state_update`, to step through by hand."""
        return self.state_update(self.cluster(id))

    def learn_once(self) -> None:
        self.learn()
