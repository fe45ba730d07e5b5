"""Evaluates a model under each solution in turn, apart from the checker that found it."""

from collections.abc import Callable, Sequence
from time import monotonic
from typing import TYPE_CHECKING

from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Expression
from clpgenet.model.model import Model, outputs_of
from clpgenet.source.deadline import Deadline, OutOfTimeError

if TYPE_CHECKING:
    from clpgenet.model.reevaluation import Reevaluation

# Seconds for which a solution is still worth verifying once the time is up.
_GRACE = 0.3
_VALUES_BETWEEN_POLLS = 2048


class Verifier:
    """Call `forget` when the parts change."""

    def __init__(self, parts: Sequence[Model]) -> None:
        self._parts = parts
        self._prepared: Reevaluation | None = None
        self._is_first = True

    def forget(self) -> None:
        self._prepared, self._is_first = None, True

    def evaluate(
        self, assignment: Sequence[int], deadline: Deadline
    ) -> Callable[[Expression], int]:
        """Gives any expression's value, until the next call."""
        poll = _Overtime(deadline).check
        is_first, self._is_first = self._is_first, False
        if is_first:  # often the only one, which would not repay the memory of preparing
            return _PolledEvaluation(assignment, poll).value
        from clpgenet.model.reevaluation import Reevaluation

        prepared, self._prepared = self._prepared, None  # an interrupted one is of no use
        if prepared is None:
            prepared = Reevaluation(self._roots(), poll)
        prepared.assign(assignment, poll)
        self._prepared = prepared
        return prepared.value

    def _roots(self) -> list[Expression]:
        roots = [x for output in outputs_of(self._parts) for x in output.expressions()]
        for part in self._parts:
            roots += part.goals
            roots += [wish.formula for wish in part.wishes]
        return roots + [part.objective.expression for part in self._parts if part.objective][-1:]


class _PolledEvaluation(Evaluation):
    """Polls between small goals, and inside a large one."""

    def __init__(self, assignment: Sequence[int], poll: Callable[[], None]) -> None:
        super().__init__(assignment)
        self._poll, self._steps = poll, 0

    def value(self, expression: Expression) -> int:
        self._steps += 1
        if self._steps % _VALUES_BETWEEN_POLLS == 0:
            self._poll()
        return Evaluation.value(self, expression)

    def _apply(self, node: Expression, values: list[int]) -> int:
        if len(self._known) % _VALUES_BETWEEN_POLLS == 0:
            self._poll()
        return Evaluation._apply(self, node, values)


class _Overtime:
    """A deadline, and the grace after it."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._end: float | None = None

    def check(self) -> None:
        try:
            self._deadline.check()
        except OutOfTimeError:
            self._end = self._end or monotonic() + _GRACE
            if monotonic() >= self._end:
                raise
