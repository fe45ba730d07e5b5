"""The checker that runs a network, and the paper's three: one for each consistency policy."""

from collections.abc import Sequence
from functools import partial

from clpgenet.checkers.genet import inspection
from clpgenet.checkers.genet.consistency import (
    Consistency,
    FullConsistency,
    LazyConsistency,
    NoConsistency,
)
from clpgenet.checkers.genet.convergence import Engine
from clpgenet.checkers.genet.loader import DirectEncoding, Loader
from clpgenet.checkers.genet.network import Network
from clpgenet.checkers.genet.rules import GenetRules
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.search.follower import DONE, FAILED, SLICE, Follower, StoreReader
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store


class NetworkChecker(Checker):
    stochastic = True
    sampled = False
    """Report after every few cycles, for a plot, instead of every few milliseconds."""

    def __init__(self, store: Store, options: Options, loader: Loader, reader: StoreReader) -> None:
        """`reader` is the loader, or something that stands between it and the store."""
        super().__init__(store, options)
        self.loader, self.engine, self.ids = loader, loader.engine, loader.ids
        self.follower = Follower(store, reader)
        loader.attach(self.follower)

    def check(self, request: Request) -> Verdict:
        self.follower.catch_up(request.deadline)
        network = self.engine.network
        last_cycle = INFINITY if request.cycles is None else self.cycles + request.cycles
        last_work = INFINITY if request.effort is None else network.work_done + request.effort
        while True:
            pause = self.cycles + 1 + self.cycles // 200 if self.sampled else last_cycle
            work = min(SLICE, last_work - network.work_done)
            outcome = self.engine.run(min(pause, last_cycle), work)
            self.cycles = network.cycles
            if outcome == DONE:
                return Verdict.SAT
            if outcome == FAILED:
                return Verdict.UNSAT
            if self.cycles >= last_cycle or network.work_done >= last_work:
                return Verdict.UNKNOWN
            request.report()
            request.deadline.check()

    def assignment(self) -> Sequence[int]:
        ids, value = self.ids, self.engine.value
        return [value(ids[v]) if v in ids else self._free_value(v) for v in self.store.variables]

    def _free_value(self, variable: Variable) -> int:
        """For a variable that no loaded constraint mentions."""
        domain, earlier = self.store.domain(variable), self.loader.earlier_values.get(variable)
        return earlier if earlier is not None and earlier in domain else domain.low

    def backtrack(self, depth: int) -> None:
        self.follower.backtrack(depth)

    def domain(self, variable: Variable) -> IntSet:
        posted, id = self.store.domain(variable), self.ids.get(variable)
        return posted if id is None else posted & self.engine.live_values(id)

    def statistics(self) -> dict[str, int]:
        return {"moves": self.engine.network.moves, "removed": inspection.removed(self.engine)}

    def progress(self) -> dict[str, int]:
        counts = {"violations": inspection.violations(self.engine)}
        if self.sampled:
            waiting = [self.store.domain(v).size for v in self.store.variables if v not in self.ids]
            counts["live values"] = inspection.live_count(self.engine) + sum(waiting)
        return counts


def _with_policy(policy: type[Consistency], store: Store, options: Options) -> NetworkChecker:
    engine = Engine(GenetRules(policy(Network(options.seed))))
    loader = Loader(engine, DirectEncoding(options.solver))
    return NetworkChecker(store, options, loader, reader=loader)


genet_checker = partial(_with_policy, NoConsistency)
lazy_checker = partial(_with_policy, LazyConsistency)
full_checker = partial(_with_policy, FullConsistency)
