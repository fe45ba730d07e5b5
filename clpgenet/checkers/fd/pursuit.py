"""What `fd` does for an objective, beyond checking the bounds that the driver posts."""

from collections.abc import Iterable
from typing import Any

from clpgenet.checkers.compiled import DONE, PAUSED, SLICE
from clpgenet.checkers.fd.loader import Loader
from clpgenet.checkers.fd.relaxation import implied_bound
from clpgenet.model.definitions import Definition
from clpgenet.model.expressions import Expression, Formula, Sum, Variable
from clpgenet.model.intset import INFINITY
from clpgenet.model.model import Objective
from clpgenet.model.traversal import scope
from clpgenet.search.protocol import Request
from clpgenet.source.deadline import Deadline, OutOfTimeError

_FAILURES_BEFORE_BOUND = 2_000
_POLISHING_WORK = 20 * SLICE
_MOST_POLISHES = 20  # where small steps never end, the search must get to try its leaps


class Pursuit:
    """`tables` only grow, in order, so their owner can cut them back when it backtracks."""

    def __init__(self, engine: Any, loader: Loader) -> None:
        self._engine, self._loader = engine, loader
        self._definitions: dict[Variable, Expression] = {}
        self._loaded: list[Objective] = []
        self._bounded: list[Objective] = []
        self.tables: list[Any] = [self._definitions, self._loaded, self._bounded]
        self.aim(None)

    def aim(self, objective: Objective | None) -> None:
        self._objective = objective
        self.descent = 0  # the least work in which a run has gone from the root to a solution
        self._restarts_before, self._owed_a_run = self._engine.restarts, False
        self._bound_due = self._engine.failures + _FAILURES_BEFORE_BOUND
        self._engine.aim(objective is not None)

    def note(self, definition: Definition) -> None:
        self._definitions.setdefault(*definition)
        self._engine.neighbourhoods.add_result(self._loader.id_of(definition.variable))

    @property
    def is_owed_a_run(self) -> bool:
        """A short try must go on: other checkers' small steps would forever cut its first run."""
        return self._owed_a_run and self._is_on_first_run()

    def _is_on_first_run(self) -> bool:
        return not self.descent and self._engine.restarts == self._restarts_before

    def follow(self, values: Iterable[tuple[int, int]]) -> None:
        """One whole run is left to the branching rules first. It often beats an early solution."""
        self._owed_a_run = self._is_on_first_run()
        if not self._owed_a_run:
            self._engine.follow(values, 10 * SLICE)

    def prepare(self, deadline: Deadline) -> None:
        objective, engine, id_of = self._objective, self._engine, self._loader.id_of
        if objective is None or objective in self._loaded[-1:]:
            return
        engine.stop()
        engine.set_objective(id_of(objective.expression), objective.maximize)
        for term, lean in self._leans(objective).items():
            deadline.check()
            engine.set_lean(id_of(term), lean)
            if type(term) is not Variable and len(variables := scope(term, most=1)) == 1:
                engine.set_cost(id_of(variables[0]), id_of(term))
        self._loaded.append(objective)

    def _leans(self, objective: Objective) -> dict[Expression, int]:
        """For each term that the objective adds up, whether more of it is better."""
        leans: dict[Expression, int] = {}
        waiting = [(objective.expression, 1 if objective.maximize else -1)]
        for term, lean in waiting:
            if term in leans:
                continue
            leans[term] = lean
            if type(term) is Sum:
                parts = zip(term.operands, term.coefficients, strict=True)
                waiting += [(x, lean if weight > 0 else -lean) for x, weight in parts]
            elif type(term) is Variable and term in self._definitions:
                waiting.append((self._definitions[term], lean))
        return leans

    def strengthen(self, constraints: Iterable[Formula], deadline: Deadline) -> None:
        """Add a bound on the objective, once the search has proved hard enough to repay it."""
        objective, engine, id_of = self._objective, self._engine, self._loader.id_of
        due = engine.failures > self._bound_due and engine.brancher.has_solution
        if objective is None or not due or objective in self._bounded[-1:]:
            return
        engine.stop()
        best = engine.value(id_of(objective.expression))
        bound = implied_bound(
            objective, best, constraints, self._definitions, self._bounds_of, deadline
        )
        self._bound_due = 4 * engine.failures  # for when a backtrack takes it away
        self._bounded.append(objective)
        if bound:
            self._loader.require(bound)
            for coefficient, term in zip(bound.coefficients, bound.operands, strict=True):
                engine.set_lean(id_of(term), -1 if coefficient > 0 else 1)

    def _bounds_of(self, term: Expression) -> tuple[int, int]:
        return self._engine.bounds(self._loader.id_of(term))

    def polish(self, request: Request) -> None:
        """Improve on a solution while that comes easily, since each one is costly to verify.

        The first is passed on at once.
        """
        if self._objective is None:
            return
        engine, is_first = self._engine, not self.descent
        self.descent = min(self.descent or INFINITY, engine.last_descent)
        if is_first:
            return
        patience = max(SLICE, 2 * self.descent)
        limit = engine.work + _POLISHING_WORK + patience
        engine.stop()
        engine.polishing = True
        try:
            for _ in range(_MOST_POLISHES):
                last, outcome = min(engine.work + patience, limit), PAUSED
                while outcome == PAUSED and engine.work < last:
                    request.report()
                    request.deadline.check()
                    outcome = engine.run(SLICE)
                if outcome != DONE:
                    break
        except OutOfTimeError:
            pass  # the solution in hand stands
        finally:
            engine.polishing = False
