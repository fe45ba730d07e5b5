"""Shares a hard search among the plain one and those with assumptions of their own."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.model.intset import INFINITY
from clpgenet.model.model import Objective
from clpgenet.search.follower import FAILED, PAUSED, SLICE
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

# The plain search has this much work to itself first.
FIRST_WORK = 100_000_000
_SHORTEST_TURN = 30_000_000
_TURNS = 6  # a turn is at least this fraction of all the work so far
_LONGEST_REST = 64  # in turns
_LONGEST_STRETCH = 16


class Searcher(Protocol):
    is_over: bool

    def advance(self) -> int:
        """One slice. FAILED only if there is no solution."""

    def end_turn(self) -> bool:
        """Returns whether it has paid."""


class _Made(NamedTuple):
    searcher: Searcher
    search: int  # the number of the search that it serves
    depth: int  # of the store


@dataclass
class _Method:
    """`made` is cut back with the scope that the searcher was made in. It has no turn in a deeper
    scope, such as a probe's, since it would keep what it found there."""

    make: Callable[[Deadline], Searcher]
    applies: Callable[[], object] = lambda: True
    first_stretch: int = 1  # the length of its first turn, in plain ones
    stretches: bool = False  # its turns grow while the best solution stands
    made: list[_Made] = field(default_factory=list)
    due: int = 0
    rest: int = 1
    stretch: int = 1
    best: int | None = None  # as of its latest turn


class Interleaving:
    """One that does not pay rests for ever longer."""

    def __init__(self, store: Store, loaded: LoadedStore) -> None:
        self._store, self._loaded, self._engine = store, loaded, loaded.engine
        self._methods = [
            _Method(
                self._new_timed_tour, lambda: loaded.loader.structures.circuits, _LONGEST_STRETCH
            ),
            _Method(self._new_core_guided, lambda: self._objective),
            _Method(self._new_symmetric, stretches=True),
        ]
        loaded.follower.cut_back([method.made for method in self._methods])
        self._searches = 0
        self.aim(None)

    def aim(self, objective: Objective | None) -> None:
        self._objective, self._began = objective, self._engine.work
        self._searches += 1
        self._method: _Method | None = None
        self._turn_end = self._began + FIRST_WORK
        for method in self._methods:
            method.due, method.rest, method.stretch, method.best = 0, 1, method.first_stretch, None
        self._engine.assume([])

    def advance(self, deadline: Deadline, *, plain_only: bool) -> int:
        """One slice of whichever has the turn. FAILED only if there is no solution."""
        engine, method = self._engine, self._method
        if method and self._is_too_deep(method):
            engine.assume([])
            return self._run_plainly()
        searcher = self._made(method) if method else None
        if method and (
            plain_only or not searcher or searcher.is_over or engine.work >= self._turn_end
        ):
            self._end_turn(method, searcher)
            searcher = None
        elif not method and not plain_only and engine.work >= self._turn_end:
            searcher = self._begin_turn(deadline)
        if searcher and not searcher.is_over:
            return searcher.advance()
        return self._run_plainly()

    def _run_plainly(self) -> int:
        outcome = self._engine.run(SLICE)
        return PAUSED if outcome == FAILED and not self._engine.has_failed else outcome

    def _turn_length(self) -> int:
        return max(_SHORTEST_TURN, (self._engine.work - self._began) // _TURNS)

    def _made(self, method: _Method) -> Searcher | None:
        is_current = method.made and method.made[-1].search == self._searches
        return method.made[-1].searcher if is_current else None

    def _is_too_deep(self, method: _Method) -> bool:
        return self._made(method) is not None and method.made[-1].depth < len(self._store.marks)

    def _begin_turn(self, deadline: Deadline) -> Searcher | None:
        self._turn_end = self._engine.work + self._turn_length()
        method = min(
            [method for method in self._methods if method.applies()], key=lambda method: method.due
        )
        if method.due > self._engine.work or self._is_too_deep(method):
            return None
        self._engine.stop()
        if not (made := self._made(method)) or made.is_over:
            method.made.append(_Made(method.make(deadline), self._searches, len(self._store.marks)))
        self._method = method
        self._turn_end += (self._stretch(method) - 1) * self._turn_length()
        return self._made(method)

    def _stretch(self, method: _Method) -> int:
        """Only the plain search has neighbourhoods, and they matter less once they stop paying."""
        optimisation = self._engine.search.optimisation
        if method.stretches and optimisation.has_best:
            stands = method.best == optimisation.best
            method.stretch = min(4 * method.stretch, _LONGEST_STRETCH) if stands else 2
            method.best = optimisation.best
        return method.stretch

    def _end_turn(self, method: _Method, searcher: Searcher | None) -> None:
        engine, self._method = self._engine, None
        engine.assume([])
        has_paid = searcher is not None and not searcher.is_over and searcher.end_turn()
        method.rest = 1 if has_paid else min(4 * method.rest, _LONGEST_REST)
        method.due = engine.work + method.rest * self._turn_length()
        if searcher and searcher.is_over:
            method.due = INFINITY
        self._turn_end = engine.work + self._turn_length()

    def _new_core_guided(self, deadline: Deadline) -> Searcher:
        from clpgenet.checkers.complete.bounds.core_guided import CoreGuided

        assert self._objective is not None
        return CoreGuided(self._loaded, self._objective, deadline)

    def _new_symmetric(self, deadline: Deadline) -> Searcher:
        from clpgenet.checkers.complete.symmetry.ordered_search import Symmetric

        return Symmetric(self._store, self._loaded, self._objective, deadline)

    def _new_timed_tour(self, deadline: Deadline) -> Searcher:
        from clpgenet.checkers.complete.bounds.tours.search import TimedTour

        return TimedTour(self._store, self._loaded, self._objective, deadline)
