"""`auto`: the guided network and complete searches on one store; the first answer wins."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle
from time import monotonic, sleep
from typing import TYPE_CHECKING

from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.checkers.complete.learning.clause_sharing import Board
from clpgenet.checkers.complete.role import Role
from clpgenet.checkers.portfolio.machine import default_workers, searches_that_fit
from clpgenet.checkers.portfolio.race import race
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.follower import SLICE
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

if TYPE_CHECKING:
    from clpgenet.checkers.guided.checker import GuidedChecker

    Side = LcgChecker | GuidedChecker

# With more constraints than this to load, the network goes first: it loads them faster.
_LARGE_BACKLOG = 5_000
_IDLE_SECONDS = 0.01
_SHARED_TURN = 4 * SLICE
# Seconds of its thread that the network has: at first, at least after each win, and for each
# second of the reserve's, before the first solution and after it.
_FIRST_CREDIT = 1.0
_WINNING_CREDIT = 0.2
_SEEKING_RATE = 0.7
_IMPROVING_RATE = 0.15
_ROLES = (
    Role(eagerness=12, advice=0.5, leads=False),
    Role(eagerness=0.05, advice=0.05, leads=False),
    Role(eagerness=1, advice=8, leads=False),
    Role(eagerness=4, advice=0.2, leads=True),
)


class AutoChecker(Checker):
    """Every side pauses when one answers, and goes on from there at the next check.

    Bounds reach them all through the store, and each starts again from the others' solutions. The
    reserves are further complete searches, made only for a store that the opening leaves unsettled.
    """

    takes_disjunctions = True

    def __init__(self, store: Store, options: Options, member: int = 0) -> None:
        """Portfolios that work on one program together differ in `member`, and so in roles."""
        super().__init__(store, options)
        self._member = member
        self._workers = options.workers or default_workers()
        role = _ROLES[(member - 1) % len(_ROLES)] if member else Role()
        self._complete = LcgChecker(store, options, role)
        self._board = Board()
        self._complete.join(self._board)
        self._local: GuidedChecker | None = None
        self._reserves: dict[int, LcgChecker] = {}
        self._winner: Side = self._complete
        self._strategy = Strategy()
        self._objective: Objective | None = None
        self._assignment: Sequence[int] = ()
        self._informed: set[Side] = set()  # the sides that have seen that assignment
        self._local_streak, self._credit, self._is_listing = 0, _FIRST_CREDIT, False

    def check(self, request: Request) -> Verdict:
        if not request.final:
            return self._complete.check(request)
        verdict = self._opening_turns(request)
        if verdict is Verdict.UNKNOWN and request.effort is None:
            verdict = self._race(request) if self._workers > 1 else self._alternate(request)
        if verdict is Verdict.SAT:
            self._assignment, self._informed = self._winner.assignment(), {self._winner}
            self._local_streak = self._local_streak + 1 if self._winner is self._local else 0
            if self._local_streak:
                self._credit = max(self._credit, _WINNING_CREDIT)
        return verdict

    def assignment(self) -> Sequence[int]:
        return self._assignment

    def follow(self, assignment: Sequence[int]) -> None:
        """Between checks: search on from this solution, which was found elsewhere."""
        self._assignment, self._informed, self._local_streak = assignment, set(), 0

    def backtrack(self, depth: int) -> None:
        self._board.clear()
        for side in self._sides():
            side.backtrack(depth)

    def exclude(self) -> bool:
        """The complete search lists every solution in the end, and repeats are dropped, so the
        network need only wander off."""
        self._is_listing = True
        if self._local:
            self._local.wander()
        return self._winner is not self._complete or self._complete.exclude()

    def aim(self, objective: Objective | None) -> None:
        self._objective, self._is_listing = objective, False
        self._assignment, self._local_streak, self._credit = (), 0, _FIRST_CREDIT
        for side in self._sides():
            side.aim(objective)

    def bound(self) -> int | None:
        return self._complete.bound()

    def advise(self, strategy: Strategy) -> None:
        self._strategy = strategy._replace(free=True)
        for side in (self._complete, *self._reserves.values()):
            side.advise(self._strategy)

    def domain(self, variable: Variable) -> IntSet:
        self._complete.propagate(Deadline())
        return self._complete.domain(variable)

    def statistics(self) -> dict[str, int]:
        local = {"cycles": self._local.cycles, **self._local.statistics()} if self._local else {}
        removed = {"removed": local["removed"]} if self._winner is self._local else {}
        return local | self._complete.statistics() | removed

    def progress(self) -> dict[str, int]:
        local = {"violations": self._local.last_violations} if self._local else {}
        return local | self._complete.progress()

    def _sides(self) -> list["Side"]:
        return [side for side in (self._complete, self._local, *self._reserves.values()) if side]

    def _network(self) -> "GuidedChecker":
        if self._local is None:
            from clpgenet.checkers.guided.checker import GuidedChecker

            options = replace(self.options, solver="guided")
            self._local = GuidedChecker(self.store, options, descends=False)
            self._local.advise(self._strategy)
            self._local.aim(self._objective)
        return self._local

    def _opening_turns(self, request: Request) -> Verdict:
        """An easy store is settled here, with no thread and the same way on every run.

        Each improvement restarts the complete search, so a run of small ones from the network
        would starve it. After the 1st, 2nd, 4th, 8th... it gets a turn of that many slices.
        """
        streak = self._local_streak
        due = not self._objective or streak & (streak - 1) == 0
        verdict = Verdict.UNKNOWN
        if due and (streak > 0 or self._strategy.start or self._complete.backlog <= _LARGE_BACKLOG):
            slices = max(streak, 1) if self._objective else 1
            verdict = self._turn(self._complete, request, slices)
        if verdict is Verdict.UNKNOWN and self._credit > 0:
            verdict = self._turn(self._network(), request)
        return verdict

    def _alternate(self, request: Request) -> Verdict:
        sides: Iterator[Side] = cycle([self._complete, self._network()])
        while (verdict := self._turn(next(sides), request)) is Verdict.UNKNOWN:
            pass
        return verdict

    def _turn(self, side: "Side", request: Request, slices: int = 1) -> Verdict:
        request.report()
        request.deadline.check()
        self._share_solution(side)
        self._winner = side
        return side.check(request._replace(effort=slices * SLICE))

    def _share_solution(self, side: "Side") -> None:
        if side not in self._informed:
            self._informed.add(side)
            if self._objective and self._assignment:
                side.follow(self._assignment)

    def _race(self, request: Request) -> Verdict:
        """The network shares its thread with the first of the reserves."""
        runners: list[Callable[[Request], tuple[Side, Verdict]]]
        runners = [partial(self._run_alone, self._complete), self._run_shared]
        if not self._is_listing:
            runners += [partial(self._run_reserve, n) for n in range(1, self._workers - 1)]
        answers = race(runners, request)
        self._winner, verdict = answers[0]
        if self._objective and all(verdict is Verdict.SAT for _, verdict in answers):
            self._winner = _best_side(self._objective, [side for side, _ in answers])
        return verdict

    def _run_alone(self, side: "Side", request: Request) -> tuple["Side", Verdict]:
        self._share_solution(side)
        return side, side.check(request)

    def _run_reserve(self, number: int, request: Request) -> tuple["Side", Verdict]:
        while number not in self._reserves and number >= self._reserve_count():
            request.deadline.check()
            sleep(_IDLE_SECONDS)
        return self._run_alone(self._reserve(number), request)

    def _run_shared(self, request: Request) -> tuple["Side", Verdict]:
        while True:
            request.deadline.check()
            is_local, began = self._credit > 0 or not self._reserve_count(), monotonic()
            side: Side = self._network() if is_local else self._reserve(0)
            try:
                self._share_solution(side)
                verdict = side.check(request._replace(effort=_SHARED_TURN))
            finally:
                rate = _IMPROVING_RATE if self._assignment else _SEEKING_RATE
                self._credit += (monotonic() - began) * (-1 if is_local else rate)
            if verdict is not Verdict.UNKNOWN:
                return side, verdict

    def _reserve_count(self) -> int:
        """None in a listing, where only the first complete search knows what has been listed, nor
        before that search shows how large one is."""
        if self._is_listing or not self._complete.is_loaded:
            return 0
        room = searches_that_fit(self._complete.engine.variable_count, self._complete.engine.size)
        return max(room - 1, 0)

    def _reserve(self, number: int) -> LcgChecker:
        if number not in self._reserves:
            options = replace(self.options, seed=self.options.seed + 1_000_003 * (number + 1))
            role = _ROLES[(self._member + number) % len(_ROLES)]
            reserve = LcgChecker(self.store, options, role)
            reserve.join(self._board)
            reserve.advise(self._strategy)
            reserve.aim(self._objective)
            self._reserves[number] = reserve
        return self._reserves[number]


def _best_side(objective: Objective, sides: Sequence["Side"]) -> "Side":
    best = max if objective.maximize else min
    return best(sides, key=lambda side: Evaluation(side.assignment()).value(objective.expression))
