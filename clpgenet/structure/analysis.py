"""A store as the local searches read it: decisions, constraints on them, and a cost."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeVar, cast

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expression
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import IntSet
from clpgenet.source.deadline import Deadline
from clpgenet.structure.grids import Grid
from clpgenet.structure.substitution import Substitution

Found = TypeVar("Found")


class Structure:
    """It never changes, so searches on several threads may share it.

    `variables[v.index]` is `v`, and `domains[v.index]` is what the store leaves to it. No
    constraint is an `and`, or wrapped by `holds`. `cost` is to be least.

    A *computed* variable is mentioned nowhere: its value follows from the others'.
    """

    def __init__(
        self,
        variables: Sequence[Variable],
        domains: Sequence[IntSet],
        constraints: Sequence[Formula],
        cost: Expression | None,
    ) -> None:
        self.variables, self.domains, self.cost = variables, domains, cost
        self.constraints = logic.conjuncts(constraints, through_holds=True)
        self.grids: list[Grid] = []
        self.computed: dict[Variable, Expression] = {}  # each after those that it mentions
        self._invented: dict[Variable, Expression] = {}  # in terms of earlier variables
        self._found: dict[object, Any] = {}

    def find(self, finder: Callable[["Structure", Deadline], Found], deadline: Deadline) -> Found:
        """What the finder sees here. It looks only once."""
        if finder not in self._found:
            self._found[finder] = finder(self, deadline)
        return cast(Found, self._found[finder])

    def computing(
        self,
        values: Mapping[Variable, Expression],
        settled: Collection[Formula],
        deadline: Deadline,
        invented: Mapping[Variable, Expression] | None = None,
        added: Sequence[Formula] = (),
    ) -> "Structure":
        """The same, with these variables computed. `settled` are the constraints that then always
        hold, given those `added`. A domain that might not hold is turned into a constraint.

        A value may mention variables that come before its own, and `invented` ones. Those are
        numbered on from the last, and each comes with its value in terms of the old ones.
        """
        if not values and not settled:
            return self
        substitution, invented = Substitution(deadline), invented or {}
        limits, computed = [], {}
        for variable, value in values.items():
            computed[variable] = value = substitution.define(variable, value)
            domain = self.domains[variable.index]
            if not domain.covers(value.low, value.high):
                limits.append(logic.as_formula(logic.within(value, domain)))
        kept = [substitution.formula(c) for c in (*self.constraints, *added) if c not in settled]
        result = Structure(
            [*self.variables, *invented],
            [*self.domains, *(variable.domain for variable in invented)],
            kept + limits,
            self.cost and as_expression(substitution.term(self.cost)),
        )
        result.grids = self.grids
        result.computed = computed | self.computed
        result._invented = {**self._invented, **invented}
        return result

    def assignment(self, values: Sequence[int]) -> list[int]:
        """For the store, from a value for each variable here. The computed ones' are not read."""
        whole = list(values)
        evaluation = Evaluation(whole)
        for variable, value in self.computed.items():
            whole[variable.index] = evaluation.value(value)
        return whole[: len(whole) - len(self._invented)]

    def values(self, assignment: Sequence[int]) -> list[int]:
        """For the variables here, from a solution of the store."""
        whole = list(assignment)
        evaluation = Evaluation(whole)
        for value in self._invented.values():
            whole.append(evaluation.value(value))
        return whole
