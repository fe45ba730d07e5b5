"""The paper's state update rule and learning rule."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, Node, domain_of
from cython.cimports.clpgenet.checkers.genet.consistency import Consistency
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.genet.nodes import reweigh
from cython.cimports.clpgenet.checkers.genet.weights import strengthen
from cython.cimports.clpgenet.kernel.bit_words import bit
from cython.cimports.clpgenet.kernel.domains import has_holes, is_live, value_at
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int

# Keeps weight times violation, summed over a variable's constraints, inside 64 bits.
_HEAVIEST_NODE = cython.declare(Int, 1 << 20)
_RAISES_BEFORE_SHAKE = cython.declare(Int, 32)


class Rules:
    """What `network_converge` calls."""

    def __init__(self, consistency: Consistency, /) -> None:
        self.network, self.consistency = consistency.network, consistency

    def state_update(self, cluster: Cluster) -> Flag:
        """Move a variable that is in conflict. False if that calls for another sweep."""
        return True

    def learn(self) -> cython.int:
        """Change the weights at a local minimum."""


class GenetRules(Rules):
    def state_update(self, cluster: Cluster) -> Flag:
        if not self.consistency.before_update(cluster):
            self.network.fail()
            return True
        return move_to(self.network, cluster, best_value(self.network, cluster))

    def learn(self) -> cython.int:
        learn_values(self.network)
        for index in range(self.network.nodes.count_violated()):
            learn_node(self.network, self.network.nodes.violated.items[index])


def move_to(network: Network, cluster: Cluster, value: Int) -> Flag:
    """Returns whether the variable had that value already."""
    if value == cluster.value:
        return True
    network.assign(cluster, value)
    return False


def best_value(network: Network, cluster: Cluster) -> Int:
    """The present value if its input is the greatest, and otherwise any of those, at random."""
    x, inputs = domain_of(cluster), network.gather_inputs(cluster)
    first, last, greatest = x.first, x.last, -INFINITY
    if has_holes(x):
        for position in range(first, last):
            if not x.bits[position >> 6] & bit(position):
                inputs[position] = -INFINITY
    for position in range(first, last + 1):
        greatest = max(greatest, inputs[position])
    if is_live(x, cluster.position) and inputs[cluster.position] == greatest:
        return cluster.value
    count = count_ties(network, cluster, greatest)
    return value_at(x, network.ties.items[network.random_below(count)])


def count_ties(network: Network, cluster: Cluster, input: Int) -> Int:
    """List in `network.ties` the positions that have this among the gathered inputs."""
    inputs, ties = network.inputs.items, network.ties.items
    count: Int = 0
    for position in range(cluster.domain.first, cluster.domain.last + 1):
        ties[count] = position
        count += inputs[position] == input
    return count


def learn_values(network: Network) -> cython.int:
    """Penalise each violated pair of values, as the listing does, and each crowded value."""
    network.work.done += 20 + 2 * network.alldifferents.all.size
    for index in range(network.connections.count_violated()):
        number = network.connections.violated.items[index]
        pair = network.connections.pairs.items + number
        pair.learned = True
        network.history.log_lesson(pair.x, pair.y)
        strengthen(pair.x, pair.y, number)
        strengthen(pair.y, pair.x, number)
    network.alldifferents.learn()


def learn_node(network: Network, node: Node) -> cython.int:
    """Raise the weight, and if that is not working, shake: give some variables random values.

    One weight for a whole constraint cannot tell its tuples apart. It is no help where no
    single move lessens the violation, or where two constraints hand a violation back and forth.
    """
    stuck: Flag = node.violation.least >= node.violation.value
    stuck |= node.weight % _RAISES_BEFORE_SHAKE == 0
    reweigh(node, node.weight + 1 if node.weight < _HEAVIEST_NODE else 1)
    while stuck and node.violated:
        cluster = node.scope[network.random_below(node.arity)]
        network.assign(cluster, network.random_value(domain_of(cluster)))
        stuck = network.random_below(3) > 0
    node.violation.least = INFINITY
