# cython: boundscheck=False, wraparound=False
"""The bounds' inner loops, on 64-bit integers. Their callers keep all sums below `FAR`."""

import cython
from cython.cimports.clpgenet.kernel.types import Int

FAR = 1 << 61
_FAR = cython.declare(Int, FAR)


def match_row(
    costs: Int[:, ::1], row: Int, prices: Int[::1], owners: Int[::1], scratch: Int[:, ::1]
) -> int:
    """Give one more row a column, by the shortest augmenting path. Returns the work.

    Each row owns a column for which `costs - prices` is least. A free column has the owner -1 and
    the price 0, and no price is higher. `scratch` has three rows.
    """
    size: Int = costs.shape[1]
    distances: Int[::1] = scratch[0]
    sources: Int[::1] = scratch[1]
    is_reached: Int[::1] = scratch[2]
    j: Int
    last: Int = -1
    nearest: Int
    least: Int = 0
    base: Int = 0
    here: Int = row
    work: Int = 0
    with cython.nogil:
        for j in range(size):
            distances[j], is_reached[j] = _FAR, 0
        while here >= 0:
            nearest, least = -1, _FAR
            for j in range(size):
                if is_reached[j]:
                    continue
                if base + costs[here, j] - prices[j] < distances[j]:
                    distances[j], sources[j] = base + costs[here, j] - prices[j], last
                if nearest < 0 or distances[j] < least or (distances[j] == least and owners[j] < 0):
                    nearest, least = j, distances[j]
            last, here, is_reached[nearest] = nearest, owners[nearest], 1
            if here >= 0:
                base = least - costs[here, last] + prices[last]
            work += 3 * size
        for j in range(size):
            if is_reached[j]:
                prices[j] -= least - distances[j]
        while sources[last] >= 0:
            owners[last] = owners[sources[last]]
            last = sources[last]
        owners[last] = row
    return work


def span(
    costs: Int[:, ::1],
    reverse: Int[:, ::1],
    leaving: Int[::1],
    entering: Int[::1],
    edges: Int[:, ::1],
) -> None:
    """Prim's least spanning tree, where an arc has its cost plus `leaving` of its tail and
    `entering` of its head, and may point either way. `reverse` is `costs` transposed.

    `edges` has three rows, and gets the tail, head and weight of an arc for each node but one.
    """
    count: Int = costs.shape[0] - 1
    # While a node is outside the tree, its column has the node that it is nearest, and itself.
    near: Int[::1] = edges[0]
    nodes: Int[::1] = edges[1]
    weights: Int[::1] = edges[2]
    new: Int = count
    k: Int
    best: Int
    with cython.nogil:
        for k in range(count):
            nodes[k], weights[k] = k, _FAR
        while count > 0:
            best, least, out, into = 0, _FAR, leaving[new], entering[new]
            for k in range(count):
                j = nodes[k]
                weight = min(costs[new, j] + out + entering[j], reverse[new, j] + into + leaving[j])
                if weight < weights[k]:
                    weights[k], near[k] = weight, new
                if weights[k] < least:
                    best, least = k, weights[k]
            count -= 1
            old, new = near[best], nodes[best]
            near[best], nodes[best], weights[best] = near[count], nodes[count], weights[count]
            near[count], nodes[count], weights[count] = old, new, least
            if costs[old, new] + leaving[old] + entering[new] != least:
                near[count], nodes[count] = new, old


def cheapest_path(
    layers: Int[:, ::1], arcs: Int[:, ::1], prices: Int[::1], least: Int[:, ::1], taken: Int[::1]
) -> bool:
    """The cheapest path through layers. Each has its first arc, the end of its arcs, its first
    option and the count of the states before it. An arc has a state before, an option counted from
    that first, and a state after. State 0 comes before the first layer and after the last.

    `taken` gets each layer's option, unless every path has one whose price is `FAR`. `least` is
    scratch, with a row for each layer and one more.
    """
    count: Int = layers.shape[0]
    k: Int
    arc: Int
    state: Int
    with cython.nogil:
        least[count, 0] = 0
        for k in range(count - 1, -1, -1):
            first = layers[k, 2]
            for state in range(layers[k, 3]):
                least[k, state] = _FAR
            for arc in range(layers[k, 0], layers[k, 1]):
                price, onward = prices[first + arcs[arc, 1]], least[k + 1, arcs[arc, 2]]
                total = price + onward if max(price, onward) < _FAR else _FAR
                least[k, arcs[arc, 0]] = min(least[k, arcs[arc, 0]], total)
        state = 0
        for k in range(count if least[0, 0] < _FAR else 0):
            for arc in range(layers[k, 0], layers[k, 1]):
                taken[k] = layers[k, 2] + arcs[arc, 1]
                if arcs[arc, 0] == state:
                    price, onward = prices[taken[k]], least[k + 1, arcs[arc, 2]]
                    if max(price, onward) < _FAR and price + onward == least[k, state]:
                        state = arcs[arc, 2]
                        break
    return least[0, 0] < _FAR
