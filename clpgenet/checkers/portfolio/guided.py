"""`guided`: the network's sweeps and a local search, on one thread."""

from collections.abc import Sequence
from functools import partial

from clpgenet.checkers.genet import inspection
from clpgenet.checkers.portfolio.admission import Admission
from clpgenet.checkers.portfolio.checker import TeamChecker
from clpgenet.checkers.portfolio.descent_worker import DescentWorker
from clpgenet.checkers.portfolio.job import Job
from clpgenet.checkers.portfolio.network_worker import NetworkWorker
from clpgenet.checkers.portfolio.worker import Worker
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.model import Objective
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.store import Store

_WORK_IN_A_CYCLE = 10_000  # of a local search, so that a limit on the cycles ends that too
_SECONDS_BEFORE_DESCENT = 0.1  # where any solution will do
# Swaps suit a model that is all in groups, so there the sweeps go on this many times as long.
_PATIENCE_WITH_SWAPS = 8


class GuidedChecker(TeamChecker):
    stochastic = True

    def __init__(self, store: Store, options: Options, *, descends: bool = True) -> None:
        """`descends`: whether it may load a complete search to find its starting point."""
        super().__init__(store, options, threads=1)
        self.network_checker = self.network().network_checker
        self._may_descend = self._descends = descends
        self._last_cycle = INFINITY

    @property
    def cycles(self) -> int:  # type: ignore[override]
        return self.network().cycles + self.local_counts()["work"] // _WORK_IN_A_CYCLE

    def check(self, request: Request) -> Verdict:
        if not request.final:
            verdict = self.network().check(request)
            return Verdict.CONSISTENT if verdict is Verdict.SAT else verdict
        if request.effort is not None:
            return self.leap(request)
        self._last_cycle = INFINITY if request.cycles is None else self.cycles + request.cycles
        return self.run_team(request)

    def limited(self, turn: Request) -> Request | None:
        left = self._last_cycle - self.cycles
        if left <= 0:
            return None
        assert turn.effort is not None
        return turn._replace(cycles=left, effort=min(turn.effort, left * _WORK_IN_A_CYCLE))

    def workers_for(self, job: Job, admission: Admission) -> Sequence[Worker]:
        workers: list[Worker] = [NetworkWorker(job, self.network, admission.wants_the_network)]
        if self._descends:
            is_wanted = partial(self._wants_descent, admission)
            workers.insert(
                0, DescentWorker(job, self.store, self.options, self.strategy, is_wanted)
            )
            self._descends = False  # a listing goes on from its first solution
        return [*workers, admission.new_local_worker(self.options.seed)]

    def aim(self, objective: Objective | None) -> None:
        super().aim(objective)
        self._descends = self._may_descend

    def _wants_descent(self, admission: Admission) -> bool:
        job = admission.job
        if job.objective:
            return admission.wants_a_complete_search()
        sweeps, waited = self.network(), job.rounds.elapsed - _SECONDS_BEFORE_DESCENT
        # Connections and `alldifferent`s alone are what the sweeps do best.
        if waited < 0 or inspection.node_count(sweeps.engine) == 0:
            return False
        return waited >= job.loading_seconds * (
            _PATIENCE_WITH_SWAPS if sweeps.is_all_in_groups else 1
        )

    def domain(self, variable: Variable) -> IntSet:
        return self.network().domain(variable)

    def statistics(self) -> dict[str, int]:
        return super().statistics() | {"cycles": self.cycles}

    def progress(self) -> dict[str, int]:
        return self.network().progress()
