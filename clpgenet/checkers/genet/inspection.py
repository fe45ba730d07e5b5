"""Reads a network from Python, for statistics, plots and tests. Nothing here changes its state."""

from cython.cimports.clpgenet.checkers.genet.clusters import domain_of
from cython.cimports.clpgenet.checkers.genet.convergence import Engine
from cython.cimports.clpgenet.checkers.genet.weights import learned_extra
from cython.cimports.clpgenet.kernel.domains import is_live, position_from, value_at
from cython.cimports.clpgenet.kernel.types import Int


def violations(engine: Engine, /) -> int:
    """How many constraints the assignment violates."""
    network = engine.network
    total: Int = 0
    for index in range(network.connections.violated.size):
        total += network.connections.is_violated(network.connections.violated.items[index])
    for index in range(network.nodes.violated.size):
        total += network.nodes.violated.items[index].violated
    for index in range(network.alldifferents.all.size):
        node = network.alldifferents.all.items[index]
        for entry in range(node.crowded_count):
            total += max(node.slots[node.crowded[entry]].count - 1, 0)
    return total


def removed(engine: Engine, /) -> int:
    clusters = engine.network.clusters.all
    return sum([max(x.posted_size - x.domain.size, 0) for x in clusters.items[: clusters.size]])


def live_count(engine: Engine, /) -> int:
    clusters = engine.network.clusters.all
    return sum([x.domain.size for x in clusters.items[: clusters.size]])


def inputs_of(engine: Engine, id: Int, /) -> dict[int, int]:
    """Each live value's input, with the violations of general constraints counted in full."""
    cluster = engine.network.cluster(id)
    x, inputs = domain_of(cluster), engine.network.gather_inputs(cluster)
    present: Int = 0
    for node in cluster.nodes.items[: cluster.nodes.size]:
        present += node.weight * node.violation.value
    return {value_at(x, p): inputs[p] - present for p in range(x.count) if is_live(x, p)}


def learned_weight(engine: Engine, x: Int, a: Int, y: Int, b: Int, /) -> int:
    """What learning has added to the weight between `x = a` and `y = b`."""
    own, other = engine.network.cluster(x), engine.network.cluster(y)
    position = position_from(domain_of(own), a)
    return -learned_extra(own, position, other, position_from(domain_of(other), b))


def node_count(engine: Engine, /) -> int:
    return engine.network.nodes.all.size


def node_weights(engine: Engine, /) -> list[int]:
    nodes = engine.network.nodes.all
    return [node.weight for node in nodes.items[: nodes.size]]


def slot_weight(engine: Engine, alldifferent: Int, slot: Int, /) -> int:
    return engine.network.alldifferents.all.items[alldifferent].slots[slot].weight
