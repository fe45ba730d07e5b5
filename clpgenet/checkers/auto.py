"""`auto`: the guided network and the complete search on one store; the first answer wins."""

import os
from collections.abc import Sequence
from dataclasses import replace
from threading import Thread
from typing import TYPE_CHECKING

from clpgenet.checkers.compiled import SLICE
from clpgenet.checkers.fd.checker import FdChecker
from clpgenet.checkers.protocol import Checker, Request, Verdict
from clpgenet.deadline import Deadline, OutOfTimeError
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Objective
from clpgenet.options import Options
from clpgenet.search.store import Store

if TYPE_CHECKING:
    from clpgenet.checkers.genet.guided_checker import GuidedChecker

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
        self._complete = FdChecker(store, options)
        self._local: GuidedChecker | None = None
        self._assignment: Sequence[int] = ()
        self._winner: Checker = self._complete
        self._optimizing = False

    def check(self, request: Request) -> Verdict:
        if not request.final:
            return self._complete.check(request)
        effort = request.effort
        while True:
            # An easy store is settled here, the same way on every run and with no thread.
            verdict = self._take_turns(request._replace(effort=min(effort or SLICE, SLICE)))
            if verdict is Verdict.UNKNOWN and effort is None and self._threaded:
                verdict = self._race(request)
            if verdict is Verdict.SAT:
                self._share_solution()
            effort = effort and effort - SLICE
            if verdict is not Verdict.UNKNOWN or (effort is not None and effort <= 0):
                return verdict
            request.report()
            request.deadline.check()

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
        self._optimizing = objective is not None
        self._complete.aim(objective)

    def domain(self, variable: Variable) -> IntSet:
        self._complete.catch_up(Deadline())
        self._complete.propagate(Deadline())
        return self._complete.domain(variable)

    def statistics(self) -> dict[str, int]:
        local = self._local.statistics() if self._local else {}
        return local | self._complete.statistics() | {"removed": self._winner.statistics()["removed"]}

    def progress(self) -> dict[str, int]:
        local = {"violations": self._local.last_violations} if self._local else {}
        return local | self._complete.progress()

    def _network(self) -> "GuidedChecker":
        if self._local is None:
            from clpgenet.checkers.genet.guided_checker import GuidedChecker

            self._local = GuidedChecker(self.store, replace(self.options, solver="guided"))
        return self._local

    def _take_turns(self, request: Request) -> Verdict:
        large = self._complete.backlog > _LARGE_BACKLOG
        for local in (True, False) if large else (False, True):
            if large and not local and self._threaded and request.effort == SLICE:
                break  # let the complete search load while the network is already running
            side = self._network() if local else self._complete
            verdict = side.check(request)
            self.cycles = self._local.cycles if self._local else 0
            if verdict is not Verdict.UNKNOWN:
                self._winner = side
                return verdict
        return Verdict.UNKNOWN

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

        helper = Thread(target=run, args=(local, Request(True, race)), daemon=True)
        helper.start()
        try:
            run(self._complete, Request(True, race, report=request.report))
        finally:
            race.expire()
            helper.join()
        self.cycles = local.cycles
        if errors:
            raise errors[0]
        if not answers:
            raise OutOfTimeError
        self._winner, verdict = answers[0]
        return verdict

    def _share_solution(self) -> None:
        self._assignment = self._winner.assignment()
        if self._optimizing and self._local:
            loser = self._local if self._winner is self._complete else self._complete
            loser.follow(self._assignment)
