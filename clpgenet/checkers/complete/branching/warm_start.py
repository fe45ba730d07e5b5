"""Looks for a first solution that keeps as much of a given start as it can."""

from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.checkers.complete.loading.pairs import Literal, at_least, at_most
from clpgenet.search.follower import DONE, FAILED, PAUSED, SLICE

# For all the tries together, and more for each of the engine's variables.
_MOST_WORK = 10 * SLICE
_WORK_A_VARIABLE = 3_000
_CONFLICTS_A_TRY = 300


class WarmStart:
    """It assumes the start's values, and gives up those that a refutation blames. Assumptions leave
    no trace but true clauses, so a start that is wrong changes no verdict."""

    def __init__(self, loaded: LoadedStore) -> None:
        self._engine = engine = loaded.engine
        engine.stop()
        self._kept: list[tuple[Literal, Literal]] = []
        for term, value in loaded.heuristics.strategy.start:
            view = loaded.loader.view(term)
            self._kept.append((at_least(view, value), at_most(view, value)))
        self._limit = engine.work + _MOST_WORK + _WORK_A_VARIABLE * engine.variable_count
        self._conflicts = 0

    @property
    def is_over(self) -> bool:
        return not self._kept

    def advance(self) -> int:
        """One slice. FAILED only if there is no solution."""
        engine = self._engine
        if not engine.is_assuming:
            self._conflicts = engine.search.conflicts
            engine.assume([literal for pair in self._kept for literal in pair])
            engine.charge(10 * len(self._kept))
        outcome = engine.run(SLICE)
        if outcome == FAILED and not engine.has_failed:
            self._give_up(set(engine.core()))
            outcome = PAUSED
        is_stuck = engine.search.conflicts > self._conflicts + _CONFLICTS_A_TRY
        if outcome == DONE or is_stuck or engine.work > self._limit:
            self._kept = []
            if outcome != DONE:
                engine.assume([])
        return outcome

    def _give_up(self, core: set[Literal]) -> None:
        self._engine.assume([])
        blamed = {side >> 1 for side, _ in core}
        kept = [pair for pair in self._kept if pair[0][0] >> 1 not in blamed]
        self._kept = kept if len(kept) < len(self._kept) else []
