"""Reads a network from Python, for statistics, plots and tests. Nothing here changes its state."""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferentNode
from cython.cimports.clpgenet.checkers.genet.clusters import cluster_of, domain_of, node_at
from cython.cimports.clpgenet.checkers.genet.connections import learned_extra
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.kernel.gates import Gate
from cython.cimports.clpgenet.kernel.graph import rule_of
from cython.cimports.clpgenet.kernel.layout import Int, as_pointer, position_from
from cython.cimports.clpgenet.kernel.relation import allows


def violations(network: Network) -> int:
    """How many constraints the assignment violates."""
    total = 0
    for index in range(network.violated_pairs.size):
        pair = network.pairs + network.violated_pairs.items[index]
        x, y = cluster_of(pair.x), cluster_of(pair.y)
        total += not allows(rule_of(pair), pair.x, x.position, pair.y, y.position)
    for index in range(network.violated_nodes.size):
        total += node_at(cython.address(network.violated_nodes), index).violated
    for index in range(network.alldifferents.size):
        node = cython.cast(AllDifferentNode, as_pointer(network.alldifferents.items[index]))
        for entry in range(node.crowded_count):
            total += max(node.counts[node.crowded[entry]] - 1, 0)
    return total


def removed(network: Network) -> int:
    return sum(
        [max(network.at(id).posted_size - network.at(id).size, 0) for id in range(network.all.size)]
    )


def live_count(network: Network) -> int:
    return sum([network.at(id).size for id in range(network.all.size)])


def inputs_of(network: Network, id: Int) -> dict[int, int]:
    """Each live value's input, with the violations of general constraints counted in full."""
    cluster = network.cluster(id)
    inputs, present = network.gather_inputs(cluster), 0
    for index in range(cluster.nodes.size):
        node = node_at(cython.address(cluster.nodes), index)
        present += node.weight * cython.cast(Gate, node.violation).value
    x = domain_of(cluster)
    return {v: inputs[position_from(x, v)] - present for v in network.live_values(id).values()}


def learned_weight(network: Network, x: Int, a: Int, y: Int, b: Int) -> int:
    """What learning has added to the weight between `x = a` and `y = b`."""
    own, other = network.cluster(x), network.cluster(y)
    return -learned_extra(
        own, position_from(network.at(x), a), other, position_from(network.at(y), b)
    )


def node_weights(network: Network) -> list[int]:
    return [node_at(cython.address(network.nodes), n).weight for n in range(network.nodes.size)]
