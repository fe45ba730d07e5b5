"""An assignment that is kept aside while the network moves on."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import domain_of
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.kernel.arrays import append_int
from cython.cimports.clpgenet.kernel.domains import position_from, value_at
from cython.cimports.clpgenet.kernel.types import Int
from cython.cimports.libc.stdlib import free


class Snapshot:
    """Of the variables that the network has at its making, which must outlast it.

    Its values need not be live: a bound on the objective removes those of the latest solution.
    """

    def __init__(self, network: Network, /) -> None:
        self.network = network
        for id in range(network.clusters.all.size):
            append_int(self.values, network.cluster(id).value)

    def __dealloc__(self) -> None:
        free(self.values.items)

    def take(self) -> cython.void:
        self.network.work.done += self.values.size
        for id in range(self.values.size):
            self.values.items[id] = self.network.cluster(id).value

    def set(self, id: Int, value: Int, /) -> None:
        """Unless the variable has no node for that value."""
        x = domain_of(self.network.cluster(id))
        if x.bits == cython.NULL or value_at(x, min(position_from(x, value), x.count - 1)) == value:
            self.values.items[id] = value

    def restore(self) -> cython.int:
        moves = self.network.moves
        self.network.work.done += self.values.size
        for id in range(self.values.size):
            if self.network.cluster(id).value != self.values.items[id]:
                self.network.assign(self.network.cluster(id), self.values.items[id])
        self.network.moves = moves
