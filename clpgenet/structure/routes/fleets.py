"""Limits that depend on a label, such as `load[s] <= capacity[van[s]]`, as limits of each route."""

from collections.abc import Sequence

import numpy as np

from clpgenet.model.expressions import Formula, Linear, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.structure.routes.arcs import opened
from clpgenet.structure.routes.differences import NEVER, Bounds, differences
from clpgenet.structure.routes.forms import NONE, Cases, Reader, UnreadableError
from clpgenet.structure.routes.graph import LARGEST, Mask, Numbers
from clpgenet.structure.routes.quantities import FAR, Quantity
from clpgenet.structure.routes.slots import Reading, Slot

_MOST_LOADS = 6


class Fleet:
    """For one label, which has `values` by route. It changes the quantities, and adds to them."""

    def __init__(
        self,
        labels: dict[Variable, Slot],
        values: Numbers,
        tails: Numbers,
        permits: Mask,
        is_optional: Mask,
        quantities: list[Quantity],
        domains: Sequence[IntSet],
    ) -> None:
        self._labels, self._values, self._tails = labels, values, tails
        self._permits, self._is_optional, self._quantities = permits, is_optional, quantities
        self._bounds = Bounds.of(domains)
        self._reader = Reader(labels, domains)
        self._arrivals = {
            slot.variable: (quantity, slot)
            for quantity in quantities
            if quantity.restarts[tails].all() and quantity.mirror is None
            for slot in quantity.slots
            if slot.reading == Reading.ARRIVAL and slot.node not in quantity.arrivals
        }
        self._loads: list[tuple[Quantity, Mask]] = []  # with the nodes whose weights are known

    def absorb(self, goal: Formula) -> bool:
        """Whether the goal now holds on routes that keep to their limits."""
        keys = self._reader.keys_in(goal)
        try:
            if len(keys) == 1:
                return self._absorb_limit(goal, keys[0])
            return bool(keys) and type(goal) is Linear and self._absorb_load(goal)
        except UnreadableError:
            return False

    def _absorb_limit(self, goal: Formula, key: Variable) -> bool:
        node = self._labels[key].node
        routes = np.flatnonzero(self._permits[:, node])
        if not routes.size:
            return False
        outcome = Cases(self._reader, key, self._values[routes], NONE).outcome(goal)
        self._permits[routes[outcome.fails], node] = False
        is_whole = not outcome.unread.any() and not self._is_optional[node]
        for rows in differences(0, routes, routes, outcome.needs, self._bounds):
            if rows is None:
                return False
            for x in np.unique(np.maximum(rows.plus, rows.minus)).tolist():
                quantity, slot = self._arrivals.get(x, (None, None))
                if quantity is None or slot is None or slot.node != node:
                    return False
                own = rows.where(np.maximum(rows.plus, rows.minus) == x)
                if ((own.plus if slot.sign > 0 else own.minus) != NONE).any():
                    return False
                if len(quantity.closes) == 1:
                    quantity.closes = quantity.closes.repeat(len(self._values), axis=0)
                limits = -own.gap - slot.sign * slot.shift
                self._permits[own.tail[limits < quantity.opens[node]], node] = False
                limits = limits.clip(quantity.opens[node], quantity.closes[own.tail, node])
                quantity.closes[own.tail, node] = limits
        return is_whole

    def _absorb_load(self, goal: Linear) -> bool:
        """As in `sum(demand[s] * (van[s] = v) for s in Stop) <= capacity[v]`."""
        weights, constant = np.zeros(self._permits.shape, np.int64), 0
        for factor, term in opened(zip(goal.coefficients, goal.operands, strict=True)):
            if term is None:
                constant += factor
                continue
            keys = self._reader.keys_in(term)
            if len(keys) != 1 or abs(factor) * max(-term.low, term.high) > LARGEST:
                return False
            slot = self._labels[keys[0]]
            values = np.append(self._values, slot.idle).clip(keys[0].low, keys[0].high)
            numbers = factor * Cases(self._reader, keys[0], values, NONE).value(term).numbers
            if slot.reading != Reading.LABEL or (numbers[-1] and self._is_optional[slot.node]):
                return False
            weights[:, slot.node] += numbers[:-1] * self._permits[:, slot.node]
        routes = np.flatnonzero(weights.any(axis=1))
        if len(routes) != 1 or len(goal.allowed.spans) != 1:
            return False
        ends = [(1, goal.allowed.high), (-1, goal.allowed.low)]
        return all(
            self._limit(int(routes[0]), sign * weights[routes[0]], sign * (end - constant))
            for sign, end in ends
            if abs(end) != INFINITY
        )

    def _limit(self, route: int, weights: Numbers, limit: int) -> bool:
        """Routes share a quantity if their weights agree on the nodes that they may visit."""
        if max(abs(limit), abs(weights).max()) > LARGEST or len(self._tails) < 2:
            return False
        own = self._permits[route]
        for load, known in self._loads:
            if (load.stay == weights)[known & own].all():
                break
        else:
            if len(self._loads) == _MOST_LOADS:
                return False
            load, known = _unlimited_load(self._tails, len(own)), np.zeros_like(own)
            self._loads.append((load, known))
            self._quantities.append(load)
        known |= own
        load.stay[own] = weights[own]
        load.closes[0, self._tails[route]] = min(limit, load.closes[0, self._tails[route]])
        return True


def _unlimited_load(depots: Numbers, size: int) -> Quantity:
    restarts = np.isin(np.arange(size), depots)
    never, far = np.full(size, NEVER), np.full(size, FAR)
    ready = np.where(restarts, 0, never)
    return Quantity(never, far[None].copy(), far * 0, ready, far, restarts, restarts)
