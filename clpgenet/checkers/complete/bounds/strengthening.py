"""Reasoning at the root that is worth its cost only once a search has proved hard."""

from clpgenet.checkers.complete.bounds.relaxation.schedule import Relaxing
from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.search.follower import SLICE
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

_FAILURES_BEFORE_CLIQUES = 10_000
WORK_BEFORE_PROBING = 30_000_000
_PROBING_FRACTION = 5  # of the work so far
WORK_BEFORE_COUNTING = 3_000_000
_COUNTING_WORK = 100  # more, for each literal and term in the engine


class Strengthening:
    def __init__(self, store: Store, loaded: LoadedStore) -> None:
        self._store, self._loaded = store, loaded
        self._cliques_due = _FAILURES_BEFORE_CLIQUES
        self._relaxing = Relaxing(loaded.engine, loaded.loader)
        self._counted: list[object] = []  # what the model was like, each time that it was counted
        loaded.follower.cut_back([*self._relaxing.tables, self._counted])
        self.aim()

    def aim(self) -> None:
        self._relaxing.restart()
        self._began, self._probing_due = self._loaded.engine.work, WORK_BEFORE_PROBING
        self._counting_due = WORK_BEFORE_COUNTING

    def add_what_is_due(self, deadline: Deadline) -> None:
        heuristics, failures = self._loaded.heuristics, self._loaded.engine.search.conflicts
        if failures > self._cliques_due:
            self._add_cliques(deadline)
            self._cliques_due = 100 * failures
        engine = self._loaded.engine
        if (spent := engine.work - self._began) > self._counting_due + _COUNTING_WORK * engine.size:
            self._count(deadline)
            self._counting_due = 2 * spent
        is_plain = heuristics.is_free and not (engine.is_assuming or engine.enumerates)
        if is_plain and (spent := engine.work - self._began) > self._probing_due:
            self._probe(spent // _PROBING_FRACTION, deadline)
            self._probing_due = 2 * spent
        self._relaxing.attend(heuristics.cost_view, deadline, guides=heuristics.is_free)

    def _count(self, deadline: Deadline) -> None:
        engine, loader = self._loaded.engine, self._loaded.loader
        structures = loader.structures
        sizes = len(structures.counts), len(structures.values_in_use)
        is_new = any(sizes) and (sizes, loader.constraint_count) not in self._counted
        if not (is_new or structures.packings) or not self._loaded.propagate(deadline):
            return
        from clpgenet.checkers.complete.bounds import counting

        counting.bound_loaded_bins(engine, loader, deadline)
        if is_new:
            counting.bound_values_in_use(engine, loader, deadline)
            counting.add_up_counts(loader)
            self._counted.append((sizes, loader.constraint_count))

    def _probe(self, work: int, deadline: Deadline) -> None:
        """At most about once round the variables."""
        engine = self._loaded.engine
        limit, last = engine.work + work, engine.search.probed + 2 * engine.variable_count
        while engine.work < limit and engine.search.probed < last and not engine.has_failed:
            deadline.check()
            engine.probe(SLICE)

    def _add_cliques(self, deadline: Deadline) -> None:
        from clpgenet.model.constraints.alldifferent import AllDifferent
        from clpgenet.structure.cliques import tight_cliques

        for clique in tight_cliques(self._store.constraints, self._store.domain, deadline):
            self._loaded.engine.stop()
            self._loaded.loader.require(AllDifferent(tuple(clique)))
