"""Constraints that say an assignment comes no later than its image under each swap.

All compare assignments in one order of the variables. So among the solutions that the swaps map
onto each other, the first in that order satisfies every one.
"""

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import islice, takewhile

from clpgenet.checkers.complete.symmetry.encoding import Encoding
from clpgenet.checkers.complete.symmetry.graph import Swap
from clpgenet.checkers.complete.symmetry.sorts import Sort
from clpgenet.model import logic
from clpgenet.model.constraints.lex_lesseq import lex_lesseq
from clpgenet.model.expressions import Truth, Variable
from clpgenet.model.intset import LARGEST, IntSet

# Any prefix of a comparison is valid, and the later places seldom decide it.
_MOST_PLACES = 128
_MOST_PLACES_IN_ALL = 2_500
_LARGEST_COMPARED = LARGEST // 16


class Ordering:
    """`affected` holds the variables whose value some swap may change."""

    def __init__(self, encoding: Encoding, swaps: Sequence[Swap]) -> None:
        self._encoding = encoding
        self._places = max(min(_MOST_PLACES, _MOST_PLACES_IN_ALL // len(swaps)), 1)
        variables, values, parents = encoding.variables, encoding.values, encoding.graph.parents
        moved = sorted({leaf for swap in swaps for leaf in swap})
        members: dict[Sort, list[int]] = {values[leaf][0]: [] for leaf in moved if leaf in values}
        for leaf, variable in enumerate(variables):
            if (sort := encoding.sorts.get(variable)) and sort in members:
                members[sort].append(leaf)
        # Variables whose values are permuted come first, led by the most constrained.
        for leaves in members.values():
            leaves.sort(key=lambda leaf: -len(parents[leaf]))
        self._members = members
        order = [leaf for leaves in [*members.values(), moved] for leaf in leaves]
        self._order = [leaf for leaf in dict.fromkeys(order) if leaf not in values]
        self._rank = {leaf: rank for rank, leaf in enumerate(self._order)}
        self.affected = frozenset(variables[leaf] for leaf in self._order)

    def constraints(self, swap: Swap) -> list[Truth]:
        encoding, rank = self._encoding, self._rank.__getitem__
        variables, values = encoding.variables, encoding.values
        permuted = dict.fromkeys(values[leaf][0] for leaf in swap if leaf in values)
        moved = sorted((leaf for leaf in swap if leaf not in values), key=rank)
        changing = merge(moved, *(self._members[sort] for sort in permuted), key=rank)
        leaves = list(islice(changing, 2 * self._places))

        def permuted_sort(leaf: int) -> Sort | None:
            sort = encoding.sorts.get(variables[leaf])
            return sort if sort in permuted else None

        # The comparison stops at the first variable that changes in some other way.
        sort = permuted_sort(leaves[0])
        leading = takewhile(
            lambda leaf: permuted_sort(leaf) is sort and (leaf in swap) == (sort is None), leaves
        )
        if sort is None:
            firsts = [leaf for leaf in leading if rank(leaf) < rank(swap[leaf])][: self._places]
            return _no_later([variables[x] for x in firsts], [variables[swap[x]] for x in firsts])
        own = [leaf for leaf in swap if leaf in values and values[leaf][0] is sort]
        lower = IntSet.of(values[leaf][1] for leaf in own if leaf < swap[leaf])
        higher = IntSet.of(values[leaf][1] for leaf in own if leaf > swap[leaf])
        return list(_precedence([variables[x] for x in leading][: self._places], lower, higher))


def _no_later(xs: list[Variable], ys: list[Variable]) -> list[Truth]:
    if any(max(-x.low, x.high) > _LARGEST_COMPARED for x in xs + ys):
        return []
    return [logic.compare("<=", xs[0], ys[0]) if len(xs) == 1 else lex_lesseq(xs, ys)]


def _precedence(xs: list[Variable], lower: IntSet, higher: IntSet) -> Iterator[Truth]:
    """No variable takes a higher value until an earlier one has taken a lower."""
    not_higher = ~higher
    seen: Truth = False
    for x in xs:
        yield logic.holds(logic.disjunction([logic.within(x, not_higher), seen]))
        seen = logic.holds(logic.disjunction([logic.within(x, lower), seen]))
