"""A starting point for `guided`: one short, propagated descent by the complete search."""

from collections.abc import Sequence

from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.checkers.complete.role import Role
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.follower import SLICE
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.store import Store

_MOST_CONFLICTS = 1_000
_MOST_SLICES = 500
# Loading a constraint takes about as long as this much of the network's work.
_LOADING_WORK = 10_000


class Descent:
    """It stops at its first solution or its last conflict. It never sees a bound on the objective,
    and a refutation that it comes across is not passed on."""

    def __init__(
        self, store: Store, options: Options, strategy: Strategy, objective: Objective | None
    ) -> None:
        self._search = LcgChecker(store, options, Role(eagerness=0, leads=False))
        self._search.advise(strategy._replace(free=True))
        self._search.aim(objective)
        self.loading_work = _LOADING_WORK * self._search.backlog

    def solution(self, request: Request) -> Sequence[int] | None:
        search = self._search
        for _ in range(_MOST_SLICES):
            verdict = search.check(request._replace(effort=SLICE))
            if verdict is Verdict.SAT:
                return search.assignment()
            if verdict is Verdict.UNSAT or search.progress()["failures"] >= _MOST_CONFLICTS:
                break
        return None
