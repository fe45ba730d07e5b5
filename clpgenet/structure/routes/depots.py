"""Cuts each ring into routes, at the nodes where everything starts afresh."""

from collections.abc import Sequence

import numpy as np

from clpgenet.structure.routes.graph import Mask, Numbers
from clpgenet.structure.routes.labels import Label
from clpgenet.structure.routes.quantities import Quantity


def find_depots(
    ring: range, carried: Sequence[Quantity | Label], allowed: Mask, costs: Numbers
) -> list[int]:
    """There is always one. If need be it is the node that would be worst to leave out."""
    nodes = np.array(ring)
    carried = [each for each in carried if not each.restarts[nodes].all()]
    cuts = sum([each.restarts[nodes] for each in carried], np.zeros(len(ring), int))
    afresh = sum([each.afresh[nodes] for each in carried], np.zeros(len(ring), int))
    if (depots := nodes[(cuts == len(carried)) & (afresh > 0)]).size:
        return depots.tolist()
    return [int(nodes[np.lexsort((-costs[nodes, nodes], allowed[nodes, nodes], -cuts))[0]])]


def in_order(
    depots: Sequence[int], labels: Sequence[Label], allowed: Mask, costs: Numbers
) -> list[int]:
    """An order in which each route ends at the next one's start. The search keeps to it."""
    stops = np.ones(len(allowed), bool)
    stops[list(depots)] = False
    sends, takes = np.any(allowed[:, stops], axis=1), np.any(allowed[stops], axis=0)
    order = [max(depots, key=lambda depot: bool(sends[depot]))]
    waiting = np.array([depot for depot in depots if depot != order[0]], int)
    while waiting.size:
        head = order[-1]
        is_direct = allowed[head, waiting]
        fits = takes[waiting] if sends[head] else is_direct
        for label in labels if sends[head] else ():
            fits = fits & label.can_end(head)[waiting]
        leads_on = sends[waiting] | allowed[np.ix_(waiting, waiting)].any(axis=1)
        best = np.lexsort((costs[head, waiting], ~is_direct, ~leads_on, ~fits))[0]
        order.append(int(waiting[best]))
        waiting = np.delete(waiting, best)
    return order
