"""A value that all the stops of a route share, such as its van: `van[next[s]] = van[s]`."""

from collections.abc import Sequence

import numpy as np

from clpgenet.model.intset import IntSet
from clpgenet.structure.routes.chains import Chain
from clpgenet.structure.routes.differences import Bounds
from clpgenet.structure.routes.forms import NONE
from clpgenet.structure.routes.graph import Mask, Numbers
from clpgenet.structure.routes.slots import Reading, Slot
from clpgenet.structure.tabulation import members


def is_label(chain: Chain) -> bool:
    rows = chain.rows
    both = (rows.plus != NONE) & (rows.minus != NONE)
    rising = (rows.plus == chain.entering[rows.head])[both]
    is_equation = 1 / 3 < rising.mean() < 2 / 3
    return chain.is_simple and bool(is_equation) and not rows.gap[both].any()


class Label:
    """`taken` and `given` are the ranges that each node allows on the way in and on the way out.

    `held` has the source of each row that holds once every route has a label that suits its nodes.
    """

    def __init__(self, chain: Chain, bounds: Bounds, domains: Sequence[IntSet], arcs: Mask) -> None:
        self.chain, self._domains = chain, domains
        entering, leaving, rows, _ = chain
        windows, variables = chain.windows(bounds, arcs), chain.variables
        hull = windows.low[variables].min(), windows.high[variables].max()
        self.taken, self.given = [
            Bounds(*[np.where(own == NONE, hull[end], windows[end][own]) for end in (0, 1)])
            for own in (entering, leaving)
        ]
        held = (rows.plus != NONE) & (rows.minus != NONE)
        for ends, own, (low, high) in (
            (rows.head, entering, self.taken),
            (rows.tail, leaving, self.given),
        ):
            bare = own[ends] == NONE
            floors, ceilings = bare & (rows.minus == NONE), bare & (rows.plus == NONE)
            np.maximum.at(low, ends[floors], rows.gap[floors])
            np.minimum.at(high, ends[ceilings], -rows.gap[ceilings])
            held |= floors | ceilings
        self.held = rows.source[held | rows.follow_from(windows)]
        self.restarts = (entering != leaving) | (entering == NONE)
        differs = (self.taken.low != self.given.low) | (self.taken.high != self.given.high)
        self.afresh = self.restarts & differs

    def can_end(self, head: int) -> Mask:
        """The nodes at which a route from this depot may end."""
        return (self.taken.low <= self.given.high[head]) & (self.taken.high >= self.given.low[head])

    def along(self, heads: Numbers, tails: Numbers, is_open: Mask) -> tuple[Numbers, Mask] | None:
        """Each route's label, and the nodes that each may visit. None unless depots fix them."""
        values = self.given.low[heads]
        suits = np.ones((len(heads), len(self.restarts)), bool)
        for variables in (self.chain.entering, self.chain.leaving):
            for node in np.flatnonzero(variables != NONE):
                suits[:, node] &= members(values, self._domains[variables[node]])
        suits &= (self.taken.low <= values[:, None]) & (values[:, None] <= self.taken.high)
        is_labelled = is_open | (self.chain.entering[tails] != NONE)
        is_labelled |= self.chain.leaving[heads] != NONE
        is_sound = (values == self.given.high[heads]) & suits[np.arange(len(heads)), tails]
        is_sound &= self.chain.leaving[heads] == NONE
        if not is_sound[is_labelled].all() or np.delete(self.afresh, heads).any():
            return None
        suits &= (self.given.low <= values[:, None]) & (values[:, None] <= self.given.high)
        return values, suits

    def slots(self, depots: Numbers) -> list[Slot]:
        ends = set(depots.tolist())
        return [
            Slot(x, node, Reading.ENDED_LABEL if node in ends else Reading.LABEL, 0)
            for node, x in enumerate(np.maximum(self.chain.entering, self.chain.leaving).tolist())
            if x != NONE
        ]
