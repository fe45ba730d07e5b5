"""The weights of the connections of binary constraints.

A forbidden pair of values has weight -1, which follows from its relation and is not stored.
Only what learning adds is: each node has a link for each connection that learning has touched.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import (
    Cluster,
    Link,
    Links,
    LinksPointer,
    append_link,
    domain_of,
)
from cython.cimports.clpgenet.kernel.relation import RulePointer, allows
from cython.cimports.clpgenet.kernel.types import Int, Small
from cython.cimports.libc.stdlib import calloc


def strengthen(own: Cluster, other: Cluster, pair: Int) -> cython.int:
    """Lower the weight between the nodes that are on, at `own`'s end."""
    if own.learned == cython.NULL:
        own.learned = cython.cast(LinksPointer, calloc(own.domain.count, cython.sizeof(Links)))
        if own.learned == cython.NULL:
            with cython.gil:
                raise MemoryError
    links, target = own.learned + own.position, other.inputs + other.position
    index = _find_link(own, own.position, other, other.position)
    if index < 0:
        index = links.size
        append_link(links[0], Link(target, 0, pair))
    links.items[index].extra += 1
    target[0] -= 1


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
        reduce_link(own, position, index, own.learned[position].items[index].extra - 1)


def reduce_link(own: Cluster, position: Int, index: Int, extra: Small) -> cython.void:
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
                reduce_link(own, position, index, 0)
