"""`guided`: LAZY with the additions that measure well."""

import cython
from cython.cimports.clpgenet.checkers.genet.alldifferent import AllDifferentNode
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of, node_at
from cython.cimports.clpgenet.checkers.genet.connections import halve_learned
from cython.cimports.clpgenet.checkers.genet.convergence import Genet
from cython.cimports.clpgenet.kernel.gates import Gate
from cython.cimports.clpgenet.kernel.layout import (
    INFINITY,
    Flag,
    Int,
    Ints,
    Vector,
    Word,
    as_item,
    as_pointer,
    contains,
    gap_between,
    next_live,
    position_from,
    value_at,
)

import os

# Under general constraints, a domain with more values than this is jumped through, not scanned.
WIDE = 128
_WIDE = cython.declare(Int, WIDE)
_MOST_JUMPS = cython.declare(Int, 16)
_MOST_PARTNERS = cython.declare(Int, int(os.environ.get("PARTNERS", 200)))
DECAY = cython.declare(Int, int(os.environ.get("DECAY", 1000000000)))


@cython.cclass
class Guided(Genet):
    groups: Vector  # of arrays: a count, then the ids of variables that may swap values
    best_input: Int
    best_choice: Int
    best_ties: Int
    next_decay: Int

    def __init__(self, seed: int) -> None:
        Genet.__init__(self, seed, True, False)
        self.adopt(cython.address(self.groups.items))
        self.next_decay = DECAY

    def add_swap_group(self, ids: list[int]) -> None:
        self.extend(cython.address(self.groups), as_item(self.copy([len(ids), *ids])))
        for id in ids:
            self.store(cython.address(self.cluster(id).group), self.groups.size)

    def wander(self) -> None:
        """Leave the present solution, by giving a few variables random values."""
        for _ in range(min(self.all.size, 1 + self.below(4))):
            cluster = self.cluster(self.below(self.all.size))
            self.assign(cluster, self.random_value(domain_of(cluster)))

    @cython.cfunc
    @cython.nogil
    def move_to_best(self, cluster: Cluster) -> Flag:
        if cluster.group > 0 and self._swap(cluster):
            return False
        return Genet.move_to_best(self, cluster)

    @cython.cfunc
    @cython.nogil
    def best_value(self, cluster: Cluster) -> Int:
        x = domain_of(cluster)
        if x.bits != cython.NULL and (x.size <= _WIDE or cluster.nodes.size == 0):
            return Genet.best_value(self, cluster)
        self.best_input, self.best_ties = -INFINITY, 0
        self._try_value(cluster, x.low)
        self._try_value(cluster, x.high)
        self._try_value(cluster, self.random_value(x))
        self._try_value(cluster, cluster.value - 1)
        self._try_value(cluster, cluster.value + 1)
        count, jumps = cluster.nodes.size, 0
        start = self.below(max(count, 1))
        for index in range(count):
            node = node_at(cython.address(cluster.nodes), (start + index) % count)
            if node.violated and jumps < _MOST_JUMPS:
                self._try_jump(cluster, cython.cast(Gate, node.violation), 1)
                self._try_jump(cluster, cython.cast(Gate, node.violation), -1)
                jumps += 1
        stays: Flag = contains(x, cluster.value)
        if stays and self.input_of(cluster, cluster.value) >= self.best_input:
            return cluster.value
        return self.best_choice

    @cython.cfunc
    @cython.nogil
    def _consider(self, choice: Int, input: Int) -> cython.void:
        if input > self.best_input:
            self.best_input, self.best_ties = input, 0
        if input == self.best_input:
            self.best_ties += 1
            if self.below(self.best_ties) == 0:
                self.best_choice = choice

    @cython.cfunc
    @cython.nogil
    def _try_value(self, cluster: Cluster, value: Int) -> cython.void:
        x = domain_of(cluster)
        value = min(max(value, x.low), x.high)
        if x.bits != cython.NULL:
            value = value_at(x, next_live(x, position_from(x, value)))
        self._consider(value, self.input_of(cluster, value))

    @cython.cfunc
    @cython.nogil
    def _try_jump(self, cluster: Cluster, violation: Gate, direction: Int) -> cython.void:
        """Follow the violation's slope to where it would reach zero: the constraint's breakpoint."""
        x, value, before = domain_of(cluster), cluster.value, violation.value
        if not x.low <= value + direction <= x.high:
            return
        self.gates.assign(cython.cast(Gate, cluster.leaf), value + direction)
        slope = before - violation.value
        self.gates.assign(cython.cast(Gate, cluster.leaf), value)
        if slope > 0:
            room = gap_between(value, x.high) if direction > 0 else gap_between(x.low, value)
            steps: Int = min(room, cython.cast(Word, (before + slope - 1) // slope))
            self._try_value(cluster, value + direction * steps)
            if slope > 1:
                self._try_value(cluster, value + direction * (steps - 1))

    @cython.cfunc
    @cython.nogil
    def _swap(self, cluster: Cluster) -> Flag:
        """Exchange values with the best partner in the group, if that is an improvement."""
        group = cython.cast(Ints, as_pointer(self.groups.items[cluster.group - 1]))
        x, own, moves = domain_of(cluster), cluster.value, self.moves
        if not contains(x, own):
            return False
        inputs = self.gather_inputs(cluster)
        self.best_input, self.best_ties = 1, 0
        start, tried = self.below(group[0]), min(group[0], _MOST_PARTNERS)
        position = x.first
        while position < x.count:
            value = value_at(x, position)
            gain = inputs[position] - inputs[position_from(x, own)]
            position = next_live(x, position + 1)
            self.work += tried
            for index in range(start, start + tried if value != own else 0):
                partner = self.cluster(group[1 + (index if index < group[0] else index - group[0])])
                if partner.value == value and contains(domain_of(partner), own):
                    if cluster.value != value:
                        self.assign(cluster, value)
                    change = self.input_of(partner, own) - self.input_of(partner, value)
                    self._consider(partner.domain.id, gain + change)
        if self.best_ties == 0:
            self.assign(cluster, own)
            self.moves = moves
            return False
        partner = self.cluster(self.best_choice)
        self.assign(cluster, partner.value)
        self.assign(partner, own)
        self.moves = moves + 2
        return True

    @cython.cfunc
    @cython.nogil
    def learn(self) -> cython.void:
        Genet.learn(self)
        if self.cycles >= self.next_decay:
            self.next_decay = self.cycles + DECAY
            self._decay()

    @cython.cfunc
    @cython.nogil
    def _decay(self) -> cython.void:
        for id in range(self.all.size):
            self.work += halve_learned(self.cluster(id))
        for index in range(self.nodes.size):
            node = node_at(cython.address(self.nodes), index)
            self.reweigh(node, (node.weight + 1) >> 1)
        for index in range(self.alldifferents.size):
            distinct = as_pointer(self.alldifferents.items[index])
            for slot in range(cython.cast(AllDifferentNode, distinct).width):
                weight = cython.cast(AllDifferentNode, distinct).weights[slot]
                cython.cast(AllDifferentNode, distinct).reweigh(slot, (weight + 1) >> 1)
