"""Moves of whole stretches: part of a route is reversed, or two routes exchange their ends."""

import cython
from cython.cimports.clpgenet.checkers.guided.routes.lists import (
    OUT,
    Routes,
    below,
    length_of,
    may_visit,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real

_NEARBY = cython.declare(Int, 12)
_WHOLE_ROUTES = cython.declare(Int, 16)  # one move in so many gives a route to another van


def exchange(routes: Routes, limit: Real) -> Flag:
    """Link a stop to one nearby, unless that plainly adds more than `limit` to the length. Returns
    whether it did."""
    routes.work += 30
    a = routes.stops[below(routes, routes.stop_count)]
    if routes.route_of[a] == OUT or routes.neighbour_count == 0:
        return False
    if below(routes, _WHOLE_ROUTES) == 0:
        b = routes.heads[below(routes, routes.route_count)]
        return _swap_ends(routes, routes.heads[routes.route_of[a]], b, limit)
    rank = below(routes, min(_NEARBY, routes.neighbour_count))
    b = routes.neighbours[a * routes.neighbour_count + rank]
    if routes.route_of[b] == OUT:
        return False
    if routes.route_of[a] != routes.route_of[b]:
        return _swap_ends(routes, a, routes.previous[b], limit)
    if below(routes, 2) == 0:
        a, b = routes.previous[a], routes.previous[b]
    added = length_of(routes, a, b) + length_of(routes, routes.next[a], routes.next[b])
    if added - routes.length_from[a] - routes.length_from[b] > limit:
        return False
    node = routes.next[a]
    while node != b and not routes.is_depot[node]:
        node = routes.next[node]
        routes.work += 2
    if node != b or routes.is_depot[b]:
        a, b = b, a
    _reverse(routes, a, b)
    return True


@cython.cfunc
@cython.nogil
def _reverse(routes: Routes, before: Int, last: Int) -> cython.void:
    route, node, following = routes.route_of[before], routes.next[before], routes.next[last]
    while following != last:
        later = routes.next[node]
        routes.link(node, following, route)
        node, following = later, node
    routes.link(before, last, route)


@cython.cfunc
@cython.nogil
def _swap_ends(routes: Routes, a: Int, b: Int, limit: Real) -> Flag:
    """What follows each."""
    one, other = routes.route_of[a], routes.route_of[b]
    after_a, after_b = routes.next[a], routes.next[b]
    added = length_of(routes, a, routes.tails[one] if routes.is_depot[after_b] else after_b)
    added += length_of(routes, b, routes.tails[other] if routes.is_depot[after_a] else after_a)
    if one == other or added - routes.length_from[a] - routes.length_from[b] > limit:
        return False
    if not (_may_take(routes, one, after_b) and _may_take(routes, other, after_a)):
        return False
    _append(routes, a, after_b)
    _append(routes, b, after_a)
    return True


@cython.cfunc
@cython.nogil
def _may_take(routes: Routes, route: Int, node: Int) -> Flag:
    while not routes.is_depot[node] and may_visit(routes, route, node):
        node = routes.next[node]
        routes.work += 3
    return routes.is_depot[node]


@cython.cfunc
@cython.nogil
def _append(routes: Routes, last: Int, node: Int) -> cython.void:
    route = routes.route_of[last]
    while not routes.is_depot[node]:
        routes.link(last, node, route)
        last, node = node, routes.next[node]
    routes.link(last, routes.tails[route], route)
