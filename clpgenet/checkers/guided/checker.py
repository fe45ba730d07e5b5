"""The checker `guided`: the paper's network and lazy policy, under rules of its own."""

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
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Objective
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store

_MOST_ENUMERATED = 1 << 16


class GuidedChecker(Checker):
    stochastic = True
    takes_disjunctions = True

    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options)
        groups = Groups()
        self._rules = GuidedRules(LazyConsistency(Network(options.seed)), groups)
        self.engine = Engine(self._rules)
        replica = GuidedLoader(self.engine, groups, _MOST_ENUMERATED)
        self._computed = replica.computed
        self.network_checker = NetworkChecker(store, options, replica.loader, replica)
        self.follower = self.network_checker.follower
        self.follower.cut_back(replica.tables)
        self.last_violations = 0

    def check(self, request: Request) -> Verdict:
        def report() -> None:
            # Under `auto` another thread draws the progress line, and must not read the network.
            self.last_violations = inspection.violations(self.engine)
            self.cycles = self.network_checker.cycles
            request.report()

        verdict = self.network_checker.check(request._replace(report=report))
        self.cycles = self.network_checker.cycles
        return verdict

    def assignment(self) -> Sequence[int]:
        values = list(self.network_checker.assignment())
        evaluation = Evaluation(values)
        for variable, expression in self._computed.values.items():
            values[variable.index] = evaluation.value(expression)
        return values

    def backtrack(self, depth: int) -> None:
        self.follower.backtrack(depth)

    def aim(self, objective: Objective | None) -> None:
        self._rules.optimizing = objective is not None

    def wander(self) -> None:
        self._rules.wander()

    def follow(self, assignment: Sequence[int]) -> None:
        """Search on from this solution of the store, which another checker found."""
        for variable, id in self.network_checker.ids.items():
            self.engine.set_value(id, assignment[variable.index])

    def domain(self, variable: Variable) -> IntSet:
        return self.network_checker.domain(variable)

    def statistics(self) -> dict[str, int]:
        return self.network_checker.statistics()

    def progress(self) -> dict[str, int]:
        return self.network_checker.progress()
