"""Searches with interchangeable values and rows held in order.

The order is only ever assumed. So no clause rests on it unawares, and a listing, a neighbourhood or
a later constraint that breaks the symmetry has nothing to undo.
"""

from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.checkers.complete.symmetry.breaking import find_symmetry
from clpgenet.model.model import Objective
from clpgenet.search.follower import PAUSED, SLICE
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline


class Symmetric:
    def __init__(
        self, store: Store, loaded: LoadedStore, objective: Objective | None, deadline: Deadline
    ) -> None:
        self._store, self._engine = store, loaded.engine
        self._symmetry = find_symmetry(store, objective, deadline)
        self._sizes = len(store.constraints), len(store.narrowings), len(store.variables)
        self.is_over = self._symmetry is None
        if self._symmetry is not None:
            self._switch = loaded.loader.inequalities.new_free_boolean()
            for constraint in self._symmetry.constraints:
                loaded.loader.require(constraint, self._switch)

    def advance(self) -> int:
        """One slice. FAILED only if there is no solution: one in order is as good as any."""
        if not self._engine.is_assuming:
            self.is_over = not self._still_holds()
            if self.is_over:
                return PAUSED
            self._engine.assume([self._switch])
        return self._engine.run(SLICE)

    def _still_holds(self) -> bool:
        store, (constraints, narrowings, variables) = self._store, self._sizes
        narrowed = [narrowing.variable for narrowing in store.narrowings[narrowings:]]
        return (
            self._symmetry is not None
            and len(store.variables) == variables
            and self._symmetry.survives(store.constraints[constraints:], narrowed)
        )

    def end_turn(self) -> bool:
        return True
