"""Implied constraints that are worth their cost only once a search has proved hard."""

from clpgenet.checkers.complete.relaxation.schedule import Relaxing
from clpgenet.checkers.complete.replica import Replica
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

_FAILURES_BEFORE_CLIQUES = 10_000


class Strengthening:
    def __init__(self, store: Store, replica: Replica) -> None:
        self._store, self._replica = store, replica
        self._cliques_due = _FAILURES_BEFORE_CLIQUES
        self._relaxing = Relaxing(replica.engine, replica.loader)
        replica.follower.cut_back(self._relaxing.tables)

    def aim(self) -> None:
        self._relaxing.restart()

    def add_what_is_due(self, deadline: Deadline) -> None:
        guidance, failures = self._replica.guidance, self._replica.engine.search.conflicts
        if failures > self._cliques_due:
            self._add_cliques(deadline)
            self._cliques_due = 100 * failures
        self._relaxing.attend(guidance.cost_view, deadline, guides=guidance.is_free)

    def _add_cliques(self, deadline: Deadline) -> None:
        from clpgenet.checkers.complete.structure.cliques import tight_cliques
        from clpgenet.model.constraints.alldifferent import AllDifferent

        for clique in tight_cliques(self._store.constraints, self._store.domain, deadline):
            self._replica.engine.stop()
            self._replica.loader.require(AllDifferent(tuple(clique)))
