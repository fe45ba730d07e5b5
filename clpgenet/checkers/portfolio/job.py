"""What the searches are working on: one store, and ever better solutions if it has an objective."""

from functools import cached_property
from threading import Lock
from typing import TYPE_CHECKING

from clpgenet.checkers.portfolio.incumbent import Incumbent
from clpgenet.checkers.portfolio.rounds import Rounds
from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.model import Objective
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline
from clpgenet.structure.size import Size, size_of

if TYPE_CHECKING:
    from collections.abc import Sequence

    from clpgenet.structure.analysis import Structure

_SECONDS_A_CONSTRAINT = 25e-6
_SECONDS_A_VALUE = 10e-6
_SECONDS_AN_OPERAND = 8e-6
_TANGLED, _TANGLED_A_VALUE = 300, 5  # operands for each variable, and for each value to encode
_BYTES_AN_ENTRY = 1_000


class Job:
    """It sees the store as it was at first. The store may since have gained bounds on the
    objective, which the incumbent implies, but must have lost nothing."""

    def __init__(
        self, store: Store, objective: Objective | None, time_limit: Deadline | None
    ) -> None:
        self.objective, self.incumbent = objective, Incumbent()
        self.depth = len(store.marks)
        self.size = len(store.variables) + len(store.constraints)
        self.rounds = Rounds(time_limit, self.size)
        self._store, self._mark = store, (len(store.constraints), len(store.narrowings))
        self._structure: Structure | None = None
        self._lock = Lock()

    def cost_of(self, assignment: "Sequence[int]") -> int:
        if self.objective is None:
            return 0
        value = Evaluation(assignment).value(self.objective.expression)
        return -value if self.objective.maximize else value

    @cached_property
    def _extent(self) -> Size:
        roots = [self.objective.expression] if self.objective else []
        return size_of([*self._store.constraints[: self._mark[0]], *roots])

    @property
    def loading_seconds(self) -> float:
        """About how long the complete search or the network takes to load."""
        return _SECONDS_A_CONSTRAINT * self.size + _SECONDS_A_VALUE * self._extent.values

    @property
    def megabytes(self) -> float:
        """About how much memory it takes."""
        return (self.size + self._extent.values) * _BYTES_AN_ENTRY / 1e6

    @property
    def tangle_seconds(self) -> float:
        """About how long its structure takes to read, if it has few variables and values for a
        great many nodes, and else 0. Such a model is slow to move in, and small for `lcg`."""
        operands, values = self._extent
        is_tangled = operands > _TANGLED * len(self._store.variables) + _TANGLED_A_VALUE * values
        return _SECONDS_AN_OPERAND * operands if is_tangled else 0

    def structure(self, deadline: Deadline) -> "Structure":
        with self._lock:
            self._structure = self._structure or self._read(deadline)
            return self._structure

    def _read(self, deadline: Deadline) -> "Structure":
        from clpgenet.structure.reading import read

        store, (constraints, narrowings) = self._store, self._mark
        domains = [variable.domain for variable in store.variables]
        for variable, _, after in store.narrowings[:narrowings]:
            domains[variable.index] = after
        cost = self.objective and self.objective.expression
        if self.objective and self.objective.maximize:
            cost = as_expression(weighted_sum([(-1, self.objective.expression)]))
        posted = store.constraints[:constraints]
        return read(list(store.variables), domains, posted, cost, deadline, store.outputs)
