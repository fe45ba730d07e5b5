"""Moves in a domain too wide to scan: only a few likely values are priced."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.guided.reservoir import Reservoir, ReservoirPointer, offer
from cython.cimports.clpgenet.gates.base import Wire, arity_of, escape_from, is_blameless_in
from cython.cimports.clpgenet.kernel.domains import contains, next_live, position_from, value_at
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Word, gap_between

_MOST_JUMPS = cython.declare(Int, 16)


def best_jump(network: Network, cluster: Cluster) -> Int:
    """The best of the values tried, or the present one if that is as good."""
    x, reservoir = domain_of(cluster), Reservoir(cython.address(network.random), -INFINITY, 0, 0)
    may_stay: Flag = contains(x, cluster.value)
    if may_stay and _is_bystander(network, cluster):
        return cluster.value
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
    overlaps: Flag = jumps > 0 and _try_escapes(network, cluster, cluster.leaf, best)
    if may_stay and network.input_of(cluster, cluster.value) >= best.score:
        return cluster.value
    if overlaps and (best.choice == cluster.value - 1 or best.choice == cluster.value + 1):
        _gallop(network, cluster, best.choice - cluster.value, best)
    return best.choice


@cython.cfunc
@cython.nogil
def _is_bystander(network: Network, cluster: Cluster) -> Flag:
    """One overload puts all of a resource's tasks in conflict, though few of them can mend it."""
    unexplained: Int = 0
    for index in range(cluster.nodes.size):
        unexplained += cluster.nodes.items[index].violated
    if unexplained == 0:
        return False
    for index in range(cluster.leaf.readers.size):
        reader = cluster.leaf.readers.items[index]
        if reader.output.weight > 0 and reader.output.value > 0:
            if not is_blameless_in(reader):
                return False
            unexplained -= 1
    return unexplained == 0 and network.input_of(cluster, cluster.value) == 0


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
def _try_escapes(network: Network, cluster: Cluster, wire: Wire, best: ReservoirPointer) -> Flag:
    """Inside a long overlap there is no slope, so ask the gates that read the variable, or a term
    such as `x + 5`, where it ends. Returns whether any knew."""
    x, value = domain_of(cluster), cluster.value
    answered: Flag = False
    if not x.low <= value <= x.high:
        return False
    for index in range(wire.readers.size):
        reader = wire.readers.items[index]
        if wire == cluster.leaf and arity_of(reader.output) == 1:
            answered |= _try_escapes(network, cluster, reader.output, best)
        if reader.output.value <= 0:
            continue
        for direction in range(-1, 2, 2):
            room = gap_between(value, x.high) if direction > 0 else gap_between(x.low, value)
            wanted: Word = escape_from(reader, direction)
            answered |= wanted > 0
            if 0 < wanted <= room:
                _try_value(network, cluster, value + direction * cython.cast(Int, wanted), best)
    return answered


@cython.cfunc
@cython.nogil
def _gallop(
    network: Network, cluster: Cluster, direction: Int, best: ReservoirPointer
) -> cython.void:
    """Go on in ever longer strides, and then ever shorter ones, for as long as it gets better.
    An overlap that can only be lessened would otherwise shrink by 1 in a sweep."""
    x = domain_of(cluster)
    stride: Int = 1
    growing: Flag = True
    while stride > 0:
        value, score = best.choice, best.score
        room = gap_between(value, x.high) if direction > 0 else gap_between(x.low, value)
        if cython.cast(Word, stride) <= room:
            _try_value(network, cluster, value + direction * stride, best)
        if best.score == score:
            best.choice, growing = value, False
        stride = 2 * stride if growing and stride < INFINITY // 2 else stride // 2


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
