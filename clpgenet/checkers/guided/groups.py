"""Which variables may swap values, and the counts over them.

A group is a set of variables that swap among themselves. A balance is a count over exactly a
group's variables, which no swap can change. A tally is any other count that is quick to price.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster
from cython.cimports.clpgenet.checkers.genet.network import MoveListener, Network
from cython.cimports.clpgenet.checkers.genet.nodes import reweigh
from cython.cimports.clpgenet.checkers.guided.groups import (
    Swapper,
    append_swapper,
    append_tally,
    counts,
    new_group,
    new_swapper,
    new_tally,
    recount,
    swapper_of,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.bit_words import bit
from cython.cimports.clpgenet.kernel.types import Int
from cython.cimports.libc.stdlib import free

# Heavy enough that lone moves put the counts right before they look at anything else.
_BALANCE_WEIGHT = cython.declare(Int, 1 << 10)


@cython.no_gc  # the arena must outlive `__dealloc__`
@cython.cclass
class Groups(MoveListener):
    """What is added lasts until the network rolls back past it."""

    def __init__(self) -> None:
        self.arena = Arena()

    def __dealloc__(self) -> None:
        for id in range(self.swappers.size):
            free(self.swappers.items[id].tallies.items)
        free(self.swappers.items)
        free(self.balance_flags.items)

    def enrol(self, cluster: Cluster) -> Swapper:
        while self.swappers.size <= cluster.domain.id:
            swapper = new_swapper(self.arena)
            append_swapper(self.swappers, swapper)
        swapper = self.swappers.items[cluster.domain.id]
        swapper.cluster = cluster
        return swapper

    def add_group(self, network: Network, ids: list[int], /) -> None:
        size: Int = len(ids)
        group = new_group(network.arena, size)
        for member in range(size):
            swapper = group[member] = self.enrol(network.cluster(ids[member]))
            network.trail.store(cython.address(swapper.group_size), size)
            swapper.group = group

    def add_balance(self, network: Network, /) -> None:
        """The latest node is a count over its variables' group."""
        node = network.nodes.all.items[network.nodes.all.size - 1]
        network.trail.remember_size(cython.address(self.balance_flags.size))
        while self.balance_flags.size < node.id:
            append_small(self.balance_flags, False)
        append_small(self.balance_flags, True)
        reweigh(node, _BALANCE_WEIGHT)
        for member in range(node.arity):
            swapper = self.enrol(node.scope[member])
            network.trail.store(cython.address(swapper.balances), swapper.balances + 1)

    def add_tally(self, network: Network, counted: list[int], fewest: Int, most: Int, /) -> None:
        """The latest node counts distinct variables whose values lie within 64 of each other."""
        network.listener = self
        tally = new_tally(network.arena)
        tally.node = network.nodes.all.items[network.nodes.all.size - 1]
        tally.fewest, tally.most = fewest, most
        for value in counted:
            tally.counted |= bit(value)
        for member in range(tally.node.arity):
            swapper = self.enrol(tally.node.scope[member])
            tally.found += counts(tally, swapper.cluster.value)
            network.trail.remember_size(cython.address(swapper.tallies.size))
            append_tally(swapper.tallies, tally)

    def before_move(self, cluster: Cluster, value: Int) -> cython.void:
        recount(swapper_of(self, cluster), cluster.value, value)
