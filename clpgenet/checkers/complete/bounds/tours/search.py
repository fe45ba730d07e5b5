"""Bounds the cost by the cheapest tour within a circuit's time windows, and tries that tour."""

from collections.abc import Iterator

from clpgenet.checkers.complete.bounds.tours.reading import Round, find_round
from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.checkers.complete.loading.pairs import at_least
from clpgenet.model.model import Objective
from clpgenet.search.follower import DONE, FAILED, PAUSED, SLICE
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

_LABEL_WORK = 6
_STEP_WORK = 30_000
_SLICES_FOR_THE_TOUR = 10


class TimedTour:
    def __init__(
        self, store: Store, loaded: LoadedStore, objective: Objective | None, deadline: Deadline
    ) -> None:
        self._engine = loaded.engine
        self._cost = loaded.heuristics.cost(objective) if objective else None
        found = find_round(store, loaded, objective, deadline)
        self._slices = self._work_on(found) if found else iter(())
        self.is_over = found is None

    def advance(self) -> int:
        """One slice. FAILED only if there is no solution."""
        outcome = next(self._slices, None)
        self.is_over = outcome is None
        return PAUSED if outcome is None else outcome

    def end_turn(self) -> bool:
        return True

    def _work_on(self, found: Round) -> Iterator[int]:
        from clpgenet.checkers.complete.bounds.tours.labels import Labelling

        engine, cost = self._engine, self._cost
        labelling = Labelling(found, engine.bounds(cost)[1] if cost else 0)
        for handled in labelling.steps():
            engine.charge(_STEP_WORK + _LABEL_WORK * handled)
            yield PAUSED
        if labelling.has_given_up:
            return
        engine.stop()
        if not labelling.tour:
            engine.add_clause([])
        elif cost and labelling.bound > engine.bounds(cost)[0]:
            engine.add_clause([at_least(cost, labelling.bound)])
        for _ in range(_SLICES_FOR_THE_TOUR):
            if not engine.is_assuming:
                engine.assume([found.literals[arc] for arc in labelling.tour])
            outcome = engine.run(SLICE)
            if outcome == FAILED and not engine.has_failed:  # the model asks more than the windows
                return
            yield outcome
            if outcome == DONE:
                return
