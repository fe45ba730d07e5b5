"""What the search steers by: a length for every arc, and which nodes are near or related."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.routes.graph import LARGEST, Mask, Numbers
from clpgenet.structure.routes.quantities import Quantity
from clpgenet.structure.routes.routing import Routing, find_routing

_MOST_NEIGHBOURS = 100
_TOUR_NEIGHBOURS = 8
_MOST_RELATED = 4  # nodes in one constraint, for them to be worth moving together
# Where the costs say nothing of distance, a usual one is worth this many short arcs.
_ARCS_TO_A_COST = 10


class Terrain(NamedTuple):
    """An arc's length is `scale` times its cost, plus its distance if the costs have none in them.
    One that is not allowed has the length `forbidden`, except from a node to itself."""

    routing: Routing
    lengths: Numbers
    transposed: Numbers
    costs: Numbers
    scale: int
    forbidden: int
    usual: float  # the length of a short arc
    stops: Numbers  # the nodes that a route may visit
    neighbours: Numbers  # for each node, stops: the nearest first
    sources: (
        Numbers | None
    )  # if there is one tour of all the nodes: those with the shortest arcs in
    related: dict[int, list[int]]  # by the constraints that are left over
    quantities: list[Quantity]  # first those that can be late
    limited_count: int


def find_terrain(structure: Structure, deadline: Deadline) -> Terrain | None:
    routing = structure.find(find_routing, deadline)
    if routing is None or not (stops := np.flatnonzero(routing.permits.any(axis=0))).size:
        return None
    size, is_optional = len(routing.allowed), routing.allowed.diagonal()
    inner = np.zeros_like(routing.allowed)
    inner[np.ix_(stops, stops)] = True
    inner &= routing.allowed & ~np.eye(size, dtype=bool)
    lengths, scale = _lengths(routing, inner)
    deadline.check()
    usual = _short_arc(lengths, inner)
    forbidden = 8 * int(abs(lengths).max()) + 8
    lengths = np.where(routing.allowed, lengths, forbidden)
    lengths[stops, stops] *= is_optional[stops]
    is_symmetric = np.array_equal(lengths, lengths.T)
    transposed = lengths if is_symmetric else lengths.T.copy()
    deadline.check()
    apart = lengths
    if not is_symmetric:  # a price for visiting a node is no distance
        apart = lengths - lengths.min(axis=1, where=inner, initial=forbidden)[:, None]
        apart = np.where(inner, apart, 2 * forbidden)
        apart = np.minimum(apart, apart.T)
    neighbours = _nearest(apart, stops, _MOST_NEIGHBOURS)
    deadline.check()
    is_tour = len(stops) == size - 1 and size > _TOUR_NEIGHBOURS and not is_optional.any()
    sources = _nearest(transposed, np.arange(size), _TOUR_NEIGHBOURS) if is_tour else None
    is_cost = scale == 1 and np.array_equal(
        lengths[routing.allowed], routing.costs[routing.allowed]
    )
    costs = lengths if is_cost else routing.costs * routing.allowed
    related = _related(routing, deadline)
    limited = [quantity for quantity in routing.quantities if quantity.can_be_late]
    quantities = limited + [quantity for quantity in routing.quantities if quantity not in limited]
    return Terrain(
        routing,
        lengths,
        transposed,
        costs,
        scale,
        forbidden,
        usual,
        stops,
        neighbours,
        sources,
        related,
        quantities,
        len(limited),
    )


def _lengths(routing: Routing, inner: Mask) -> tuple[Numbers, int]:
    costs = routing.costs
    if not _is_flat(costs, inner):
        return costs, 1
    candidates = [
        *(total.weights for total in routing.totals),
        *(q.travel.clip(0) for q in routing.quantities if q.travel is not None),
        routing.lookups,
    ]
    for distances in candidates:
        if distances is not None and not _is_flat(distances, inner):
            spreads = np.ptp(np.where(routing.allowed, costs, costs.min(axis=1)[:, None]), axis=1)
            cost = np.median(spreads[spreads > 0]) if spreads.any() else None
            arc = _short_arc(distances, inner)
            scale = _ARCS_TO_A_COST * (arc / cost if cost else 1)
            scale = max(int(min(scale, LARGEST // (abs(costs).max() + 1))), 1)
            return scale * costs + distances, scale
    return costs, 1


def _is_flat(matrix: Numbers, inner: Mask) -> bool:
    """Whether it depends on only one end of each arc between stops."""
    return any(
        (
            matrix.max(axis, where=inner, initial=-LARGEST)
            <= matrix.min(axis, where=inner, initial=LARGEST)
        ).all()
        for axis in (0, 1)
    )


def _short_arc(matrix: Numbers, inner: Mask) -> float:
    """How much longer than a node's shortest arc out its third is, or so; at least 1."""
    rows = np.flatnonzero(inner.sum(axis=1) > 3)[:: len(inner) // 100 + 1]
    ordered = np.sort(np.where(inner[rows], matrix[rows], 8 * LARGEST), axis=1)
    return max(float((ordered[:, 3] - ordered[:, 0]).mean()), 1) if rows.size else 1


def _nearest(matrix: Numbers, nodes: Numbers, most: int) -> Numbers:
    """For each row, other nodes in order."""
    apart = matrix[:, nodes]
    apart[nodes, np.arange(len(nodes))] = np.iinfo(np.int64).max
    count = min(most, len(nodes) - 1)
    chosen = apart.argpartition(count, axis=1)[:, :count]
    order = np.take_along_axis(apart, chosen, axis=1).argsort(axis=1, kind="stable")
    return nodes[np.take_along_axis(chosen, order, axis=1)]


def _related(routing: Routing, deadline: Deadline) -> dict[int, list[int]]:
    is_stop = np.any(routing.permits, axis=0)
    homes = {slot.variable: slot.node for slot in routing.slots if is_stop[slot.node]}
    related: defaultdict[int, set[int]] = defaultdict(set)
    terms = routing.rest.cost.operands if routing.rest.cost else ()
    for root in [*routing.rest.constraints, *terms]:
        deadline.check()
        variables = scope(root, 2 * _MOST_RELATED)
        nodes = {homes[x.index] for x in variables if x.index in homes}
        if len(nodes) <= _MOST_RELATED and len(variables) <= 2 * _MOST_RELATED:
            for node in nodes:
                related[node] |= nodes - {node}
    return {node: sorted(others) for node, others in related.items() if others}
