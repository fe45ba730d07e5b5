"""`auto`: the guided network and the complete search on one store; the first answer wins."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle
from threading import Thread
from typing import TYPE_CHECKING

from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.follower import SLICE
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline, OutOfTimeError

if TYPE_CHECKING:
    from clpgenet.checkers.guided.checker import GuidedChecker

    Side = LcgChecker | GuidedChecker

# With more constraints than this to load, the network goes first: it loads them faster.
_LARGE_BACKLOG = 5_000


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class AutoChecker(Checker):
    """Both sides pause when either answers, and go on from there at the next check.

    Bounds reach both through the store, and each starts again from the other's solutions.
    """

    takes_disjunctions = True

    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options)
        self._threaded = (options.workers or usable_cores()) > 1
        self._complete = LcgChecker(store, options)
        self._local: GuidedChecker | None = None
        self._assignment: Sequence[int] = ()
        self._winner: Checker = self._complete
        self._objective: Objective | None = None
        self._local_streak = 0
        self._behind: Side | None = None  # the side that has not seen the latest solution

    def check(self, request: Request) -> Verdict:
        if not request.final:
            return self._complete.check(request)
        verdict = self._opening_turns(request)
        if verdict is Verdict.UNKNOWN and request.effort is None:
            verdict = self._race(request) if self._threaded else self._alternate(request)
        if verdict is Verdict.SAT:
            self._assignment = self._winner.assignment()
            self._local_streak = self._local_streak + 1 if self._winner is self._local else 0
            if self._objective:
                self._behind = self._complete if self._winner is self._local else self._local
        return verdict

    def assignment(self) -> Sequence[int]:
        return self._assignment

    def backtrack(self, depth: int) -> None:
        self._complete.backtrack(depth)
        if self._local:
            self._local.backtrack(depth)

    def exclude(self) -> bool:
        """The complete search lists every solution in the end, and repeats are dropped, so the
        network need only wander off."""
        if self._local:
            self._local.wander()
        return self._winner is not self._complete or self._complete.exclude()

    def aim(self, objective: Objective | None) -> None:
        self._objective, self._local_streak, self._behind = objective, 0, None
        self._complete.aim(objective)
        if self._local:
            self._local.aim(objective)

    def bound(self) -> int | None:
        return self._complete.bound()

    def advise(self, strategy: Strategy) -> None:
        self._complete.advise(strategy._replace(free=True))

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

    def _network(self) -> "GuidedChecker":
        if self._local is None:
            from clpgenet.checkers.guided.checker import GuidedChecker

            self._local = GuidedChecker(self.store, replace(self.options, solver="guided"))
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
        if due and (streak > 0 or self._complete.backlog <= _LARGE_BACKLOG):
            slices = max(streak, 1) if self._objective else 1
            verdict = self._turn(self._complete, request, slices)
        return self._turn(self._network(), request) if verdict is Verdict.UNKNOWN else verdict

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
        if side is self._behind:
            self._behind = None
            side.follow(self._assignment)

    def _race(self, request: Request) -> Verdict:
        local, race = self._network(), Deadline(within=request.deadline)
        answers: list[tuple[Checker, Verdict]] = []
        errors: list[BaseException] = []

        def run(side: Checker, own: Request) -> None:
            try:
                answers.append((side, side.check(own)))
            except OutOfTimeError:
                pass
            except BaseException as error:
                errors.append(error)
            race.expire()

        self._share_solution(local)
        self._share_solution(self._complete)
        helper = Thread(target=run, args=(local, Request(True, race)), daemon=True)
        helper.start()
        try:
            run(self._complete, Request(True, race, report=request.report))
        finally:
            race.expire()
            helper.join()
        if errors:
            raise errors[0]
        if not answers:
            raise OutOfTimeError
        self._winner, verdict = answers[0]
        if self._objective and [verdict for _, verdict in answers] == [Verdict.SAT] * 2:
            self._winner = self._better_side(self._objective, [side for side, _ in answers])
        return verdict

    @staticmethod
    def _better_side(objective: Objective, sides: Sequence[Checker]) -> Checker:
        best = max if objective.maximize else min
        return best(sides, key=lambda s: Evaluation(s.assignment()).value(objective.expression))
