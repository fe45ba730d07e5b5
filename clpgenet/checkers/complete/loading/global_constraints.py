"""The global constraints that this engine has something better for than their decompositions."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from clpgenet.checkers.complete.engine import Engine
from clpgenet.checkers.complete.loading import variables as encodings
from clpgenet.checkers.complete.loading.inequalities import Inequalities
from clpgenet.checkers.complete.loading.pairs import (
    FALSE,
    TRUE,
    Literal,
    View,
    mirrored,
    negation,
    shifted,
)
from clpgenet.checkers.complete.loading.variables import Choices, Variables
from clpgenet.checkers.complete.propagators.circuit import Circuit, StronglyConnected
from clpgenet.checkers.complete.propagators.distinct_bounds import DistinctBounds
from clpgenet.checkers.complete.propagators.edge_finding import EdgeFinding
from clpgenet.checkers.complete.propagators.matching import Matching
from clpgenet.model.constraints import alldifferent, circuit, table
from clpgenet.model.intset import IntSet
from clpgenet.search.follower import Table
from clpgenet.source.deadline import Deadline

# Values of all the members of an `alldifferent`, and of one, as a multiple of `MOST_ENCODED`.
_MOST_DISTINCT_VALUES = 1_100_000
_WIDEST_DISTINCT = 4


class GlobalConstraints:
    """Each method in `POSTERS` posts `when -> constraint`, given the views of its operands.

    `permutations` and `circuits` are those that always hold, for branching to use.
    """

    def __init__(self, engine: Engine, variables: Variables, inequalities: Inequalities) -> None:
        self.deadline = Deadline()
        self._agenda, self._clause = engine.agenda, engine.add_clause
        self._variables, self._inequalities = variables, inequalities
        self.permutations: list[dict[View, Choices]] = []
        self.circuits: list[tuple[Sequence[View], int]] = []
        self.tables: list[Table] = [self.permutations, self.circuits]

    def all_different(self, _: object, xs: Sequence[View], when: Literal) -> None:
        ranges, sizes = list(map(self._variables.bounds, xs)), list(map(self._variables.size, xs))
        widest = max(_WIDEST_DISTINCT * encodings.MOST_ENCODED, len(xs))
        if len(xs) < 2:
            return
        if max(r[1] for r in ranges) - min(r[0] for r in ranges) + 1 < len(xs):
            self._clause([negation(when)])
        elif max(sizes) > widest or sum(sizes) > _MOST_DISTINCT_VALUES:
            DistinctBounds(self._agenda, xs, when)
        else:
            self._match(xs, self._choices(xs), when)

    def _choices(self, xs: Sequence[View]) -> list[Choices]:
        found = []
        for x in xs:
            self.deadline.check()
            found.append(self._variables.choices(x))
        return found

    def _match(self, xs: Sequence[View], members: Sequence[Choices], when: Literal) -> None:
        takers: defaultdict[int, list[Literal]] = defaultdict(list)
        for choices in members:
            for value, literal in choices.items():
                takers[value].append(literal)
        for literals in takers.values():
            self.deadline.check()
            self._inequalities.at_most_one(literals, when)
            if len(takers) == len(members):
                self._clause([negation(when), *literals])
        if len(members) > 2:
            targets = {value: target for target, value in enumerate(takers)}
            arcs = [[(targets[value], own[value]) for value in own] for own in members]
            Matching(self._agenda, arcs, len(targets), when)
        if when == TRUE and len(takers) == len(members):
            self.permutations.append(dict(zip(xs, members, strict=True)))

    def circuit(self, node: circuit.Circuit, xs: Sequence[View], when: Literal) -> None:
        nodes, members = IntSet.between(node.first, node.first + len(xs) - 1), []
        for own, x in enumerate(xs, node.first):
            self.deadline.check()
            self._variables.confine(x, nodes, when)
            choices = self._choices_within(x, nodes)
            if len(xs) > 1:
                self._clause([negation(when), negation(choices.pop(own, FALSE))])
            members.append(choices)
        self._match(xs, members, when)
        arcs = [[(value - node.first, own[value]) for value in own] for own in members]
        Circuit(self._agenda, arcs, when)
        StronglyConnected(self._agenda, arcs, when)
        if when == TRUE:
            self.circuits.append((xs, node.first))

    def _choices_within(self, x: View, values: IntSet) -> Choices:
        variables = self._variables
        if variables.size(x) <= max(encodings.MOST_ENCODED, 4 * values.size):
            return {v: literal for v, literal in variables.choices(x).items() if v in values}
        return {value: variables.equals(x, value) for value in values & variables.values(x)}

    def table(self, node: table.Table, xs: Sequence[View], when: Literal) -> None:
        """A value needs a row that supports it. With two columns, the rows need no literals."""
        unless, rows = negation(when), sorted(node.rows)
        columns = []
        for place, x in enumerate(xs):
            self.deadline.check()
            used = IntSet.of({row[place] for row in rows})
            columns.append(self._choices_within(x, used))
            self._variables.confine(x, used, when)
        rows = [row for row in rows if all(map(dict.__contains__, columns, row))]
        supports: list[dict[int, list[Literal]]] = [{v: [] for v in column} for column in columns]
        for number, row in enumerate(rows if len(xs) > 1 else ()):
            if number % 1024 == 0:
                self.deadline.check()
            cells = list(map(dict.__getitem__, columns, row))
            if len(xs) == 2:
                supports[0][row[0]].append(cells[1])
                supports[1][row[1]].append(cells[0])
                continue
            fits = (
                self._variables.new_boolean()
                if when == TRUE
                else self._inequalities.new_free_boolean()
            )
            for cell, value, own in zip(cells, row, supports, strict=True):
                self._clause([negation(fits), cell])
                own[value].append(fits)
        for column, own in zip(columns, supports, strict=True):
            for value, literal in column.items() if len(xs) > 1 else ():
                self._clause([unless, negation(literal), *own[value]])
        if not rows:
            self._clause([unless])

    def unary_resource(self, starts: Sequence[View], durations: Sequence[int]) -> None:
        """For tasks that other constraints already keep apart."""
        ends = [
            mirrored(shifted(x, duration)) for x, duration in zip(starts, durations, strict=True)
        ]
        for views in (starts, ends):
            EdgeFinding(self._agenda, views, durations, TRUE)


POSTERS: dict[type, Callable[[GlobalConstraints, Any, Sequence[View], Literal], None]] = {
    alldifferent.AllDifferent: GlobalConstraints.all_different,
    circuit.Circuit: GlobalConstraints.circuit,
    table.Table: GlobalConstraints.table,
}
