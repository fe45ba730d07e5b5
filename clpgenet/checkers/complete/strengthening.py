"""Reasoning at the root that is worth its cost only once a search has proved hard."""

from clpgenet.checkers.complete.relaxation.schedule import Relaxing
from clpgenet.checkers.complete.replica import Replica
from clpgenet.search.follower import SLICE
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

_FAILURES_BEFORE_CLIQUES = 10_000
WORK_BEFORE_PROBING = 30_000_000
_PROBING_FRACTION = 5  # of the work so far


class Strengthening:
    def __init__(self, store: Store, replica: Replica) -> None:
        self._store, self._replica = store, replica
        self._cliques_due = _FAILURES_BEFORE_CLIQUES
        self._relaxing = Relaxing(replica.engine, replica.loader)
        replica.follower.cut_back(self._relaxing.tables)
        self.aim()

    def aim(self) -> None:
        self._relaxing.restart()
        self._began, self._probing_due = self._replica.engine.work, WORK_BEFORE_PROBING

    def add_what_is_due(self, deadline: Deadline) -> None:
        guidance, failures = self._replica.guidance, self._replica.engine.search.conflicts
        if failures > self._cliques_due:
            self._add_cliques(deadline)
            self._cliques_due = 100 * failures
        engine = self._replica.engine
        is_plain = guidance.is_free and not (engine.is_assuming or engine.enumerates)
        if is_plain and (spent := engine.work - self._began) > self._probing_due:
            self._probe(spent // _PROBING_FRACTION, deadline)
            self._probing_due = 2 * spent
        self._relaxing.attend(guidance.cost_view, deadline, guides=guidance.is_free)

    def _probe(self, work: int, deadline: Deadline) -> None:
        """At most about once round the variables."""
        engine = self._replica.engine
        limit, last = engine.work + work, engine.search.probed + 2 * engine.variable_count
        while engine.work < limit and engine.search.probed < last and not engine.has_failed:
            deadline.check()
            engine.probe(SLICE)

    def _add_cliques(self, deadline: Deadline) -> None:
        from clpgenet.checkers.complete.structure.cliques import tight_cliques
        from clpgenet.model.constraints.alldifferent import AllDifferent

        for clique in tight_cliques(self._store.constraints, self._store.domain, deadline):
            self._replica.engine.stop()
            self._replica.loader.require(AllDifferent(tuple(clique)))
