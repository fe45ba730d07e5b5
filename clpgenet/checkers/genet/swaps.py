"""Moves that exchange two variables' values, and so leave every count over their group as it is."""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferentNode
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of, node_at
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.genet.swaps import Tally, TallyRecord
from cython.cimports.clpgenet.kernel.layout import (
    Flag,
    Int,
    Ints,
    Word,
    as_item,
    as_pointer,
    bit,
    contains,
    lowest_bit,
    next_live,
    value_at,
)
from cython.cimports.libc.stdlib import free

_MOST_PARTNERS = cython.declare(Int, 100)
# Heavy enough that lone moves put the counts right before they look at anything else.
_BALANCE_WEIGHT = cython.declare(Int, 1 << 10)
# Pricing by moving is slow, so it tries a quarter of the group, within these bounds.
_FEWEST_BY_MOVING = cython.declare(Int, 32)
_MOST_BY_MOVING = cython.declare(Int, 256)


@cython.cfunc
@cython.nogil
@cython.inline
def _tally(cluster: Cluster, index: Int) -> Tally:
    return cython.cast(Tally, as_pointer(cluster.tallies.items[index]))


@cython.cfunc
@cython.nogil
@cython.inline
def _change(tally: Tally, old: Int, new: Int) -> Int:
    return cython.cast(Int, (tally.counted >> (new & 63)) & 1) - cython.cast(
        Int, (tally.counted >> (old & 63)) & 1
    )


@cython.cfunc
@cython.nogil
@cython.inline
def _tallied_gain(cluster: Cluster, value: Int) -> Int:
    gain: Int = 0
    for index in range(cluster.tallies.size):
        tally = _tally(cluster, index)
        before, after = tally.found, tally.found + _change(tally, cluster.value, value)
        was = max(tally.fewest - before, before - tally.most, 0)
        gain += tally.node.weight * (was - max(tally.fewest - after, after - tally.most, 0))
    return gain


@cython.cfunc
@cython.nogil
@cython.inline
def _is_all_tallied(cluster: Cluster) -> Flag:
    other_constraints = cluster.domain.arc_count + cluster.memberships.size
    return other_constraints == 0 and cluster.tallies.size + cluster.balances == cluster.nodes.size


@cython.cfunc
@cython.nogil
@cython.inline
def _holders(cluster: Cluster, value: Int) -> Int:
    """How many members of the variable's first `alldifferent` have this value."""
    node, shift = as_pointer(cluster.memberships.items[0]), cluster.memberships.items[1]
    return cython.cast(AllDifferentNode, node).counts[value + shift]


class Swaps:
    """A group is an array: its size, then its members' ids.

    A balance is a count over exactly the group's variables, which no swap can change.
    """

    def __init__(self, network: Network) -> None:
        self.network = network

    def __dealloc__(self) -> None:
        free(self.groups.items)

    def add_group(self, ids: list[int]) -> None:
        network = self.network
        network.extend(cython.address(self.groups), as_item(network.copy([len(ids), *ids])))
        for id in ids:
            network.store(cython.address(network.cluster(id).group), self.groups.size)

    def add_balance(self) -> None:
        """The latest node is a count over its variables' group."""
        network = self.network
        node = node_at(cython.address(network.nodes), network.nodes.size - 1)
        node.is_balance = True
        network.reweigh(node, _BALANCE_WEIGHT)
        for member in range(node.arity):
            cluster = network.cluster(node.scope[member])
            network.store(cython.address(cluster.balances), cluster.balances + 1)

    def add_tally(self, counted: list[int], fewest: Int, most: Int) -> None:
        """The latest node counts distinct variables whose values lie within 64 of each other."""
        network = self.network
        tally = cython.cast(Tally, network.allocate(1, cython.sizeof(TallyRecord)))
        tally.node = node_at(cython.address(network.nodes), network.nodes.size - 1)
        tally.fewest, tally.most = fewest, most
        for value in counted:
            tally.counted |= bit(value)
        for member in range(tally.node.arity):
            cluster = network.cluster(tally.node.scope[member])
            tally.found += tally.counted & bit(cluster.value) != 0
            network.extend(cython.address(cluster.tallies), as_item(tally))

    def recount(self, cluster: Cluster, old: Int, new: Int) -> cython.void:
        for index in range(cluster.tallies.size):
            _tally(cluster, index).found += _change(_tally(cluster, index), old, new)

    def is_balanced(self, cluster: Cluster) -> Flag:
        for index in range(cluster.nodes.size):
            node = node_at(cython.address(cluster.nodes), index)
            if node.is_balance and node.violated:
                return False
        return True

    def is_crowded(self, cluster: Cluster) -> Flag:
        return _holders(cluster, cluster.value) > 1

    def take_free_value(self, cluster: Cluster) -> Flag:
        """Move to any value that no other member has. False if its domain has none."""
        x, chosen = domain_of(cluster), cluster.value
        position = x.first
        free_values: Int = 0
        self.network.work += x.size
        while position < x.count:
            if _holders(cluster, value_at(x, position)) == 0:
                free_values += 1
                if self.network.below(free_values) == 0:
                    chosen = value_at(x, position)
            position = next_live(x, position + 1)
        if free_values > 0:
            self.network.assign(cluster, chosen)
        return free_values > 0

    def improve(self, cluster: Cluster) -> Flag:
        """Swap with the best partner, unless that is worse. Returns whether it was better."""
        group = cython.cast(Ints, as_pointer(self.groups.items[cluster.group - 1]))
        self.best_gain, self.ties = 0, 0
        start = self.network.below(group[0])
        if _is_all_tallied(cluster):
            self.price_by_tallies(cluster, group, start, min(group[0], _MOST_PARTNERS))
        else:
            tried = min(group[0], max(group[0] // 4, _FEWEST_BY_MOVING), _MOST_BY_MOVING)
            self.price_by_moving(cluster, group, start, tried)
        if self.ties > 0:
            partner, own = self.network.cluster(self.best_partner), cluster.value
            self.network.assign(cluster, partner.value)
            self.network.assign(partner, own)
        return self.ties > 0 and self.best_gain > 0

    def offer(self, partner: Cluster, gain: Int) -> cython.void:
        if gain > self.best_gain:
            self.best_gain, self.ties = gain, 0
        if gain == self.best_gain:
            self.ties += 1
            if self.network.below(self.ties) == 0:
                self.best_partner = partner.domain.id

    def price_by_tallies(
        self, cluster: Cluster, group: Ints, start: Int, tried: Int
    ) -> cython.void:
        """Partners are taken value by value, to price this variable's side once for each."""
        own, seen = cluster.value, cython.cast(Word, 0)
        heads = cython.declare(Int[64])
        following = cython.declare(Int[100])
        for step in range(tried):
            partner = self.network.cluster(_member(group, start + step))
            slot = partner.value & 63
            following[step] = heads[slot] if seen & bit(slot) else -1
            heads[slot], seen = step, seen | bit(slot)
        seen &= ~bit(own)
        self.network.work += tried * (4 + 3 * cluster.tallies.size)
        while seen != 0:
            step = heads[lowest_bit(seen)]
            seen &= seen - 1
            value = self.network.cluster(_member(group, start + step)).value
            if not contains(domain_of(cluster), value):
                continue
            gain = _tallied_gain(cluster, value)
            self.recount(cluster, own, value)
            while step >= 0:
                partner = self.network.cluster(_member(group, start + step))
                step = following[step]
                if partner.value != value or not contains(domain_of(partner), own):
                    continue
                if _is_all_tallied(partner):
                    self.offer(partner, gain + _tallied_gain(partner, own))
            self.recount(cluster, value, own)

    def price_by_moving(self, cluster: Cluster, group: Ints, start: Int, tried: Int) -> cython.void:
        """For any constraints: make half of the swap, and price the other half."""
        own, moves = cluster.value, self.network.moves
        gain: Int = 0
        for step in range(tried):
            partner = self.network.cluster(_member(group, start + step))
            value = partner.value
            if value == own or partner == cluster:
                continue
            if contains(domain_of(cluster), value) and contains(domain_of(partner), own):
                gain += self.network.gain(cluster, value)
                self.network.assign(cluster, value)
                self.offer(partner, gain + self.network.gain(partner, own))
        self.network.assign(cluster, own)
        self.network.moves = moves


@cython.cfunc
@cython.nogil
@cython.inline
def _member(group: Ints, index: Int) -> Int:
    return group[1 + (index if index < group[0] else index - group[0])]
