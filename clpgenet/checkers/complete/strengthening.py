"""Implied constraints that are worth their cost only once a search has proved hard."""

from clpgenet.checkers.complete.replica import Replica
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.expressions import Expression
from clpgenet.model.model import Objective
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

_FAILURES_BEFORE_CLIQUES = 10_000
_FAILURES_BEFORE_BOUND = 2_000


class Strengthening:
    def __init__(self, store: Store, replica: Replica) -> None:
        self._store, self._replica, self._search = store, replica, replica.engine.search
        self._cliques_due = _FAILURES_BEFORE_CLIQUES
        self._bounded: list[Objective] = []
        replica.follower.cut_back([self._bounded])
        self.aim(None)

    def aim(self, objective: Objective | None) -> None:
        self._objective = objective
        self._bound_due = self._search.conflicts + _FAILURES_BEFORE_BOUND

    def add_what_is_due(self, deadline: Deadline) -> None:
        objective, failures = self._objective, self._search.conflicts
        if failures > self._cliques_due:
            from clpgenet.checkers.complete.structure.cliques import tight_cliques

            cliques = tight_cliques(self._store.constraints, self._store.domain, deadline)
            self._cliques_due = 100 * failures
            for clique in cliques:
                self._replica.engine.stop()
                self._replica.loader.require(AllDifferent(tuple(clique)))
        is_due = failures > self._bound_due and self._search.optimisation.has_best
        if objective is not None and is_due and objective not in self._bounded[-1:]:
            self._bound(objective, deadline)
            self._bound_due = 4 * failures  # for when a backtrack takes it away

    def _bound(self, objective: Objective, deadline: Deadline) -> None:
        from clpgenet.checkers.complete.relaxation.lagrangian import implied_bound

        engine, loader = self._replica.engine, self._replica.loader
        engine.stop()

        def bounds(term: Expression) -> tuple[int, int]:
            return engine.bounds(loader.view(term))

        cost, definitions = self._search.optimisation.best, self._replica.guidance.definitions
        best = -cost if objective.maximize else cost
        bound = implied_bound(
            objective, best, self._store.constraints, definitions, bounds, deadline
        )
        self._bounded.append(objective)
        if bound:
            loader.require(bound)
            for coefficient, term in zip(bound.coefficients, bound.operands, strict=True):
                engine.set_lean(loader.view(term)[0] ^ (coefficient < 0))
