"""The inhibitory connections of binary constraints, and the inputs that they cause."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Arc,
    Cluster,
    Clusters,
    LinksPointer,
    append_arc,
    domain_of,
)
from cython.cimports.clpgenet.checkers.genet.connections import (
    Pair,
    PairRecord,
    Replacement,
    append_pair,
    append_replacement,
)
from cython.cimports.clpgenet.checkers.genet.weights import forget
from cython.cimports.clpgenet.kernel.arrays import append_small, reserve_smalls
from cython.cimports.clpgenet.kernel.bit_words import bits_through, lowest_bit
from cython.cimports.clpgenet.kernel.domains import BOUND, HOLE, Var, position_from, value_at
from cython.cimports.clpgenet.kernel.intmap import IntMap
from cython.cimports.clpgenet.kernel.relation import RulePointer, allows, is_matrix
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small, Word
from cython.cimports.libc.stdlib import free


@cython.no_gc
@cython.cclass
class Connections:
    """All the constraints on two variables are one rule, which gives way to a stricter one."""

    def __init__(self, clusters: Clusters, /) -> None:
        self.clusters, self.trail, self.work = clusters, clusters.domains.trail, clusters.work
        self.pair_numbers = IntMap(16)

    def __dealloc__(self) -> None:
        free(self.pairs.items)
        free(self.replacements.items)
        free(self.violated.items)
        free(self.conflicts.items)

    def find_pair(self, x: Cluster, y: Cluster) -> Int:
        """Its number, or -1. The map counts from 1, since it has 0 for a missing key."""
        return self.pair_numbers.get(_key(x, y)) - 1

    def rule_between(self, x: Cluster, y: Cluster) -> RulePointer:
        """As x sees it, or NULL."""
        number = self.find_pair(x, y)
        if number < 0:
            return cython.NULL
        pair = self.pairs.items + number
        return _rule_of(pair) if pair.x == x else _rule_of(pair).reverse

    def connect(self, x: Cluster, y: Cluster, rule: RulePointer) -> cython.int:
        number = self.find_pair(x, y)
        if number < 0:
            number = self.new_pair(x, y)
            append_replacement(self.replacements, Replacement(number, cython.NULL))
        else:
            pair = self.pairs.items + number
            rule = rule if pair.x == x else rule.reverse
            append_replacement(self.replacements, Replacement(number, _rule_of(pair)))
            self.detach(number, rule)
        self.attach(number, rule)
        self.clusters.domains.announce(domain_of(self.pairs.items[number].x), HOLE | BOUND)
        self.clusters.domains.announce(domain_of(self.pairs.items[number].y), HOLE | BOUND)

    def new_pair(self, x: Cluster, y: Cluster) -> cython.int:
        number = self.pairs.size
        self.clusters.store_inputs(x)
        self.clusters.store_inputs(y)
        self.pair_numbers.reserve(number + 1)
        reserve_smalls(self.conflicts, max(x.arcs.size, y.arcs.size) + 1)
        append_pair(self.pairs, PairRecord(x, y, x.arcs.size, y.arcs.size, False, False))
        append_arc(x.arcs, Arc(y, cython.NULL, cython.NULL, y.domain.id, number))
        append_arc(y.arcs, Arc(x, cython.NULL, cython.NULL, x.domain.id, number))
        self.pair_numbers.put(_key(x, y), number + 1)
        return number

    def cut_back(self, replacements: Int) -> cython.int:
        """Undo each `connect` after the first so many. `violated` then needs counting."""
        while self.replacements.size > replacements:
            self.replacements.size -= 1
            undone = self.replacements.items[self.replacements.size]
            self.detach(undone.pair, undone.earlier)
            if undone.earlier != cython.NULL:
                self.attach(undone.pair, undone.earlier)
                continue
            pair = self.pairs.items + undone.pair
            pair.x.arcs.size -= 1
            pair.y.arcs.size -= 1
            self.pair_numbers.put(_key(pair.x, pair.y), 0)
            self.pairs.size -= 1

    def attach(self, number: Int, rule: RulePointer) -> cython.int:
        pair = self.pairs.items + number
        x, y = pair.x, pair.y
        forward, backward = x.arcs.items + pair.arc_of_x, y.arcs.items + pair.arc_of_y
        forward.rule, backward.rule = rule, rule.reverse
        mirrored: Flag = rule.single and _are_aligned(domain_of(x), domain_of(y), rule.gap)
        forward.mirror = y.inputs if mirrored else cython.NULL
        backward.mirror = x.inputs if mirrored else cython.NULL
        self.trail.store(cython.address(x.exposure), max(x.exposure, rule.reverse.reach))
        self.trail.store(cython.address(y.exposure), max(y.exposure, rule.reach))
        _inhibit(rule, x, x.position, y, 1)
        _inhibit(rule.reverse, y, y.position, x, 1)
        if self.is_violated(number):
            self.note_violated(number)

    def detach(self, number: Int, successor: RulePointer) -> cython.void:
        """The pair's rule is about to give way to `successor`, which may be NULL."""
        pair = self.pairs.items + number
        x, y, rule = pair.x, pair.y, _rule_of(pair)
        _inhibit(rule, x, x.position, y, -1)
        _inhibit(rule.reverse, y, y.position, x, -1)
        if pair.learned:
            forget(x, y, number, successor)
            forget(y, x, number, successor if successor == cython.NULL else successor.reverse)

    def move(self, cluster: Cluster, position: Int) -> cython.int:
        """Update the neighbours' inputs for a move, before it is made."""
        old, arcs = cluster.position, cluster.arcs.items
        positions, conflicts = self.clusters.positions.items, self.conflicts.items
        found: Int = 0
        work: Int = 2 * cluster.arcs.size
        for index in range(cluster.arcs.size):
            mirror = arcs[index].mirror
            if mirror != cython.NULL:
                # `x != y`, by far the commonest case, touches nothing but the two inputs.
                mirror[old] += 1
                mirror[position] -= 1
                violated: Flag = positions[arcs[index].other_id] == position
            else:
                rule, other = arcs[index].rule, arcs[index].other
                work += _inhibit(rule, cluster, old, other, -1)
                before = other.inputs[other.position]
                work += _inhibit(rule, cluster, position, other, 1)
                violated = other.inputs[other.position] != before
            if violated:
                conflicts[found] = arcs[index].pair
                found += 1
        if cluster.learned != cython.NULL:
            _apply_links(cluster.learned + old, -1)
            _apply_links(cluster.learned + position, 1)
            work += 2 * cluster.learned[position].size
        self.work.done += work
        for conflict in range(found):
            self.note_violated(conflicts[conflict])

    def note_violated(self, number: Int) -> cython.int:
        pair = self.pairs.items + number
        self.clusters.activate(pair.x.domain.id)
        self.clusters.activate(pair.y.domain.id)
        if not pair.listed:
            append_small(self.violated, number)
            pair.listed = True

    def is_violated(self, number: Int) -> Flag:
        pair = self.pairs.items + number
        x, y = pair.x, pair.y
        return not allows(_rule_of(pair), domain_of(x), x.position, domain_of(y), y.position)

    def count_violated(self) -> Int:
        """Bring `violated` down to the pairs that are violated now."""
        listed = self.violated.items
        self.work.done += 6 * self.violated.size
        for index in range(self.violated.size - 1, -1, -1):
            if listed[index] < self.pairs.size:
                if self.is_violated(listed[index]):
                    continue
                self.pairs.items[listed[index]].listed = False
            self.violated.size -= 1
            listed[index] = listed[self.violated.size]
        return self.violated.size


@cython.cfunc
@cython.nogil
def _key(x: Cluster, y: Cluster) -> Int:
    return min(x.domain.id, y.domain.id) * 0x7FFFFFFF + max(x.domain.id, y.domain.id)


@cython.cfunc
@cython.nogil
def _rule_of(pair: Pair) -> RulePointer:
    return pair.x.arcs.items[pair.arc_of_x].rule


@cython.cfunc
@cython.nogil
def _are_aligned(x: Var, y: Var, gap: Int) -> Flag:
    ranges: Flag = x.values == cython.NULL and y.values == cython.NULL
    return ranges and x.count == y.count and x.base + gap == y.base


@cython.cfunc
@cython.nogil
def _inhibit(rule: RulePointer, own: Cluster, position: Int, other: Cluster, amount: Small) -> Int:
    """Lower the input of each node that conflicts with one of `own`'s. Returns the work done."""
    y, inputs = domain_of(other), other.inputs
    work: Int = 4
    if is_matrix(rule):
        for index in range(rule.words):
            forbidden: Word = ~rule.rows[position * rule.words + index]
            if index == rule.words - 1:
                forbidden &= bits_through(y.count - 1)
            while forbidden != 0:
                inputs[(index << 6) + lowest_bit(forbidden)] -= amount
                forbidden &= forbidden - 1
                work += 1
        return work + rule.words
    value = value_at(domain_of(own), position)
    for index in range(rule.bands.size):
        band = rule.bands.items[index]
        start, stop = position_from(y, value + band.low), position_from(y, value + band.high + 1)
        for target in range(start, stop):
            inputs[target] -= amount
        work += 4 + (stop - start) // 4
    return work


@cython.cfunc
@cython.nogil
@cython.inline
def _apply_links(links: LinksPointer, sign: Small) -> cython.void:
    items = links.items
    for index in range(links.size):
        items[index].input[0] -= sign * items[index].extra
