"""Moves that exchange two variables' values, and so leave every count over their group as it is."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of, slot_of
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.guided.groups import (
    Groups,
    Swapper,
    counts,
    is_balance,
    recount,
)
from cython.cimports.clpgenet.checkers.guided.reservoir import Reservoir, ReservoirPointer, offer
from cython.cimports.clpgenet.kernel.bit_words import bit, lowest_bit
from cython.cimports.clpgenet.kernel.domains import contains, next_live, value_at
from cython.cimports.clpgenet.kernel.types import Flag, Int, Word

_MOST_PARTNERS = cython.declare(Int, 100)
# Pricing by moving is slow, so it tries a quarter of the group, within these bounds.
_FEWEST_BY_MOVING = cython.declare(Int, 32)
_MOST_BY_MOVING = cython.declare(Int, 256)


def is_balanced(groups: Groups, cluster: Cluster) -> Flag:
    for index in range(cluster.nodes.size):
        node = cluster.nodes.items[index]
        if node.violated and is_balance(groups, node):
            return False
    return True


def is_crowded(cluster: Cluster) -> Flag:
    """Whether another member of the variable's first `alldifferent` has its value."""
    return slot_of(cluster.memberships.items[0], cluster.value).count > 1


def take_free_value(network: Network, cluster: Cluster) -> Flag:
    """Move to any value that no member of that `alldifferent` has. False if there is none."""
    x, chosen = domain_of(cluster), Reservoir(cython.address(network.random), 0, 0, 0)
    position = x.first
    network.work.done += x.size
    while position < x.count:
        value = value_at(x, position)
        if slot_of(cluster.memberships.items[0], value).count == 0:
            offer(cython.address(chosen), value, 0)
        position = next_live(x, position + 1)
    if chosen.ties > 0:
        network.assign(cluster, chosen.choice)
    return chosen.ties > 0


def swap_with_best(network: Network, swapper: Swapper) -> Flag:
    """Swap with the best partner, unless that is worse. Returns whether it was better."""
    best = Reservoir(cython.address(network.random), 0, 0, 0)
    start = network.random_below(swapper.group_size)
    if _is_all_tallied(swapper):
        _price_by_tallies(network, swapper, start, cython.address(best))
    else:
        _price_by_moving(network, swapper, start, cython.address(best))
    if best.ties > 0:
        partner, own = network.cluster(best.choice), swapper.cluster.value
        network.assign(swapper.cluster, partner.value)
        network.assign(partner, own)
    return best.score > 0


@cython.cfunc
@cython.nogil
def _price_by_tallies(
    network: Network, swapper: Swapper, start: Int, best: ReservoirPointer
) -> cython.void:
    """Partners are taken value by value, to price this variable's side once for each."""
    own, tried = swapper.cluster.value, min(swapper.group_size, _MOST_PARTNERS)
    seen: Word = 0
    heads = cython.declare(Int[64])
    following = cython.declare(Int[100])
    for step in range(tried):
        slot = _partner(swapper, start + step).cluster.value & 63
        following[step] = heads[slot] if seen & bit(slot) else -1
        heads[slot], seen = step, seen | bit(slot)
    seen &= ~bit(own)
    network.work.done += tried * (4 + 3 * swapper.tallies.size)
    while seen != 0:
        step = heads[lowest_bit(seen)]
        seen &= seen - 1
        value = _partner(swapper, start + step).cluster.value
        if not contains(domain_of(swapper.cluster), value):
            continue
        gain = _tallied_gain(swapper, own, value)
        recount(swapper, own, value)
        while step >= 0:
            partner = _partner(swapper, start + step)
            step = following[step]
            if partner.cluster.value != value or not contains(domain_of(partner.cluster), own):
                continue
            if _is_all_tallied(partner):
                offer(best, partner.cluster.domain.id, gain + _tallied_gain(partner, value, own))
        recount(swapper, value, own)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _price_by_moving(
    network: Network, swapper: Swapper, start: Int, best: ReservoirPointer
) -> cython.int:
    """For any constraints: make half of the swap, and price the other half."""
    cluster, size = swapper.cluster, swapper.group_size
    own, moves = cluster.value, network.moves
    gain: Int = 0
    for step in range(min(size, max(size // 4, _FEWEST_BY_MOVING), _MOST_BY_MOVING)):
        partner = _partner(swapper, start + step).cluster
        value = partner.value
        if value == own or partner == cluster:
            continue
        if contains(domain_of(cluster), value) and contains(domain_of(partner), own):
            gain += _gain(network, cluster, value)
            network.assign(cluster, value)
            offer(best, partner.domain.id, gain + _gain(network, partner, own))
    network.assign(cluster, own)
    network.moves = moves


@cython.cfunc
@cython.nogil
def _gain(network: Network, cluster: Cluster, value: Int) -> Int:
    """By how much moving to this value would lower the weighted violations."""
    return network.input_of(cluster, value) - network.input_of(cluster, cluster.value)


@cython.cfunc
@cython.nogil
@cython.inline
def _tallied_gain(swapper: Swapper, old: Int, new: Int) -> Int:
    gain: Int = 0
    for index in range(swapper.tallies.size):
        tally = swapper.tallies.items[index]
        before, after = tally.found, tally.found + counts(tally, new) - counts(tally, old)
        was = max(tally.fewest - before, before - tally.most, 0)
        gain += tally.node.weight * (was - max(tally.fewest - after, after - tally.most, 0))
    return gain


@cython.cfunc
@cython.nogil
@cython.inline
def _is_all_tallied(swapper: Swapper) -> Flag:
    cluster = swapper.cluster
    other_constraints = cluster.arcs.size + cluster.memberships.size
    return other_constraints == 0 and swapper.tallies.size + swapper.balances == cluster.nodes.size


@cython.cfunc
@cython.nogil
@cython.inline
def _partner(swapper: Swapper, index: Int) -> Swapper:
    return swapper.group[index if index < swapper.group_size else index - swapper.group_size]
