"""Tells whose each variable is, and which of them hand a value on from node to node."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.structure.routes.differences import NEVER, Bounds, Differences
from clpgenet.structure.routes.forms import NONE
from clpgenet.structure.routes.graph import Mask, Numbers

_MOST_VARIABLES_A_NODE = 12
_AMPLE_VOTES = 300  # rows for each node, beyond which a sample tells as much
# A variable is a node's if more than this part of its rows are on that node's arcs.
_LEAST_SHARE = 2 / 3
_LEAST_COVER = 1 / 5  # of a ring's nodes. A shorter chain is only a side constraint


class Chain(NamedTuple):
    """Each node's variable on the arcs that enter it and on those that leave it, or `NONE`.

    `rows` are on its arcs, and `stays` between the two variables of one node.
    """

    entering: Numbers
    leaving: Numbers
    rows: Differences
    stays: Differences

    @property
    def variables(self) -> Numbers:
        return np.setdiff1d([self.entering, self.leaving], [NONE])

    @property
    def is_simple(self) -> bool:
        """Whether no node has two variables, and no row an excuse."""
        one = (self.entering == self.leaving) | (np.minimum(self.entering, self.leaving) == NONE)
        return bool(one.all() and (self.rows.excuse == NEVER).all())

    def mirrored(self) -> "Chain":
        return self._replace(rows=self.rows.mirrored(), stays=self.stays.mirrored())

    def windows(self, bounds: Bounds, arcs: Mask) -> Bounds:
        """Of its variables where their nodes are visited, whichever of the arcs are taken."""
        high = -_floors(self.mirrored(), -bounds.high, arcs)
        return Bounds(_floors(self, bounds.low, arcs), high)


def find_homes(rows: Differences, variables: int, nodes: int) -> Numbers:
    """For each variable its node, or `NONE`. There is a last cell for `NONE` itself."""
    if len(rows.gap) > _AMPLE_VOTES * nodes:
        draws = np.random.default_rng(0).integers(len(rows.gap), size=_AMPLE_VOTES * nodes)
        draws.sort()
        rows = Differences(*[column[draws] for column in rows])
    uses = sum(np.bincount(x + 1, minlength=variables + 1)[1:] for x in (rows.plus, rows.minus))
    uses = np.asarray(uses)
    used = np.argsort(-uses, kind="stable")[: _MOST_VARIABLES_A_NODE * nodes]
    used = used[uses[used] > 0]
    places = np.full(variables + 1, len(used))
    places[used] = np.arange(len(used))
    votes = np.zeros((len(used) + 1) * nodes, np.int32)
    for column in (rows.plus, rows.minus):
        starts = places[column] * nodes
        for end in (rows.tail, rows.head):
            np.add.at(votes, starts + end, np.int32(1))
    table = votes.reshape(-1, nodes)[:-1]
    most = table.max(axis=1, initial=0)
    is_tied = (table == most[:, None]).sum(axis=1) > 1
    homes, tied = np.full(variables + 1, NONE), np.zeros(variables + 1, bool)
    homes[used] = np.where(
        (most > _LEAST_SHARE * uses[used]) & ~is_tied, table.argmax(axis=1), NONE
    )
    tied[used] = is_tied & (most == uses[used])
    for own, other in ((rows.plus, rows.minus), (rows.minus, rows.plus)):
        at = np.flatnonzero(tied[own])  # all on one arc: it is at the end that its partner is not
        at = at[(homes[other[at]] == rows.tail[at]) | (homes[other[at]] == rows.head[at])]
        homes[own[at]] = rows.tail[at] + rows.head[at] - homes[other[at]]
    return homes


def are_local(rows: Differences, homes: Numbers) -> Mask:
    """Whether each row's variables belong to the ends of its arc."""
    plus, minus = [
        (x == NONE) | (homes[x] == rows.tail) | (homes[x] == rows.head)
        for x in (rows.plus, rows.minus)
    ]
    return plus & minus


def find_chains(
    rows: Differences, stays: Differences, homes: Numbers, rings: Sequence[range]
) -> Iterator[Chain]:
    """The rows are local, and none is on an arc from a node to itself."""
    crosses = (rows.plus != NONE) & (rows.minus != NONE) & (homes[rows.plus] != homes[rows.minus])
    plus, minus = rows.plus[crosses], rows.minus[crosses]
    is_forward = homes[plus] == rows.head[crosses]
    later, earlier = np.where(is_forward, plus, minus), np.where(is_forward, minus, plus)
    few = slice(None, None, len(later) // (_AMPLE_VOTES * rings[-1].stop) * 10 + 1)
    groups = _joined(_joined(np.arange(len(homes)), later[few], earlier[few]), later, earlier)
    roles = np.zeros((2, len(homes)), bool)
    roles[0, later] = roles[1, earlier] = True
    sizes = np.bincount(groups[roles.any(axis=0)])
    group_of_row = groups[np.maximum(rows.plus, rows.minus)]
    is_whole = (np.minimum(rows.plus, rows.minus) == NONE) | (
        groups[rows.plus] == groups[rows.minus]
    )
    for group in np.flatnonzero(sizes >= max(2, _LEAST_COVER * min(map(len, rings)))):
        ends = np.full((2, rings[-1].stop), NONE)
        members = roles & (groups == group)
        for end, own in zip(ends, members, strict=True):
            end[homes[own]] = np.flatnonzero(own)
        if (ends != NONE).sum() == members.sum():
            own_stays = stays.where((groups[stays.plus] == group) & (groups[stays.minus] == group))
            yield Chain(ends[0], ends[1], rows.where(is_whole & (group_of_row == group)), own_stays)


def idle_values(
    loops: Differences, bounds: Bounds, domains: Sequence[IntSet]
) -> tuple[Numbers, Mask]:
    """What each variable is if its node is left out, and the rows that this does not satisfy."""
    values = bounds.low.copy()
    for _ in range(2):  # a node has up to two variables in a chain
        np.maximum.at(values, loops.plus, values[loops.minus] + loops.gap)
        values[NONE] = 0
        for x in np.flatnonzero(values != bounds.low).tolist():
            higher = domains[x] & IntSet.between(int(values[x]), INFINITY)
            values[x] = higher.low if higher else domains[x].high
    return values, ~loops.follow_from(Bounds(values, values))


def _joined(groups: Numbers, a: Numbers, b: Numbers) -> Numbers:
    """Each variable's group is named by its least member. Each `a` joins its `b`."""
    while (apart := groups[a] != groups[b]).any():
        a, b = a[apart], b[apart]
        np.minimum.at(groups, np.maximum(groups[a], groups[b]), np.minimum(groups[a], groups[b]))
        while (groups[groups] != groups).any():
            groups = groups[groups]
    return groups


def _floors(chain: Chain, low: Numbers, arcs: Mask) -> Numbers:
    """A floor holds at a node if all its arcs in, or all its arcs out, have one as high."""
    rows = chain.rows.where((chain.rows.minus == NONE) & (chain.rows.plus != NONE))
    low, size = low.copy(), len(arcs)
    for own, other, counts in (
        (rows.head, rows.tail, arcs.sum(axis=0)),
        (rows.tail, rows.head, arcs.sum(axis=1)),
    ):
        at = (rows.plus == chain.entering[own]) | (rows.plus == chain.leaving[own])
        keys, places = np.unique(rows.plus[at] * size + other[at], return_inverse=True)
        highest, loosest = np.full(len(keys), NEVER), np.full(len(low), -NEVER)
        np.maximum.at(highest, places, rows.gap[at])
        np.minimum.at(loosest, keys // size, highest)
        covered = np.bincount(keys // size, minlength=len(low))[rows.plus[at]] == counts[own[at]]
        raised = rows.plus[at][covered]
        low[raised] = np.maximum(low[raised], loosest[raised])
    return low
