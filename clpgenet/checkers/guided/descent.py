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
_LOADING_WORK = 25_000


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
        self.is_over, self._slices = False, 0

    def advance(self, request: Request) -> Sequence[int] | None:
        """One slice of work. Gives the solution, if that has found it."""
        verdict = self._search.check(request._replace(effort=SLICE))
        self._slices += 1
        self.is_over = (
            verdict is not Verdict.UNKNOWN
            or self._slices >= _MOST_SLICES
            or self._search.progress()["failures"] >= _MOST_CONFLICTS
        )
        return self._search.assignment() if verdict is Verdict.SAT else None
