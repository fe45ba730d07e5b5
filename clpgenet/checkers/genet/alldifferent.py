"""`alldifferent` in the network: a count and a weight for each value, and nothing for each pair."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of
from cython.cimports.clpgenet.kernel.layout import Int, Ints
from cython.cimports.clpgenet.kernel.trail import Trail


class AllDifferentNode:
    """A member with value v takes the slot `v + shift`. A constant is a member with the id -1."""

    def __init__(self, trail: Trail, members: list[int], shifts: list[int], width: Int) -> None:
        self.width, self.arity = width, len(members)
        self.members, self.shifts = trail.copy(members), trail.copy(shifts)
        self.counts = cython.cast(Ints, trail.allocate(width, cython.sizeof(Int)))
        self.weights = cython.cast(Ints, trail.allocate(width, cython.sizeof(Int)))
        self.penalties = cython.cast(Ints, trail.allocate(width, cython.sizeof(Int)))
        # The exclusive or of `id + 1` over a slot's members, which names a sole one.
        self.holders = cython.cast(Ints, trail.allocate(width, cython.sizeof(Int)))
        # `id + 2` of a member that has no other value left; trailed.
        self.pinned_by = cython.cast(Ints, trail.allocate(width, cython.sizeof(Int)))
        self.crowded = cython.cast(Ints, trail.allocate(width, cython.sizeof(Int)))
        self.listed = cython.cast(Ints, trail.allocate(width, cython.sizeof(Int)))
        self.crowded_count = 0
        for slot in range(width):
            self.weights[slot] = 1

    def weight(self, slot: Int) -> int:
        return self.weights[slot]

    def enter(self, id: Int, slot: Int) -> Int:
        """Returns the variable that had the slot to itself until now, or -1."""
        disturbed = self.holders[slot] - 1 if self.counts[slot] == 1 else -1
        self.counts[slot] += 1
        self.penalties[slot] += self.weights[slot]
        self.holders[slot] ^= id + 1
        if self.counts[slot] > 1 and not self.listed[slot]:
            self.listed[slot] = True
            self.crowded[self.crowded_count] = slot
            self.crowded_count += 1
        return disturbed

    def leave(self, id: Int, slot: Int) -> cython.void:
        self.counts[slot] -= 1
        self.penalties[slot] -= self.weights[slot]
        self.holders[slot] ^= id + 1

    def add_inputs(self, cluster: Cluster, shift: Int, inputs: Ints) -> cython.void:
        x = domain_of(cluster)
        if x.values == cython.NULL:
            penalties = self.penalties + (x.base + shift)
            for position in range(x.first, x.last + 1):
                inputs[position] -= penalties[position]
        else:
            for position in range(x.first, x.last + 1):
                inputs[position] -= self.penalties[x.values[position] + shift]
        inputs[cluster.position] += self.weights[cluster.value + shift]

    def input_of(self, cluster: Cluster, shift: Int, value: Int) -> Int:
        own = self.weights[value + shift] if value == cluster.value else 0
        return own - self.penalties[value + shift]

    def count_crowded(self) -> Int:
        """Bring `crowded` down to the slots that have several members now."""
        for index in range(self.crowded_count - 1, -1, -1):
            slot = self.crowded[index]
            if self.counts[slot] < 2:
                self.listed[slot] = False
                self.crowded_count -= 1
                self.crowded[index] = self.crowded[self.crowded_count]
        return self.crowded_count

    def reweigh(self, slot: Int, weight: Int) -> cython.void:
        self.weights[slot], self.penalties[slot] = weight, weight * self.counts[slot]

    def learn(self) -> cython.void:
        for index in range(self.count_crowded()):
            self.reweigh(self.crowded[index], self.weights[self.crowded[index]] + 1)

    def halve(self) -> cython.void:
        for slot in range(self.width):
            self.reweigh(slot, (self.weights[slot] + 1) >> 1)
