"""The network's variables, and which of them are active: those that may be in conflict."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Cluster,
    append_active_bits,
    append_cluster,
    domain_of,
    new_cluster,
)
from cython.cimports.clpgenet.kernel.arrays import reserve_smalls
from cython.cimports.clpgenet.kernel.bit_words import bit, bits_from, lowest_bit
from cython.cimports.clpgenet.kernel.domains import Domains
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small, Smalls, Word
from cython.cimports.libc.stdlib import calloc, free

from clpgenet.model.intset import IntSet


@cython.no_gc  # the arena must outlive `__dealloc__`
@cython.cclass
class Clusters:
    def __init__(self, domains: Domains, /) -> None:
        self.domains, self.arena, self.work = domains, domains.arena, domains.work

    def __dealloc__(self) -> None:
        self.cut_back(0)
        free(self.all.items)
        free(self.positions.items)
        free(self.active.items)

    def add(self, universe: IntSet, enumerated: Flag) -> Cluster:
        """The caller switches a node on."""
        reserve_smalls(self.positions, self.all.size + 1)
        if self.active.size <= self.all.size >> 6:
            append_active_bits(self.active, 0)
        cluster = new_cluster(self.arena)
        self.domains.add(domain_of(cluster), universe, enumerated)
        cluster.posted_size = cluster.domain.size
        append_cluster(self.all, cluster)
        return cluster

    def store_inputs(self, cluster: Cluster) -> cython.int:
        """From now on. They are not in the arena, as they stay for as long as the cluster does."""
        if cluster.inputs == cython.NULL:
            cluster.inputs = cython.cast(Smalls, calloc(cluster.domain.count, cython.sizeof(Small)))
            if cluster.inputs == cython.NULL:
                raise MemoryError
            self.stored_inputs += cluster.domain.count

    def cut_back(self, count: Int) -> cython.void:
        while self.all.size > count:
            self.all.size -= 1
            cluster = self.all.items[self.all.size]
            self.deactivate(cluster.domain.id)
            if cluster.inputs != cython.NULL:
                self.stored_inputs -= cluster.domain.count
            for position in range(cluster.domain.count if cluster.learned != cython.NULL else 0):
                free(cluster.learned[position].items)
            free(cluster.learned)
            free(cluster.inputs)
            free(cluster.arcs.items)
            free(cluster.memberships.items)
            free(cluster.nodes.items)

    def activate(self, id: Int) -> cython.void:
        if self.active.items[id >> 6] & bit(id) == 0:
            self.active.items[id >> 6] |= bit(id)
            self.active_count += 1

    def deactivate(self, id: Int) -> cython.void:
        if self.active.items[id >> 6] & bit(id):
            self.active.items[id >> 6] ^= bit(id)
            self.active_count -= 1

    def next_active(self, id: Int) -> Cluster:
        """The first active cluster from `id` on, or NULL."""
        if id >= self.all.size or self.active_count == 0:
            return cython.NULL
        index = id >> 6
        word: Word = self.active.items[index] & bits_from(id)
        while word == 0:
            index += 1
            if index == self.active.size:
                return cython.NULL
            word = self.active.items[index]
        self.work.done += index - (id >> 6)
        return self.all.items[(index << 6) + lowest_bit(word)]
