"""The paper's network and lazy policy, under `guided`'s rules."""

from collections.abc import Sequence

from clpgenet.checkers.genet import inspection
from clpgenet.checkers.genet.checker import NetworkChecker
from clpgenet.checkers.genet.consistency import LazyConsistency
from clpgenet.checkers.genet.convergence import Engine
from clpgenet.checkers.genet.network import Network
from clpgenet.checkers.guided.groups import Groups
from clpgenet.checkers.guided.loader import GuidedLoader
from clpgenet.checkers.guided.rules import GuidedRules
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store

_MOST_ENUMERATED = 1 << 16


class SweepingChecker(Checker):
    stochastic = True
    takes_disjunctions = True

    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options)
        groups = Groups()
        self._rules = GuidedRules(LazyConsistency(Network(options.seed)), groups)
        self.engine = Engine(self._rules)
        self._reader = GuidedLoader(self.engine, groups, _MOST_ENUMERATED)
        self.network_checker = NetworkChecker(store, options, self._reader.loader, self._reader)
        self.network_checker.follower.cut_back(self._reader.tables)
        self.last_violations = 0
        self._strategy = Strategy()
        self._start: dict[Expression, int] | None = None  # None for the strategy's
        self.aim(None)

    @property
    def cycles(self) -> int:  # type: ignore[override]
        return self.network_checker.cycles

    @property
    def is_all_in_groups(self) -> bool:
        return self._reader.is_all_in_groups

    def check(self, request: Request) -> Verdict:
        self.network_checker.follower.catch_up(request.deadline)
        if request.final:
            self._take_start()
        verdict = self.network_checker.check(request)
        if verdict is Verdict.UNKNOWN:
            # Under `auto` another thread draws the progress line, and must not read the network.
            self.last_violations = inspection.violations(self.engine)
        return verdict

    def _take_start(self) -> None:
        start = dict(self._strategy.start) if self._start is None else self._start
        for variable, id in self.network_checker.ids.items() if start else ():
            if variable in start:
                self.engine.set_value(id, start[variable])
        self._start = {}

    def assignment(self) -> Sequence[int]:
        values = list(self.network_checker.assignment())
        evaluation = Evaluation(values)
        for variable, expression in self._reader.computed.values.items():
            values[variable.index] = evaluation.value(expression)
        return values

    def backtrack(self, depth: int) -> None:
        self.network_checker.backtrack(depth)

    def aim(self, objective: Objective | None) -> None:
        self._rules.optimizing = objective is not None
        self._start = None

    def advise(self, strategy: Strategy) -> None:
        self._strategy = strategy

    def wander(self) -> None:
        self._rules.wander()

    def follow(self, assignment: Sequence[int]) -> None:
        """From the next check, search on from this solution, which another search found. The
        store may since have gained a bound on the objective that it breaks."""
        self._start = dict(zip(self.store.variables, assignment, strict=False))

    def domain(self, variable: Variable) -> IntSet:
        return self.network_checker.domain(variable)

    def statistics(self) -> dict[str, int]:
        return self.network_checker.statistics()

    def progress(self) -> dict[str, int]:
        return self.network_checker.progress()
