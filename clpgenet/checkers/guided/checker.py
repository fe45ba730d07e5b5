"""The checker `guided`: the paper's network and lazy policy, under rules of its own."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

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
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.follower import SLICE
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store

if TYPE_CHECKING:
    from clpgenet.checkers.guided.descent import Descent
    from clpgenet.checkers.guided.improvement import Improvement

_MOST_ENUMERATED = 1 << 16
# The network's own work before a descent, where any solution will do.
_WORK_BEFORE_DESCENT = 25 * SLICE
# With an objective, a descent is made at once if it takes less work than this to load.
_CHEAP_LOADING = 250 * SLICE
# Swaps suit a model that is all in groups, so there the sweeps go on this many times as long.
_PATIENCE_WITH_SWAPS = 8


class GuidedChecker(Checker):
    stochastic = True
    takes_disjunctions = True

    def __init__(self, store: Store, options: Options, *, descends: bool = True) -> None:
        """`descends`: whether it may load a complete search to find its starting point."""
        super().__init__(store, options)
        groups = Groups()
        self._rules = GuidedRules(LazyConsistency(Network(options.seed)), groups)
        self.engine = Engine(self._rules)
        self._reader = GuidedLoader(self.engine, groups, _MOST_ENUMERATED)
        self.network_checker = NetworkChecker(store, options, self._reader.loader, self._reader)
        self.follower = self.network_checker.follower
        self._aims = 0
        self._is_fresh: bool = True
        # Each serves the aim of that number, until a backtrack drops it.
        self._improvements: list[tuple[int, Improvement]] = []
        self.follower.cut_back([*self._reader.tables, self._improvements])
        self.last_violations = 0
        self._descends, self._strategy = descends, Strategy()
        self._solution: Sequence[int] = ()  # the latest
        self._is_led = False  # whether it was found elsewhere, and is yet to be taken up
        self.aim(None)

    def check(self, request: Request) -> Verdict:
        def report() -> None:
            # Under `auto` another thread draws the progress line, and must not read the network.
            self.last_violations = inspection.violations(self.engine)
            self.cycles = self.network_checker.cycles
            request.report()

        self.follower.catch_up(request.deadline)
        try:
            return self._search(request._replace(report=report))
        finally:
            self.cycles = self.network_checker.cycles

    def _search(self, request: Request) -> Verdict:
        if not request.final:
            return self.network_checker.check(request)
        if improvement := self._improvement():
            return improvement.check(request)
        if self._is_fresh:
            self._is_fresh = False
            self._take_hints()
        if self._is_led:
            self._start_from(self._solution)
        elif self._may_descend and request.effort is None:
            return self._search_with_descent(request)
        return self.network_checker.check(request)

    def _improvement(self) -> "Improvement | None":
        """None until there is a solution, and an objective that depends on some variable."""
        objective = self._objective
        if objective is None or not self._solution:
            return None
        if not self._improvements or self._improvements[-1][0] != self._aims:
            from clpgenet.checkers.guided.improvement import Improvement

            if not self._reader.post_gauge(objective.expression):
                return None
            made = Improvement(self.network_checker, objective.maximize)
            self._improvements.append((self._aims, made))
            self._is_led = True
        improvement = self._improvements[-1][1]
        if self._is_led:
            improvement.follow(self._solution)
            self._is_led = False
        return improvement

    def _search_with_descent(self, request: Request) -> Verdict:
        """The sweeps first have as much work as loading the descent would take, and then take
        turns with it, so that it does not slow down by much a model that suits them."""
        sweeps, descent = self.network_checker, None
        last_cycle = INFINITY if request.cycles is None else sweeps.cycles + request.cycles

        def sweep(work: int | None) -> Verdict:
            return sweeps.check(request._replace(cycles=last_cycle - sweeps.cycles, effort=work))

        verdict = Verdict.UNKNOWN if self._objective else sweep(_WORK_BEFORE_DESCENT)
        if verdict is Verdict.UNKNOWN and sweeps.cycles < last_cycle:
            descent = self._new_descent()
        if descent and (not self._objective or descent.loading_work > _CHEAP_LOADING):
            patience = _PATIENCE_WITH_SWAPS if self._reader.is_all_in_groups else 1
            verdict = sweep(patience * descent.loading_work)
        while descent and verdict is Verdict.UNKNOWN and sweeps.cycles < last_cycle:
            start = descent.advance(request)
            if descent.is_over:
                self._may_descend = False
                self._start_from(start or ())
                break
            verdict = sweep(SLICE // 4 if self._objective else 2 * SLICE)
        del descent  # it may be as large as the network
        return sweep(None) if verdict is Verdict.UNKNOWN else verdict

    def _new_descent(self) -> "Descent | None":
        """None for connections and `alldifferent`s alone, which the sweeps do best."""
        if inspection.node_count(self.engine) == 0:
            return None
        from clpgenet.checkers.guided.descent import Descent

        return Descent(self.store, self.options, self._strategy, self._objective)

    def _take_hints(self) -> None:
        hints = dict(self._strategy.start)
        for variable, id in self.network_checker.ids.items() if hints else ():
            if variable in hints:
                self.engine.set_value(id, hints[variable])

    def _start_from(self, assignment: Sequence[int]) -> None:
        self._is_led = False
        for variable, id in self.network_checker.ids.items():
            if variable.index < len(assignment):
                self.engine.set_value(id, assignment[variable.index])

    def assignment(self) -> Sequence[int]:
        values = list(self.network_checker.assignment())
        evaluation = Evaluation(values)
        for variable, expression in self._reader.computed.values.items():
            values[variable.index] = evaluation.value(expression)
        self._solution, self._may_descend = values, False
        return values

    def backtrack(self, depth: int) -> None:
        self.follower.backtrack(depth)

    def aim(self, objective: Objective | None) -> None:
        self._objective, self._rules.optimizing = objective, objective is not None
        self._aims += 1
        self._is_fresh = True
        self._solution, self._is_led, self._may_descend = (), False, self._descends

    def advise(self, strategy: Strategy) -> None:
        self._strategy = strategy

    def wander(self) -> None:
        self._rules.wander()

    def follow(self, assignment: Sequence[int]) -> None:
        """From the next check, search on from this solution, which another checker found. The
        store may since have gained a bound on the objective that it breaks."""
        self._solution, self._is_led, self._may_descend = assignment, True, False

    def domain(self, variable: Variable) -> IntSet:
        return self.network_checker.domain(variable)

    def statistics(self) -> dict[str, int]:
        return self.network_checker.statistics()

    def progress(self) -> dict[str, int]:
        return self.network_checker.progress()
