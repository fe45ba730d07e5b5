"""Moves that are worth pricing as parts of a compound move.

`left` has the values that its variables have left so far. Taking one of them makes a swap.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.guided.proposals import ArcPointer, Flaw, Move, Moves
from cython.cimports.clpgenet.gates.base import Wire, WishRecord
from cython.cimports.clpgenet.gates.tracing import trace_to_leaf
from cython.cimports.clpgenet.kernel.bit_words import highest_bit
from cython.cimports.clpgenet.kernel.domains import (
    Var,
    contains,
    is_live,
    next_live,
    position_from,
    previous_live,
    value_at,
)
from cython.cimports.clpgenet.kernel.relation import allows
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real, Smalls, gap_between

_FEW_VALUES = cython.declare(Int, 32)  # so few are as likely to be names as amounts
_TRIES_AT_A_FREE_VALUE = cython.declare(Int, 8)


def toward(network: Network, wire: Wire, low: Real, high: Real, left: Moves) -> Move:
    """One that brings the wire nearer to `low..high`."""
    wish = WishRecord(low, high, False, cython.address(network.random), 0)
    leaf = trace_to_leaf(wire, cython.address(wish))
    network.work.done += 20 + wish.work
    if leaf == cython.NULL or (leaf.low == leaf.high and leaf.low == leaf.value):
        return Move(cython.NULL, 0)
    cluster = network.cluster(leaf.variable)
    x = domain_of(cluster)
    lowest, highest = _within(x, wish.low), _within(x, wish.high)
    if left.size > 0 and network.random_below(2) == 0:
        value = _left_value(network, left)
        if contains(x, value) and (wish.is_vague or lowest <= value <= highest):
            return Move(cluster, value)
    if wish.is_vague:
        return at_random(network, cluster)
    near, far = (lowest, highest) if lowest > cluster.value else (highest, lowest)
    is_near: Flag = network.random_below(2 if left.size == 0 or x.size <= _FEW_VALUES else 6) > 0
    value = near if is_near else _stride(network, near, far)
    return Move(cluster, _live_from(x, value, value > cluster.value))


def at_random(network: Network, cluster: Cluster) -> Move:
    x, value = domain_of(cluster), cluster.value
    if x.size == 2 and contains(x, value):
        return Move(cluster, x.low if value == x.high else x.high)
    if x.size <= _FEW_VALUES or not x.low <= value <= x.high or network.random_below(3) == 0:
        return Move(cluster, network.random_value(x))
    rises: Flag = value == x.low or (value < x.high and network.random_below(2) == 0)
    value = _stride(network, value + 1, x.high) if rises else _stride(network, value - 1, x.low)
    return Move(cluster, _live_from(x, value, rises))


def mending(network: Network, flaw: Flaw, left: Moves, headings: Smalls) -> Move:
    if flaw.node != cython.NULL:
        return toward(network, flaw.node.violation, 0, 0, left)
    if flaw.arc != cython.NULL:
        return _apart(network, flaw.cause, flaw.arc, left, headings[flaw.arc.other_id])
    network.work.done += flaw.crowded.arity
    for member in flaw.crowded.members[: flaw.crowded.arity]:
        cluster, x = member.cluster, domain_of(member.cluster)
        if cluster.value + member.shift != flaw.slot or headings[x.id] != 0:
            continue
        value = _left_value(network, left)
        if network.random_below(2) == 0 or not contains(x, value):
            for _ in range(_TRIES_AT_A_FREE_VALUE):
                value = network.random_value(x)
                if flaw.crowded.slots[value + member.shift].count == 0:
                    break
        return Move(cluster, value)
    return Move(cython.NULL, 0)


def neighbour_of(network: Network, cluster: Cluster) -> Cluster:
    """A random variable of one of its constraints, which may be itself."""
    index = network.random_below(cluster.nodes.size + cluster.memberships.size + 1)
    if index < cluster.nodes.size:
        node = cluster.nodes.items[index]
        return node.scope[network.random_below(node.arity)]
    if index - cluster.nodes.size < cluster.memberships.size:
        group = cluster.memberships.items[index - cluster.nodes.size].node
        return group.members[network.random_below(group.arity)].cluster
    if cluster.arcs.size > 0:
        return cluster.arcs.items[network.random_below(cluster.arcs.size)].other
    return cluster


@cython.cfunc
@cython.nogil
def _apart(network: Network, own: Cluster, arc: ArcPointer, left: Moves, heading: Int) -> Move:
    """Give the other end of a connection a value that goes with this one's: often the nearest."""
    x, y, kind = domain_of(own), domain_of(arc.other), network.random_below(4)
    start = arc.other.position
    if kind == 0 and contains(y, value := _left_value(network, left)):
        start = position_from(y, value)
    elif kind == 1:
        start = y.first + network.random_below(y.last - y.first + 1)
    direction = heading if heading != 0 else 2 * network.random_below(2) - 1
    for _ in range(2):
        position = min(max(start, y.first), y.last)
        while y.first <= position <= y.last:
            network.work.done += 5
            if is_live(y, position) and allows(arc.rule, x, own.position, y, position):
                return Move(arc.other, value_at(y, position))
            position += direction
        direction = -direction
    return Move(cython.NULL, 0)


@cython.cfunc
@cython.nogil
def _left_value(network: Network, left: Moves) -> Int:
    return left.items[network.random_below(left.size) * network.random_below(2)].value


@cython.cfunc
@cython.nogil
def _stride(network: Network, near: Int, far: Int) -> Int:
    """A random value from one to the other. On a long way, each order of magnitude is as likely."""
    room: Int = min(gap_between(min(near, far), max(near, far)), INFINITY // 4)
    if room > _FEW_VALUES:
        longest: Int = 2
        longest <<= network.random_below(highest_bit(room) + 2)
        steps = min(network.random_below(longest), room)
    else:
        steps = network.random_below(room + 1)
    return near + steps if far > near else near - steps


@cython.cfunc
@cython.nogil
def _within(x: Var, value: Real) -> Int:
    if value <= x.low or value >= x.high:
        return x.low if value <= x.low else x.high
    return min(max(cython.cast(Int, value), x.low), x.high)


@cython.cfunc
@cython.nogil
def _live_from(x: Var, value: Int, upward: Flag) -> Int:
    """The first live value from one within the bounds."""
    if x.bits == cython.NULL:
        return value
    if upward:
        return value_at(x, next_live(x, position_from(x, value)))
    return value_at(x, previous_live(x, position_from(x, value + 1) - 1))
