"""The inhibitory connections of binary constraints, and the inputs they cause.

A forbidden pair of values has weight -1, which follows from its relation and is not stored.
Only what learning adds is: each node lists the connections of its own that learning has touched.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Cluster,
    Link,
    Links,
    LinksPointer,
    cluster_of,
    domain_of,
)
from cython.cimports.clpgenet.kernel.layout import (
    Flag,
    Int,
    Ints,
    RulePointer,
    Small,
    Word,
    bits_through,
    lowest_bit,
    position_from,
    reserve,
    value_at,
)
from cython.cimports.clpgenet.kernel.relation import allows
from cython.cimports.libc.stdlib import calloc, free


def inhibit(rule: RulePointer, own: Cluster, position: Int, other: Cluster, amount: Small) -> Int:
    """Lower the input of each node that conflicts with one of `own`'s. Returns the work done."""
    y, inputs = domain_of(other), other.inputs
    work: Int = 4
    if rule.bands == cython.NULL:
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
    for band in range(1, rule.bands[0] + 1):
        start = position_from(y, value + rule.bands[2 * band - 1])
        stop = position_from(y, value + rule.bands[2 * band] + 1)
        for target in range(start, stop):
            inputs[target] -= amount
        work += 4 + (stop - start) // 4
    return work


def switch_on(cluster: Cluster, position: Int, positions: Ints, conflicts: Ints, work: Ints) -> Int:
    """Update the neighbours' inputs for a move, before it is made.

    Writes the pairs that it violates into `conflicts`, and returns how many there are.
    `positions` has the node that is on for each variable.
    """
    x, found = domain_of(cluster), 0
    old, arcs = cluster.position, x.arcs
    for index in range(x.arc_count):
        mirror = arcs[index].mirror
        if mirror != cython.NULL:
            # `x != y`, by far the commonest case, touches nothing but the two inputs.
            mirror[old] += 1
            mirror[position] -= 1
            violated: Flag = positions[arcs[index].other_id] == position
        else:
            rule, other = arcs[index].rule, cluster_of(arcs[index].other)
            work[0] += inhibit(rule, cluster, old, other, -1)
            before = other.inputs[other.position]
            work[0] += inhibit(rule, cluster, position, other, 1)
            violated = other.inputs[other.position] != before
        if violated:
            conflicts[found] = arcs[index].pair
            found += 1
    work[0] += 2 * x.arc_count
    if cluster.learned != cython.NULL:
        _apply_links(cluster.learned + cluster.position, -1)
        _apply_links(cluster.learned + position, 1)
        work[0] += 2 * cluster.learned[position].size
    return found


@cython.cfunc
@cython.nogil
@cython.inline
def _apply_links(links: LinksPointer, sign: Small) -> cython.void:
    items = links.items
    for index in range(links.size):
        items[index].input[0] -= sign * items[index].extra


def strengthen(own: Cluster, other: Cluster, pair: Int) -> Flag:
    """Lower the weight between the nodes that are on, at `own`'s end. False if out of memory."""
    if own.learned == cython.NULL:
        own.learned = cython.cast(LinksPointer, calloc(own.domain.count, cython.sizeof(Links)))
        if own.learned == cython.NULL:
            return False
    links, target = own.learned + own.position, other.inputs + other.position
    index = _find_link(own, own.position, other, other.position)
    if index < 0:
        index = links.size
        capacity = cython.address(links.capacity)
        if not reserve(cython.address(links.items), capacity, index + 1, cython.sizeof(Link)):
            return False
        links.items[index] = Link(target, 0, pair)
        links.size += 1
    links.items[index].extra += 1
    target[0] -= 1
    return True


@cython.cfunc
@cython.nogil
def _find_link(own: Cluster, position: Int, other: Cluster, other_position: Int) -> Int:
    for index in range(own.learned[position].size if own.learned != cython.NULL else 0):
        if own.learned[position].items[index].input == other.inputs + other_position:
            return index
    return -1


def learned_extra(own: Cluster, position: Int, other: Cluster, other_position: Int) -> Int:
    index = _find_link(own, position, other, other_position)
    return 0 if index < 0 else own.learned[position].items[index].extra


def weaken(own: Cluster, position: Int, other: Cluster, other_position: Int) -> cython.void:
    """Undo one `strengthen`, unless decay already has."""
    index = _find_link(own, position, other, other_position)
    if index >= 0:
        _reduce_link(own, position, index, own.learned[position].items[index].extra - 1)


@cython.cfunc
@cython.nogil
def _reduce_link(own: Cluster, position: Int, index: Int, extra: Small) -> cython.void:
    """A link that is reduced to nothing gives its place to the last one."""
    links = own.learned + position
    if position == own.position:
        links.items[index].input[0] += links.items[index].extra - extra
    links.items[index].extra = extra
    if extra == 0:
        links.size -= 1
        links.items[index] = links.items[links.size]


def forget(own: Cluster, other: Cluster, pair: Int, kept: RulePointer) -> cython.void:
    """Drop what a pair has learned, except on the connections that the rule `kept` also makes."""
    for position in range(own.domain.count if own.learned != cython.NULL else 0):
        links = own.learned + position
        for index in range(links.size - 1, -1, -1):
            if links.items[index].pair != pair:
                continue
            target: Int = links.items[index].input - other.inputs
            x, y = domain_of(own), domain_of(other)
            if kept == cython.NULL or allows(kept, x, position, y, target):
                _reduce_link(own, position, index, 0)


def halve_learned(cluster: Cluster) -> Int:
    work: Int = 1
    for position in range(cluster.domain.count if cluster.learned != cython.NULL else 0):
        links = cluster.learned + position
        work += 1 + 2 * links.size
        for index in range(links.size - 1, -1, -1):
            _reduce_link(cluster, position, index, links.items[index].extra >> 1)
    return work


def free_learned(cluster: Cluster) -> cython.void:
    for position in range(cluster.domain.count if cluster.learned != cython.NULL else 0):
        free(cluster.learned[position].items)
    free(cluster.learned)
    cluster.learned = cython.NULL
