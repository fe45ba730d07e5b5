"""Shares a hard search among the plain one and those with assumptions of their own."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from clpgenet.checkers.complete.replica import Replica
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
class _Seat:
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


class Turns:
    """One that does not pay rests for ever longer."""

    def __init__(self, store: Store, replica: Replica) -> None:
        self._store, self._replica, self._engine = store, replica, replica.engine
        self._seats = [
            _Seat(
                self._new_timed_tour, lambda: replica.loader.structures.circuits, _LONGEST_STRETCH
            ),
            _Seat(self._new_core_guided, lambda: self._objective),
            _Seat(self._new_symmetric, stretches=True),
        ]
        replica.follower.cut_back([seat.made for seat in self._seats])
        self._searches = 0
        self.aim(None)

    def aim(self, objective: Objective | None) -> None:
        self._objective, self._began = objective, self._engine.work
        self._searches += 1
        self._seat: _Seat | None = None
        self._turn_end = self._began + FIRST_WORK
        for seat in self._seats:
            seat.due, seat.rest, seat.stretch, seat.best = 0, 1, seat.first_stretch, None
        self._engine.assume([])

    def advance(self, deadline: Deadline, *, plain_only: bool) -> int:
        """One slice of whichever has the turn. FAILED only if there is no solution."""
        engine, seat = self._engine, self._seat
        if seat and self._is_too_deep(seat):
            engine.assume([])
            return self._run_plainly()
        searcher = self._made(seat) if seat else None
        if seat and (
            plain_only or not searcher or searcher.is_over or engine.work >= self._turn_end
        ):
            self._end_turn(seat, searcher)
            searcher = None
        elif not seat and not plain_only and engine.work >= self._turn_end:
            searcher = self._begin_turn(deadline)
        if searcher and not searcher.is_over:
            return searcher.advance()
        return self._run_plainly()

    def _run_plainly(self) -> int:
        outcome = self._engine.run(SLICE)
        return PAUSED if outcome == FAILED and not self._engine.has_failed else outcome

    def _turn_length(self) -> int:
        return max(_SHORTEST_TURN, (self._engine.work - self._began) // _TURNS)

    def _made(self, seat: _Seat) -> Searcher | None:
        is_current = seat.made and seat.made[-1].search == self._searches
        return seat.made[-1].searcher if is_current else None

    def _is_too_deep(self, seat: _Seat) -> bool:
        return self._made(seat) is not None and seat.made[-1].depth < len(self._store.marks)

    def _begin_turn(self, deadline: Deadline) -> Searcher | None:
        self._turn_end = self._engine.work + self._turn_length()
        seat = min([seat for seat in self._seats if seat.applies()], key=lambda seat: seat.due)
        if seat.due > self._engine.work or self._is_too_deep(seat):
            return None
        self._engine.stop()
        if not (made := self._made(seat)) or made.is_over:
            seat.made.append(_Made(seat.make(deadline), self._searches, len(self._store.marks)))
        self._seat = seat
        self._turn_end += (self._stretch(seat) - 1) * self._turn_length()
        return self._made(seat)

    def _stretch(self, seat: _Seat) -> int:
        """Only the plain search has neighbourhoods, and they matter less once they stop paying."""
        optimisation = self._engine.search.optimisation
        if seat.stretches and optimisation.has_best:
            stands = seat.best == optimisation.best
            seat.stretch = min(4 * seat.stretch, _LONGEST_STRETCH) if stands else 2
            seat.best = optimisation.best
        return seat.stretch

    def _end_turn(self, seat: _Seat, searcher: Searcher | None) -> None:
        engine, self._seat = self._engine, None
        engine.assume([])
        has_paid = searcher is not None and not searcher.is_over and searcher.end_turn()
        seat.rest = 1 if has_paid else min(4 * seat.rest, _LONGEST_REST)
        seat.due = engine.work + seat.rest * self._turn_length()
        if searcher and searcher.is_over:
            seat.due = INFINITY
        self._turn_end = engine.work + self._turn_length()

    def _new_core_guided(self, deadline: Deadline) -> Searcher:
        from clpgenet.checkers.complete.turns.core_guided import CoreGuided

        assert self._objective is not None
        return CoreGuided(self._replica, self._objective, deadline)

    def _new_symmetric(self, deadline: Deadline) -> Searcher:
        from clpgenet.checkers.complete.turns.symmetric import Symmetric

        return Symmetric(self._store, self._replica, self._objective, deadline)

    def _new_timed_tour(self, deadline: Deadline) -> Searcher:
        from clpgenet.checkers.complete.turns.timed_tour import TimedTour

        return TimedTour(self._store, self._replica, self._objective, deadline)
