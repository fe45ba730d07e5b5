"""Moves in a domain too wide to scan: only a few likely values are priced."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.guided.reservoir import Reservoir, ReservoirPointer, offer
from cython.cimports.clpgenet.kernel.domains import contains, next_live, position_from, value_at
from cython.cimports.clpgenet.kernel.gates import Wire
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Word, gap_between

_MOST_JUMPS = cython.declare(Int, 16)


def best_jump(network: Network, cluster: Cluster) -> Int:
    """The best of the values tried, or the present one if that is as good."""
    x, reservoir = domain_of(cluster), Reservoir(cython.address(network.random), -INFINITY, 0, 0)
    best = cython.address(reservoir)
    _try_value(network, cluster, x.low, best)
    _try_value(network, cluster, x.high, best)
    _try_value(network, cluster, network.random_value(x), best)
    _try_value(network, cluster, cluster.value - 1, best)
    _try_value(network, cluster, cluster.value + 1, best)
    count, jumps = cluster.nodes.size, 0
    start = network.random_below(max(count, 1))
    for index in range(count):
        node = cluster.nodes.items[(start + index) % count]
        if node.violated and jumps < _MOST_JUMPS:
            _try_jump(network, cluster, node.violation, 1, best)
            _try_jump(network, cluster, node.violation, -1, best)
            jumps += 1
    may_stay: Flag = contains(x, cluster.value)
    if may_stay and network.input_of(cluster, cluster.value) >= best.score:
        return cluster.value
    return best.choice


@cython.cfunc
@cython.nogil
def _try_value(
    network: Network, cluster: Cluster, value: Int, best: ReservoirPointer
) -> cython.void:
    x = domain_of(cluster)
    value = min(max(value, x.low), x.high)
    if x.bits != cython.NULL:
        value = value_at(x, next_live(x, position_from(x, value)))
    offer(best, value, network.input_of(cluster, value))


@cython.cfunc
@cython.nogil
def _try_jump(
    network: Network, cluster: Cluster, violation: Wire, direction: Int, best: ReservoirPointer
) -> cython.void:
    """Follow the violation's slope to where it reaches zero: the constraint's breakpoint."""
    x, value, before = domain_of(cluster), cluster.value, violation.value
    if not x.low <= value + direction <= x.high:
        return
    network.gates.assign(cluster.leaf, value + direction)
    slope = before - violation.value
    network.gates.assign(cluster.leaf, value)
    if slope > 0:
        room = gap_between(value, x.high) if direction > 0 else gap_between(x.low, value)
        wanted: Word = (before + slope - 1) // slope
        steps: Int = min(room, wanted)
        _try_value(network, cluster, value + direction * steps, best)
        if slope > 1:
            _try_value(network, cluster, value + direction * (steps - 1), best)
