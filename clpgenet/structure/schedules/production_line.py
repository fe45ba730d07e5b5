"""Finds a permutation by position that drives times, as the order of a flow shop's jobs does.

The cost must be a nest of `max` and sums. A *state* of a position is a time that depends on no
later position, and that the next one reads. Each is the greatest of some states, of its position
or the one before, plus lags. If that step is alike at two positions, it is taken to hold for all.
"""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.inverse import Inverse
from clpgenet.model.expressions import Expression, Formula, Maximum, Variable
from clpgenet.model.traversal import fold, scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.schedules.choices import column, columns_of
from clpgenet.structure.schedules.lags import Lag, opened
from clpgenet.structure.schedules.schedule import LATEST_TIME, Choice

_FEWEST_JOBS = 6
_MOST_STATES = 200
_MOST_LAGS = 4_000_000  # in all the tables


class Wait(NamedTuple):
    """For a state, or for time 0 if `state` is None. `lags` has one for each job, or else for each
    job before and within that for each job."""

    state: int | None
    is_previous: bool
    lags: tuple[int, ...]


class ProductionLine(NamedTuple):
    """The cost seems to follow the greatest state of the last position. That is a guess, since
    positions near the ends are not looked at: it may guide a search, and proves nothing.

    `constraint` makes `order` a permutation. `places` is its inverse, if the model has one.
    """

    constraint: Formula
    order: list[Variable]
    places: list[Variable]
    is_reversed: bool  # the times run from the last position to the first
    steps: list[list[Wait]]  # for each state; it waits only for earlier ones of its own position


def find_production_line(structure: Structure, deadline: Deadline) -> ProductionLine | None:
    cost = opened([(structure.cost, 1)] if structure.cost else [])
    ends = [x for x, weight in cost.terms.items() if weight > 0 and type(x) is Maximum]
    if not ends:
        return None
    end = max(ends, key=lambda x: x.high - x.low)
    for constraint in sorted(structure.constraints, key=lambda x: type(x) is not Inverse):
        for order, places in _permutations(constraint):
            for is_reversed in (False, True):
                if steps := _Recurrence(order[:: -1 if is_reversed else 1], deadline).steps(end):
                    return ProductionLine(constraint, order, places, is_reversed, steps)
    return None


def has_permutation(structure: Structure) -> bool:
    return any(map(_permutations, structure.constraints))


def _permutations(constraint: Formula) -> list[tuple[list[Variable], list[Variable]]]:
    if type(constraint) not in (AllDifferent, Inverse):
        return []
    members = [x for x in dict.fromkeys(constraint.operands) if type(x) is Variable]
    if len(members) < max(len(constraint.operands), _FEWEST_JOBS):
        return []
    if type(constraint) is not Inverse:
        return [(members, [])] if _span_all(members, members[0].low) else []
    xs, ys = members[: len(members) // 2], members[len(members) // 2 :]
    fits = _span_all(xs, constraint.first_y) and _span_all(ys, constraint.first_x)
    return [(xs, ys), (ys, xs)] if fits else []


def _span_all(members: Sequence[Variable], first: int) -> bool:
    return all((x.low, x.high) == (first, first + len(members) - 1) for x in members)


Terms = frozenset[tuple[Expression, int]]


class _Reach(NamedTuple):
    """The first and last positions that a node depends on."""

    first: int
    last: int


class _Recurrence:
    def __init__(self, order: Sequence[Variable], deadline: Deadline) -> None:
        self._order, self._deadline = order, deadline
        self._nothing = _Reach(len(order), -1)
        self._reaches: dict[Expression, _Reach] = {x: _Reach(k, k) for k, x in enumerate(order)}

    def steps(self, end: Expression) -> list[list[Wait]] | None:
        last = fold(end, self._reach, self._reaches).last
        states: dict[int, dict[Terms, None]] = {last: {frozenset([(end, 1)]): None}}
        for position in range(last, 2, -1):
            if not (earlier := self._earlier_states(states[position], position)):
                return None
            states[position - 1] = earlier
            if len(states.get(position + 1, ())) == len(states[position]) == len(earlier):
                return self._common_step(states, position + 1)
        return None

    def _reach(self, _: Expression, parts: list[_Reach]) -> _Reach:
        self._deadline.check()
        return (
            _Reach(min(x.first for x in parts), max(x.last for x in parts))
            if parts
            else self._nothing
        )

    def _split(self, terms: Terms, position: int) -> tuple[Terms, list[tuple[Expression, int]]]:
        """Into a time, and the lags of the job at this position."""
        lags = []
        for node, weight in terms:
            first, last = self._reaches[node]
            if last < 0 or (last == position and first >= position - 1):
                lags.append((node, weight))
        return terms.difference(lags), lags

    def _paths(
        self, state: Terms, own: dict[Terms, None], position: int
    ) -> list[tuple[Terms, Lag]] | None:
        """What the state is the greatest of: other states, or none, each with a lag."""
        found: list[tuple[Terms, Lag]] = []
        waiting = [(state, Lag((), 0))]
        for terms, (passed, constant) in waiting:
            self._deadline.check()
            if terms is not state and terms in own:
                found.append((terms, Lag(passed, constant)))
                continue
            time, lags = self._split(terms, position)
            passed += tuple(lags)
            if all(self._reaches[x].last < position for x, _ in time) or (
                time != state and time in own
            ):
                found.append((time, Lag(passed, constant)))
                continue
            (node, weight), *more = time
            if more or weight != 1 or type(node) is not Maximum or len(waiting) > 10 * _MOST_STATES:
                return None
            for operand in node.operands:
                total = opened([(operand, 1)], constant)
                waiting.append((frozenset(total.terms.items()), Lag(passed, total.constant)))
        return found

    def _earlier_states(self, own: dict[Terms, None], position: int) -> dict[Terms, None] | None:
        earlier: dict[Terms, None] = {}
        for state in own:
            if (paths := self._paths(state, own, position)) is None:
                return None
            earlier.update((time, None) for time, _ in paths if time and time not in own)
        return earlier if len(earlier) <= _MOST_STATES else None

    def _common_step(
        self, states: dict[int, dict[Terms, None]], position: int
    ) -> list[list[Wait]] | None:
        """A state is known again at the next position by its lags, and by what it waits for."""
        names: dict[object, int] = {}
        waits, numbers = [], []
        for own in (position, position - 1):
            if (found := self._waits(states[own], own)) is None:
                return None
            number: dict[Terms, int] = {}
            while ready := [
                x
                for x in found
                if x not in number and all(y in number or y not in found for y in found[x])
            ]:
                for state in ready:
                    key = sorted(
                        (number.get(x, -1 if x else -2), lags) for x, lags in found[state].items()
                    )
                    number[state] = names.setdefault(tuple(key), len(names))
            if sorted(number.values()) != list(range(len(states[own]))):
                return None
            waits.append(found)
            numbers.append(number)
        every = numbers[0] | numbers[1]
        return [
            [Wait(every.get(x), x not in numbers[0], lags) for x, lags in waits[0][state].items()]
            for state in numbers[0]
        ]

    def _waits(
        self, own: dict[Terms, None], position: int
    ) -> dict[Terms, dict[Terms, tuple[int, ...]]] | None:
        paths = {state: self._paths(state, own, position) or [] for state in own}
        nodes = [x for found in paths.values() for _, (terms, _) in found for x, _ in terms]
        has_pairs = any(self._reaches[x].first < position for x in nodes)
        values = range(self._order[0].low, self._order[0].high + 1)
        if has_pairs and 2 * len(own) * len(values) ** 2 > _MOST_LAGS:
            return None
        options = [(a, b) for a in (values if has_pairs else values[:1]) for b in values]
        known = columns_of(Choice((self._order[position - 1], self._order[position]), options))
        # Any other variable, such as a time before the first job, is taken at its least.
        for variable in {x for node in set(nodes) for x in scope(node)}.difference(known):
            known[variable] = [variable.low] * len(options)
        waits: dict[Terms, dict[Terms, tuple[int, ...]]] = {}
        for state, found in paths.items():
            sources = waits[state] = {}
            for time, (terms, constant) in found:
                self._deadline.check()
                lags = [constant] * len(options)
                for node, weight in terms:
                    lags = [
                        a + weight * b
                        for a, b in zip(lags, column(node, known, len(options)), strict=True)
                    ]
                if max(map(abs, lags)) > LATEST_TIME:
                    return None
                sources[time] = tuple(map(max, lags, sources.get(time, lags)))
            # States are not negative, so a wait for time 0 is mostly implied by another.
            start = sources.pop(frozenset(), None)
            if start and not any(all(map(int.__le__, start, lags)) for lags in sources.values()):
                sources[frozenset()] = start
        return waits
