"""What follows from counting over several constraints, which no one of them can see."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from clpgenet.checkers.complete.bounds.fewest_bins import fewest_bins
from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.loader import Loader
from clpgenet.checkers.complete.loading.pairs import TRUE, View, at_least
from clpgenet.checkers.complete.loading.posting import ValuesInUse
from clpgenet.checkers.complete.propagators.at_most_one import AtMostOne
from clpgenet.checkers.complete.propagators.linear import Linear
from clpgenet.model.intset import EMPTY, IntSet
from clpgenet.source.deadline import Deadline

_TERM_WORK = 100  # to read one
_TAKER_WORK = 1_500
_SIZE_WORK = 5_000  # for each size of item, in `fewest_bins`
_MOST_RESOURCES = 4  # ways to weigh the takers of one list


class _Limit(NamedTuple):
    """The takers that have one value weigh no more than `room` together."""

    weights: dict[View, int]
    room: int


def add_up_counts(loader: Loader) -> None:
    """Counts of one list, of values that do not overlap, add up to no more than its length."""
    families = defaultdict(list)
    for xs, counted, total in loader.structures.counts:
        families[tuple(sorted(xs))].append((counted, total))
    for xs, counts in families.items():
        union, totals = EMPTY, []
        for counted, total in sorted(counts, key=lambda count: count[0].size):
            if not union & counted:
                union |= counted
                totals.append((1, total))
        if len(totals) > 1:
            others, domains = ~union, [loader.variables.values(x) for x in xs]
            least, most = (
                sum(not x & others for x in domains),
                sum(bool(x & union) for x in domains),
            )
            loader.inequalities.within(totals, IntSet.between(least, most))


def bound_loaded_bins(engine: Engine, loader: Loader, deadline: Deadline) -> None:
    """As many of a `binpacking`'s loads are above 0 as its items need."""
    for sizes, loads in loader.structures.packings:
        deadline.check()
        engine.charge(_SIZE_WORK * len(set(sizes)) + _TAKER_WORK * len(loads))
        ranges = list(map(engine.bounds, loads))
        fewest = fewest_bins(sizes, [high for _, high in ranges])
        if fewest > sum(low > 0 for low, _ in ranges):
            flags = [(1, loader.variables.as_integer(at_least(load, 1))) for load in loads]
            engine.add_clause([at_least(loader.terms.total(flags, 0), fewest)])


def bound_values_in_use(engine: Engine, loader: Loader, deadline: Deadline) -> None:
    """A list has as many values as it needs, where a sum or a `cumulative` limits their takers."""
    lists = loader.structures.values_in_use
    lists = [own._replace(takers=_possible(loader, own.takers)) for own in lists]
    limits = _limits(engine, loader, lists, deadline) if lists else []
    for (takers, total), by_value in zip(lists, limits, strict=True):
        for sizes in _resources([limit for own in by_value for limit in own]):
            deadline.check()
            rooms = [_room(sizes, *both) for both in zip(takers, by_value, strict=True)]
            engine.add_clause([at_least(total, fewest_bins(sizes.values(), rooms))])


def _possible(loader: Loader, takers: Sequence[Mapping[View, int]]) -> list[dict[View, int]]:
    domains = {x: loader.variables.values(x) for x in {x for own in takers for x in own}}
    return [{x: value for x, value in own.items() if value in domains[x]} for own in takers]


def _limits(
    engine: Engine, loader: Loader, lists: Sequence[ValuesInUse], deadline: Deadline
) -> list[list[list[_Limit]]]:
    """For each value of each list."""
    limits: list[list[list[_Limit]]] = [[[] for _ in own.takers] for own in lists]
    # By side: for a value of a list, one taker that raises the side by having it.
    raisers = defaultdict[int, dict[tuple[int, int], View]](dict)
    for number, own in enumerate(lists):
        for place, takers in enumerate(own.takers):
            deadline.check()
            engine.charge(_TAKER_WORK * len(takers))
            for x, value in takers.items():
                for side, bound in loader.variables.signs_of(x, value):
                    low, high = engine.bounds((side, 0))
                    if low < bound <= high == low + 1:
                        raisers[side][number, place] = x
    for terms, limit in _sums(engine, deadline):
        weights = defaultdict[tuple[int, int], dict[View, int]](dict)
        for weight, side in terms:
            limit -= weight * engine.bounds((side, 0))[0]
            for key, x in raisers.get(side, {}).items():
                weights[key][x] = weight
        for (number, place), own_weights in weights.items():
            if sum(own_weights.values()) > limit:
                limits[number][place].append(_Limit(own_weights, limit))
    for tasks, capacity in loader.structures.resources:
        deadline.check()
        uses = {
            x: engine.bounds(use)[0] for x, length, use in tasks if engine.bounds(length)[0] > 0
        }
        for number, own in enumerate(lists):
            if any(not uses.keys().isdisjoint(takers) for takers in own.takers):
                for place, takers in enumerate(own.takers):
                    if len(set(takers.values())) == 1:  # they would all start together
                        together = {x: uses[x] for x in takers if x in uses}
                        limits[number][place].append(_Limit(together, engine.bounds(capacity)[1]))
    return limits


def _sums(engine: Engine, deadline: Deadline) -> Iterator[tuple[list[tuple[int, int]], int]]:
    """The weights and sides, and the limit, of each that always holds."""
    for propagator in engine.agenda.propagators:
        if isinstance(propagator, Linear):
            terms, limit, condition = propagator.describe()
        elif isinstance(propagator, AtMostOne):
            literals, condition = propagator.describe()
            on_booleans = [(x, k) for x, k in literals if engine.bounds((x, 0)) == (k - 1, k)]
            terms, limit = [(1, x) for x, _ in on_booleans], 1 + sum(k - 1 for _, k in on_booleans)
        else:
            continue
        deadline.check()
        engine.charge(_TERM_WORK * len(terms))
        if condition == TRUE:
            yield terms, limit


def _resources(limits: Sequence[_Limit]) -> list[dict[View, int]]:
    """Sizes for the takers, from limits that agree. Any sizes would give a true bound."""
    resources: list[dict[View, int]] = []
    for weights, _ in sorted(limits, key=lambda limit: -len(limit.weights)):
        for sizes in resources:
            if all(sizes.get(x, weight) == weight for x, weight in weights.items()):
                sizes |= weights
                break
        else:
            resources += [dict(weights)] * (len(resources) < _MOST_RESOURCES)
    return resources


def _room(sizes: Mapping[View, int], takers: Mapping[View, int], limits: Sequence[_Limit]) -> int:
    """The most that the sizes of one value's takers can add up to."""
    rooms = [sum(sizes.get(x, 0) for x in takers)]
    for weights, room in limits:
        rooms.append(room + sum(max(sizes.get(x, 0) - weights.get(x, 0), 0) for x in takers))
    return min(rooms)
