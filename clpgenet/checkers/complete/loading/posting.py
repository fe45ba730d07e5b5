"""What a global constraint is posted with, and what it leaves for branching to use."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading import variables as encodings
from clpgenet.checkers.complete.loading.inequalities import Inequalities
from clpgenet.checkers.complete.loading.pairs import TRUE, Literal, View
from clpgenet.checkers.complete.loading.terms import Terms
from clpgenet.checkers.complete.loading.variables import Choices, Variables
from clpgenet.model.intset import IntSet
from clpgenet.search.follower import Table
from clpgenet.source.deadline import Deadline

Task = tuple[View, View, View]  # its start, duration and use


class ValuesInUse(NamedTuple):
    """`total` is at least how many entries have a taker with its value there. Each taker has one of
    its values."""

    takers: list[dict[View, int]]
    total: View


class Packing(NamedTuple):
    """Items of these sizes make up the loads."""

    sizes: Sequence[int]
    loads: Sequence[View]


class Structures:
    """Those that always hold. A circuit comes with its first index, a resource its capacity."""

    def __init__(self) -> None:
        self.permutations: list[dict[View, Choices]] = []
        self.circuits: list[tuple[Sequence[View], int]] = []
        self.resources: list[tuple[Sequence[Task], View]] = []
        self.disjunctions: list[tuple[Literal, Sequence[Literal]]] = []  # each with its condition
        self.starts: dict[View, None] = {}  # of all the tasks
        self.ordered: dict[object, None] = {}  # the pairs that may not overlap
        self.counts: list[tuple[Sequence[View], IntSet, View]] = []  # of what, which, and how many
        self.values_in_use: list[ValuesInUse] = []
        self.packings: list[Packing] = []
        self.tables: list[Table] = [
            self.counts,
            self.values_in_use,
            self.packings,
            self.permutations,
            self.circuits,
            self.resources,
            self.disjunctions,
            self.starts,
            self.ordered,
        ]


class Posting:
    def __init__(
        self, engine: Engine, variables: Variables, inequalities: Inequalities, terms: Terms
    ) -> None:
        self.agenda, self.clause, self.bounds = engine.agenda, engine.add_clause, engine.bounds
        self.variables, self.inequalities, self.terms = variables, inequalities, terms
        self.is_true, self.structures, self.deadline = engine.is_true, Structures(), Deadline()

    def choices_within(self, x: View, values: IntSet) -> Choices:
        """The literals for just these values, where the variable has far more."""
        self.deadline.check()
        variables = self.variables
        if variables.size(x) <= max(encodings.MOST_ENCODED, 4 * values.size):
            return {v: literal for v, literal in variables.choices(x).items() if v in values}
        return {value: variables.equals(x, value) for value in values & variables.values(x)}

    def new_support(self, when: Literal) -> Literal:
        """A Boolean that the constraint fixes, if its condition holds."""
        return (
            self.variables.new_boolean() if when == TRUE else self.inequalities.new_free_boolean()
        )
