"""What holds of a circuit in every solution, for the bounds.

`routing.py` may leave solutions out, and guesses at predecessors. Here a guess only chooses which
facts to look at.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from clpgenet.model.constraints.circuit import Circuit
from clpgenet.model.constraints.inverse import Inverse
from clpgenet.model.constraints.subcircuit import Subcircuit
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.routes.arcs import Arcs
from clpgenet.structure.routes.chains import are_local, find_chains, find_homes
from clpgenet.structure.routes.differences import NEVER, Bounds, Differences
from clpgenet.structure.routes.forms import NONE, UnreadableError
from clpgenet.structure.routes.graph import LARGEST, Graph
from clpgenet.structure.tabulation import Mask, Numbers, least_sum

_MOST_NODES = 2_000  # there are several matrices of all the arcs
_MOST_ROWS = 2_000_000
_NARROWINGS = 3


class Load(NamedTuple):
    """Between one depot and the next, the stops' `demands` add up to `capacity` at most. None is
    negative, and a depot's is 0."""

    is_depot: Mask
    demands: Numbers
    capacity: int


class Tour(NamedTuple):
    """Every solution takes one `allowed` arc out of each node and one into it, and costs at least
    `constant` plus their `costs`. If it `is_whole`, the arcs are one cycle, and keep to the loads.
    """

    allowed: Mask
    costs: Numbers
    constant: int
    is_whole: bool
    loads: list[Load]


def find_tour(structure: Structure, deadline: Deadline) -> Tour | None:
    """For the largest circuit."""
    assert structure.cost
    circuits = [x for x in structure.constraints if isinstance(x, Circuit | Subcircuit)]
    circuits = [x for x in circuits if len(x.operands) <= _MOST_NODES]
    if not circuits:
        return None
    circuit = max(circuits, key=lambda x: len(x.operands))
    inverses = [x for x in structure.constraints if type(x) is Inverse]
    graph = Graph(Structure(structure.variables, structure.domains, [circuit, *inverses], None))
    if not graph.rings:
        return None
    arcs = Arcs(graph, structure.domains, deadline)
    try:
        cost = arcs.sum([(1, structure.cost)])
    except UnreadableError:
        return None
    if not cost.weights.any():
        return None
    is_whole = type(circuit) is Circuit
    rows = _rows(structure, graph, arcs, deadline)
    loads = list(_loads(structure, graph, rows, deadline)) if is_whole and len(rows.gap) else []
    constant = cost.constant + least_sum((node, weight) for weight, node in cost.rest)
    return Tour(graph.allowed, cost.weights, constant, is_whole, loads)


def _rows(structure: Structure, graph: Graph, arcs: Arcs, deadline: Deadline) -> Differences:
    """Those that have no excuse. Reading them forbids the arcs on which a constraint fails."""
    bounds, parts, count = Bounds.of(structure.domains), [], 0
    for source, goal in enumerate(structure.constraints):
        deadline.check()
        keys = () if goal in graph.settled else arcs.reader.keys_in(goal)
        if len(keys) == 1 and count < _MOST_ROWS:
            for part in arcs.rows(source, goal, keys[0], bounds):
                if part is not None:
                    parts.append(part.where((part.excuse == NEVER) & (part.tail != part.head)))
                    count += len(part.gap)
    return Differences.joining(parts)


def _loads(
    structure: Structure, graph: Graph, rows: Differences, deadline: Deadline
) -> Iterator[Load]:
    """It also forbids the arcs on which a load or a time would be too great."""
    bounds = Bounds.of(structure.domains)
    homes = find_homes(rows, len(structure.domains), graph.size)
    local = rows.where(are_local(rows, homes))
    for chain in find_chains(local, Differences.joining([]), homes, graph.rings):
        own = np.where(chain.entering == NONE, chain.leaving, chain.entering)
        if max(-bounds.low[own].min(), bounds.high[own].max()) >= LARGEST:  # they were clipped
            continue
        for side, ends in ((chain.rows, bounds), (chain.rows.mirrored(), bounds.mirrored())):
            deadline.check()
            yield from _along(side, own, ends.low[own], ends.high[own], graph.allowed)


def _along(
    rows: Differences, variables: Numbers, low: Numbers, high: Numbers, allowed: Mask
) -> Iterator[Load]:
    """Each node has one of the variables, or else the constant 0. On an arc that is taken, that
    rises by at least its delay."""
    heads, tails = variables[rows.head], variables[rows.tail]
    is_link = (rows.plus == heads) & (rows.minus == tails)
    is_floor = (rows.plus == heads) & (rows.minus == NONE)
    is_ceiling = (rows.plus == NONE) & (rows.minus == tails)
    is_stop = np.zeros(len(allowed), bool)
    is_stop[rows.head[is_link & (heads != NONE) & (tails != NONE)]] = True
    if not is_stop.any():
        return

    def matrix(chosen: Mask, default: Numbers) -> Numbers:
        found = np.broadcast_to(default, allowed.shape).copy()
        np.maximum.at(found, (rows.tail[chosen], rows.head[chosen]), rows.gap[chosen])
        return found

    delays = matrix(is_link, low - high[:, None])
    floors, ceilings = matrix(is_floor, low), -matrix(is_ceiling, -high[:, None])
    stated = allowed & is_stop & is_stop[:, None]
    for _ in range(_NARROWINGS):
        arrivals = np.maximum(floors, low[:, None] + delays)
        departures = np.minimum(ceilings, high - delays)
        allowed &= (arrivals <= high) & (departures >= low[:, None])
        if not allowed.any(axis=0).all() or not allowed.any(axis=1).all():
            return
        low = np.maximum(low, arrivals.min(axis=0, where=allowed, initial=LARGEST))
        high = np.minimum(high, departures.max(axis=1, where=allowed, initial=-LARGEST))
    if is_stop.all():
        return
    # A delay is at least its tail's part plus its head's. Either may hold the demand.
    for first in (0, 1):
        parts = {first: _least(delays, stated, first)}
        parts[1 - first] = _least(delays - np.expand_dims(parts[first], first), stated, 1 - first)
        demands = (parts[0] + parts[1]) * is_stop
        capacity = int((high + parts[1])[is_stop].max() - (low - parts[0])[is_stop].min())
        if demands.min() >= 0 and 0 < capacity <= LARGEST and demands.max() <= capacity:
            yield Load(~is_stop, demands, capacity)


def _least(matrix: Numbers, known: Mask, axis: int) -> Numbers:
    return matrix.min(axis=axis, where=known, initial=LARGEST) * known.any(axis=axis)
