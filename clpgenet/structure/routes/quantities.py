"""Loads, times and whatever else accumulates along a route, from the rows of a chain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from clpgenet.model.intset import IntSet
from clpgenet.structure.routes.chains import Chain
from clpgenet.structure.routes.differences import NEVER, Bounds
from clpgenet.structure.routes.forms import NONE
from clpgenet.structure.routes.graph import Mask, Numbers
from clpgenet.structure.routes.slots import Reading, Slot

FAR = 1 << 50  # beyond any number that is read


class Timing(IntEnum):
    """Which of the values that a route allows its variables take."""

    EARLIEST = 0
    UNBROKEN = 1  # the earliest that need no waiting on the way
    LATEST = 2


@dataclass(eq=False)
class Quantity:
    """It is spoken of as a time. A route that leaves node `i` at `t` arrives at `j` at
    `max(t + travel[i, j], opens[j])`, which must not be after `closes[j]`. It leaves `j` after
    `stay[j]`, or at `ready[j]` if that is later; where it `restarts`, at `ready[j]` in any case. By
    then it is never after `due[j]`. A node's holes put off its arrival or its departure.

    All of a delay that depends on one end of the arc is in `stay`, so a load needs no `travel`.
    `closes` has one row, or one for each route.
    """

    opens: Numbers
    closes: Numbers
    stay: Numbers
    ready: Numbers
    due: Numbers
    restarts: Mask
    afresh: Mask  # the restarts that can lower it, unlike one at a stop whose time is fixed
    travel: Numbers | None = None
    arrivals: Mapping[int, IntSet] = field(default_factory=dict)  # where they have holes
    departures: Mapping[int, IntSet] = field(default_factory=dict)
    timing: Timing = Timing.EARLIEST
    slots: Sequence[Slot] = ()
    # If it is unbroken: the same counted downward, and what the two departures add up to.
    mirror: "tuple[Quantity, Numbers] | None" = None

    @property
    def can_be_late(self) -> bool:
        """If not, it is only worked out for the sake of its variables, as a position may be."""
        passes = ~self.restarts
        if self.arrivals or self.departures or not passes.any() or passes.all():
            return True
        longest = self.stay * 0 if self.travel is None else self.travel.max(axis=1)
        steps = (self.stay + longest)[passes].clip(0)
        start = np.where(passes, self.ready - self.stay, self.ready + longest)
        latest = max(start.max(), self.opens.max()) + steps.sum() - steps.min() * passes
        return bool((latest > self.closes).any())


def read_quantities(
    chain: Chain, bounds: Bounds, domains: Sequence[IntSet], arcs: Mask
) -> tuple[list[Quantity], Numbers, Mask]:
    """One quantity, or two if there may be no waiting: the second counts downward. Also gives the
    source of each row that then holds, and the arcs that cannot be taken."""
    rows = chain.rows
    both = (rows.plus != NONE) & (rows.minus != NONE) & (rows.excuse == NEVER)
    rising = both & (rows.plus == chain.entering[rows.head])
    up, down = rising.sum(), both.sum() - rising.sum()
    is_equation = 2 * min(up, down) > max(up, down)
    sign = 1 if (rows.gap[rising].mean() >= 0 if is_equation else up > down) else -1
    main = _Reading(chain, bounds, domains, arcs, sign)
    main.wait_for_floors()
    if not is_equation:
        main.leave_by_ceilings()
    # Of a quantity that counts downward, the latest values are the least.
    timing = Timing.EARLIEST if sign > 0 or is_equation else Timing.LATEST
    held = main.held_by_any_timing()
    if timing == Timing.EARLIEST:
        held |= main.held_by_earliest()
    readings = [main]
    if is_equation and not held.all() and main.is_plain:
        mirror = _Reading(chain, bounds, domains, arcs, -sign)
        between = arcs & (chain.leaving != NONE)[:, None] & (chain.entering != NONE)
        unbroken = main.held_by_any_timing() | mirror.held_by_any_timing()
        if (main.delay == -mirror.delay)[between].all() and unbroken.sum() > held.sum():
            readings, held, timing = [main, mirror], unbroken, Timing.UNBROKEN
    quantities = [reading.quantity() for reading in readings]
    quantities[0].timing, quantities[0].slots = timing, main.slots()
    closed = main.is_closed | main.is_closed[:, None]
    if timing == Timing.UNBROKEN:
        closed |= main.delay + mirror.delay > 0
        quantities[0].mirror = quantities[1], main.shifts[1] + mirror.shifts[1]
    sources = np.concatenate([rows.source[held], chain.stays.source[main.is_stay]])
    return quantities, sources, closed


class _Reading:
    """Of `sign` times the variables. A node that has none counts as 0, which makes a limit on the
    last stop, or on the first, a delay like any other."""

    def __init__(
        self, chain: Chain, bounds: Bounds, domains: Sequence[IntSet], arcs: Mask, sign: int
    ) -> None:
        if sign < 0:
            chain, bounds = chain.mirrored(), bounds.mirrored()
        self._chain, self._arcs, self._sign = chain, arcs, sign
        entering, leaving, rows, stays = chain
        self._holes = {
            int(x): domains[x].preimage(sign) for x in chain.variables if len(domains[x].spans) > 1
        }
        self._windows = low, high = chain.windows(bounds, arcs)
        for x, values in self._holes.items():
            left = values & IntSet.between(int(low[x]), int(high[x]))
            low[x], high[x] = (left.low, left.high) if left else (high[x] + 1, high[x])
        self._cells = rows.tail * len(arcs) + rows.head
        self._is_link = (rows.plus == entering[rows.head]) & (rows.minus == leaving[rows.tail])
        self._is_link &= rows.excuse == NEVER
        self.delay = np.full(arcs.shape, NEVER)
        np.maximum.at(self.delay.ravel(), self._cells[self._is_link], rows.gap[self._is_link])
        self.is_stay = (stays.plus == leaving[stays.tail]) & (stays.minus == entering[stays.tail])
        self._stay = np.where((entering == leaving) & (entering != NONE), 0, NEVER)
        np.maximum.at(self._stay, stays.tail[self.is_stay], stays.gap[self.is_stay])
        self._ready = low[leaving]

    @property
    def is_plain(self) -> bool:
        waits = self._ready != self._windows.low[self._chain.leaving]
        return self._chain.is_simple and not self._holes and not waits.any()

    @property
    def is_closed(self) -> Mask:
        (low, high), (entering, leaving, _, _) = self._windows, self._chain
        soonest = np.maximum(self._ready, low[entering] + self._stay)
        return (low[entering] > high[entering]) | (soonest > high[leaving])

    def wait_for_floors(self) -> None:
        """`arrive[next[s]] >= max(arrive[s], opens[s]) + drive` has a route wait before leaving."""
        entering, leaving, rows, _ = self._chain
        is_floor = (rows.minus == NONE) & (rows.plus == entering[rows.head]) & ~self._is_link
        if not is_floor.any():
            return
        floors = np.tile(self._windows.low[entering], (len(entering), 1))
        np.maximum.at(floors.ravel(), self._cells[is_floor], rows.gap[is_floor])
        matters = (floors > self._windows.low[entering]) & (self.delay > NEVER)
        soonest = (floors - self.delay).min(axis=1, where=matters, initial=FAR)
        waits = matters.any(axis=1) & (entering == leaving) & (leaving != NONE)
        onward = self._arcs & (entering != NONE)
        waits &= (floors - self.delay >= soonest[:, None]).all(axis=1, where=onward)
        self._ready = np.where(waits, np.maximum(self._ready, soonest), self._ready)

    def leave_by_ceilings(self) -> None:
        """`arrive[next[s]] <= closes[s] + drive` has a route leave in time."""
        (_, high), (entering, leaving, rows, _) = self._windows, self._chain
        is_ceiling = (rows.plus == NONE) & (rows.minus == entering[rows.head])
        if not is_ceiling.any():
            return
        is_ceiling &= ~np.isin(leaving[rows.tail], [NONE, *self._holes]) & (rows.excuse == NEVER)
        rows, delay = rows.where(is_ceiling), self.delay.ravel()[self._cells[is_ceiling]]
        matters = (delay > NEVER) & (-rows.gap < high[rows.minus])
        variables, limits = leaving[rows.tail[matters]], (-rows.gap - delay)[matters]
        least, most = np.full(len(high), FAR), np.full(len(high), -FAR)
        np.minimum.at(least, variables, limits)
        np.maximum.at(most, variables, limits)
        is_common = (least == most) & (np.bincount(variables, minlength=len(high)) > 1)
        high[is_common] = np.minimum(high, least)[is_common]

    def held_by_any_timing(self) -> Mask:
        held = self._is_link.copy()
        (low, high), (entering, leaving, rows, _) = self._windows, self._chain
        rows, delay = rows.where(~held), self.delay.ravel()[self._cells[~held]]
        arrives, leaves = entering[rows.head], leaving[rows.tail]
        least = np.where(rows.plus == arrives, self._ready[rows.tail] + delay, NEVER)
        most = np.where(rows.minus == leaves, high[arrives] - delay, FAR)
        least = np.where(rows.plus == NONE, 0, np.maximum(least, low[rows.plus]))
        most = np.where(rows.minus == NONE, 0, np.minimum(most, high[rows.minus]))
        held[~self._is_link] = least - most >= rows.gap
        return held

    def held_by_earliest(self) -> Mask:
        """Upper limits on an arrival, such as the other half of an equation."""
        (low, high), (entering, leaving, rows, _) = self._windows, self._chain
        held = (rows.minus == entering[rows.head]) & (rows.minus != NONE)
        held[held.copy()] = ~np.isin(rows.minus[held], list(self._holes))
        rows, delay = rows.where(held), self.delay.ravel()[self._cells[held]]
        leaves = leaving[rows.tail]
        least = np.maximum(self._ready[rows.tail] + delay, low[rows.minus])
        follows = (rows.plus == leaves) & (delay <= -rows.gap)
        most = np.where(follows, least, np.maximum(high[leaves] + delay, least))
        held[held.copy()] = most <= np.maximum(low[rows.plus] - rows.gap, rows.excuse)
        return held

    def quantity(self) -> Quantity:
        (low, high), (entering, leaving, _, _) = self._windows, self._chain
        before, after, travel = self._split_delays()
        self.shifts = before, after
        restarts = self._stay == NEVER
        stay = np.where(restarts, 0, self._stay + before + after)
        opens = np.where(entering == NONE, 4 * NEVER, low[entering] - before)
        due = np.where((entering == leaving) & ~restarts, FAR, high[leaving] + after)
        closes = np.minimum(high[entering] - before, np.where(restarts, 4 * FAR, due - stay))
        ready = np.maximum(self._ready + after, np.where(restarts, NEVER, opens + stay))
        linked = self.delay > NEVER
        nearest = [self.delay.min(axis=a, where=linked, initial=FAR) for a in (0, 1)]
        is_fixed = (np.maximum(entering, leaving) == NONE) & (np.maximum(*nearest) < FAR)
        afresh = restarts & ~(is_fixed & (nearest[0] + nearest[1] >= 0))
        closes = np.maximum(closes, opens)[None]
        found = Quantity(
            opens, closes, stay, ready, np.maximum(due, ready), restarts, afresh, travel
        )
        found.arrivals = self._holes_of(entering, before)
        found.departures = self._holes_of(np.where(entering == leaving, NONE, leaving), -after)
        return found

    def slots(self) -> list[Slot]:
        (entering, leaving, _, _), (before, after) = self._chain, self.shifts
        leaving, sign = np.where(entering == leaving, NONE, leaving), self._sign
        return [
            Slot(int(variables[node]), int(node), reading, sign * int(shifts[node]), sign=sign)
            for variables, reading, shifts in (
                (entering, Reading.ARRIVAL, before),
                (leaving, Reading.DEPARTURE, -after),
            )
            for node in np.flatnonzero(variables != NONE)
        ]

    def _holes_of(self, variables: Numbers, shifts: Numbers) -> dict[int, IntSet]:
        return {
            node: self._holes[x].preimage(1, int(shifts[node]))
            for node, x in enumerate(variables.tolist())
            if x in self._holes
        }

    def _split_delays(self) -> tuple[Numbers, Numbers, Numbers | None]:
        """What depends only on the head of an arc, what only on its tail, and the rest."""
        (low, high), (entering, leaving, _, _) = self._windows, self._chain
        linked, sends = self.delay > NEVER, leaving != NONE
        inner = linked & sends[:, None] & (entering != NONE)
        fullest = int(inner.sum(axis=1).argmax())
        # The first guess is right if there is no rest. The second is best if there is.
        for guess, known in ((self.delay[fullest], inner & inner[fullest]), (0, inner)):
            after = _least(self.delay - guess, known, 1, 0)
            before = _least(self.delay - after[:, None], linked & sends[:, None], 0, 0)
            before[~linked.any(axis=0) & (entering == NONE)] = -FAR
            rest = self.delay - before
            after = np.where(sends, after, _least(rest, linked, 1, -FAR))
            rest -= after[:, None]
            rest *= linked
            if not rest.any():
                break
        latest = np.maximum(high[leaving], self._ready) + after
        rest[self._arcs & ~linked & (latest[:, None] > low[entering] - before)] = NEVER
        return before, after, rest if rest.any() else None


def _least(matrix: Numbers, known: Mask, axis: int, default: int) -> Numbers:
    return np.where(known.any(axis=axis), matrix.min(axis=axis, where=known, initial=FAR), default)
