"""Finds in a store a circuit whose arcs take time, and what each arc costs."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.checkers.complete.loading.pairs import Literal, View, mirrored
from clpgenet.model.constraints.circuit import Circuit
from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.logic import conjuncts
from clpgenet.model.model import Objective
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline
from clpgenet.structure.cases import Cases, Form

LARGEST = 1 << 34  # of a time or a cost
_FEWEST_NODES, _MOST_NODES = 4, 62  # a set of nodes is one machine word
_MOST_CONSTRAINTS = 20_000
_MOST_CASES = 70_000

Arc = tuple[int, int]
Clock = tuple[int, Variable]  # with a sign, since a model may count backwards
Delays = dict[tuple[Clock, Clock], int]


class Round(NamedTuple):
    """What every solution satisfies. The cost is at least `offset` plus that of the arcs taken.

    Each node's time is within its window. An arc that is taken, if it has a delay, puts the time
    at its end at least that much after the time at its start.
    """

    literals: dict[Arc, Literal]
    windows: list[tuple[int, int]]
    delays: dict[Arc, int]
    costs: dict[Arc, int]
    offset: int


def find_round(
    store: Store, loaded: LoadedStore, objective: Objective | None, deadline: Deadline
) -> Round | None:
    if len(store.constraints) > _MOST_CONSTRAINTS:
        return None
    goals = conjuncts(store.constraints, through_holds=True)
    circuits = [goal for goal in goals if type(goal) is Circuit]
    if len(circuits) != 1 or not _FEWEST_NODES <= len(circuits[0].operands) <= _MOST_NODES:
        return None
    return _Reader(circuits[0], loaded, deadline).read(goals, objective)


class _Reader:
    def __init__(self, circuit: Circuit, loaded: LoadedStore, deadline: Deadline) -> None:
        self._loaded, self._deadline, self._first = loaded, deadline, circuit.first
        self._nodes = {x: node for node, x in enumerate(circuit.operands)}
        self._cases = Cases(circuit.operands, loaded.heuristics.definitions, deadline)
        values = IntSet.between(circuit.first, circuit.first + len(circuit.operands) - 1)
        self._arcs: list[Mapping[int, Literal]] = [
            loaded.loader.posting.choices_within(loaded.loader.view(x), values)
            for x in circuit.operands
        ]

    def read(self, goals: Sequence[Formula], objective: Objective | None) -> Round | None:
        stated, count = self._stated_delays(goals), len(self._arcs)
        clocks = _clocks(stated)
        delays = {
            (start, end): own[clocks[start], clocks[end]]
            for (start, end), own in stated.items()
            if (clocks[start], clocks.get(end)) in own
        }
        literals = {
            (node, value - self._first): literal
            for node, own in enumerate(self._arcs)
            for value, literal in own.items()
        }
        if 2 * len(delays) < len(literals):
            return None
        bounds = self._loaded.engine.bounds
        windows = [bounds(self._view(clocks[n])) if n in clocks else (0, 0) for n in range(count)]
        costs, offset = self._costs(objective) if objective else ({}, 0)
        numbers = [*delays.values(), *costs.values(), *(end for ends in windows for end in ends)]
        if max(map(abs, numbers), default=0) > LARGEST:
            return None
        return Round(literals, windows, delays, costs, offset)

    def _view(self, clock: Clock) -> View:
        view = self._loaded.loader.view(clock[1])
        return view if clock[0] > 0 else mirrored(view)

    def _cases_of(self, node: Expression) -> Iterator[tuple[Arc, dict[Expression, int]]]:
        (x,) = self._cases.successors_in(node)
        self._deadline.check()
        for value in self._arcs[self._nodes[x]]:
            yield (self._nodes[x], value - self._first), {x: value}

    def _stated_delays(self, goals: Sequence[Formula]) -> dict[Arc, Delays]:
        """For each arc, the least that one clock is after another if it is taken."""
        own = [goal for goal in goals if len(self._cases.successors_in(goal)) == 1]
        stated: defaultdict[Arc, Delays] = defaultdict(dict)
        for goal in own if len(own) * len(self._arcs) <= _MOST_CASES else ():
            for arc, case in self._cases_of(goal):
                for form, allowed in self._cases.facts(goal, case):
                    for pair, delay in _delays(form.terms, form.offset, allowed):
                        stated[arc][pair] = max(delay, stated[arc].get(pair, delay))
        return stated

    def _costs(self, objective: Objective) -> tuple[dict[Arc, int], int]:
        """Whatever does not follow from one arc is counted at its least."""
        sign = -1 if objective.maximize else 1
        total = self._cases.form(objective.expression, {})
        costs: defaultdict[Arc, int] = defaultdict(int)
        offset = sign * total.offset
        for term, weight in total.terms.items():
            if len(self._cases.successors_in(term)) != 1:
                offset += Form({term: weight}, 0).least(sign)
                continue
            for arc, case in self._cases_of(term):
                costs[arc] += self._cases.form(term, case).least(sign * weight)
        return costs, offset


def _delays(
    terms: Mapping[Expression, int], offset: int, allowed: IntSet
) -> Iterator[tuple[tuple[Clock, Clock], int]]:
    """If the sum is of two variables, each weighing 1 or -1."""
    clocks = [(k, x) for x, k in terms.items() if abs(k) == 1 and type(x) is Variable]
    if len(clocks) == len(terms) == 2 and allowed.spans:
        for (sign, x), (other_sign, y) in (clocks, clocks[::-1]):
            if allowed.high < INFINITY:
                yield ((sign, x), (-other_sign, y)), offset - allowed.high
            if allowed.low > -INFINITY:
                yield ((-sign, x), (other_sign, y)), allowed.low - offset


def _clocks(stated: Mapping[Arc, Delays]) -> dict[int, Clock]:
    """For each node, the one that most of its arcs start from; of those, one that moves on."""
    votes: defaultdict[int, Counter[Clock]] = defaultdict(Counter)
    for (start, _), delays in stated.items():
        for (clock, _), delay in delays.items():
            votes[start][clock] += 3 if delay > 0 else 2
    return {node: own.most_common(1)[0][0] for node, own in votes.items()}
