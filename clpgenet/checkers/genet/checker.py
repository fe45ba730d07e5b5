"""The paper's three checkers: one network, loaded from the store."""

from collections.abc import Sequence

from clpgenet.checkers.compiled import (
    DONE,
    FAILED,
    SLICE,
    CompiledChecker,
    as_shifted,
    is_difference,
)
from clpgenet.checkers.genet import inspection
from clpgenet.checkers.genet.convergence import Genet
from clpgenet.kernel.gates import Gate
from clpgenet.kernel.wiring import Wiring
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.expressions import Constant, Formula, Linear, Variable
from clpgenet.model.intset import INFINITY, LARGEST, IntSet
from clpgenet.model.logic import unwrap
from clpgenet.model.traversal import scope
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source import limits
from clpgenet.source.errors import ClpError

_MOST_MATRIX_CELLS = 1 << 22
_ADVICE = "narrow the domains, or use `--solver auto`"


class GenetChecker(CompiledChecker):
    stochastic = True
    sampled = False
    """Report after every few cycles, for a plot, instead of every few milliseconds."""

    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options, self._new_network(options.seed), _MOST_MATRIX_CELLS)
        self.wiring = Wiring(self.engine.gates, self._leaf)
        self.alldifferents: list[object] = []
        self._growing += [self.wiring.built, self.wiring.alike, self.alldifferents]
        self._earlier_values: dict[Variable, int] = {}

    def _new_network(self, seed: int) -> Genet:
        return Genet(seed, lazy=False, full=False)

    def check(self, request: Request) -> Verdict:
        self.catch_up(request.deadline)
        network = self.engine
        last_cycle = INFINITY if request.cycles is None else self.cycles + request.cycles
        last_work = INFINITY if request.effort is None else network.work + request.effort
        while True:
            pause = self.cycles + 1 + self.cycles // 200 if self.sampled else last_cycle
            outcome = network.run(min(pause, last_cycle), min(SLICE, last_work - network.work))
            self.cycles = network.cycles
            if outcome == DONE:
                return Verdict.SAT
            if outcome == FAILED:
                return Verdict.UNSAT
            if self.cycles >= last_cycle or network.work >= last_work:
                return Verdict.UNKNOWN
            request.report()
            request.deadline.check()

    def assignment(self) -> Sequence[int]:
        ids, value = self.ids, self.engine.value
        return [value(ids[v]) if v in ids else self._free_value(v) for v in self.store.variables]

    def _free_value(self, variable: Variable) -> int:
        """For a variable that no loaded constraint mentions."""
        domain, earlier = self.store.domain(variable), self._earlier_values.get(variable)
        return earlier if earlier is not None and earlier in domain else domain.low

    def backtrack(self, depth: int) -> None:
        if depth < len(self._levels):
            kept = self._levels[depth].sizes[0]
            for variable, id in reversed(self.ids.items()):
                if id < kept:
                    break
                self._earlier_values[variable] = self.engine.value(id)
        super().backtrack(depth)

    def statistics(self) -> dict[str, int]:
        return {"moves": self.engine.moves, "removed": inspection.removed(self.engine)}

    def progress(self) -> dict[str, int]:
        counts = {"violations": inspection.violations(self.engine)}
        if self.sampled:
            waiting = [self.store.domain(v).size for v in self.store.variables if v not in self.ids]
            counts["live values"] = inspection.live_count(self.engine) + sum(waiting)
        return counts

    def _should_enumerate(self, variable: Variable, size: int) -> bool:
        if size > limits.NETWORK_DOMAIN:
            raise ClpError(
                f"`{variable.name}` has {size:,} values, and `{self.options.solver}` needs a node "
                f"for each, up to {limits.NETWORK_DOMAIN:,}; {_ADVICE}",
                variable.span,
            )
        return True

    def _add_variable(self, variable: Variable, universe: IntSet, enumerated: bool) -> int:
        return self.engine.add_variable(universe, enumerated, self._earlier_values.get(variable))

    def _leaf(self, variable: Variable) -> Gate:
        id = self.id_of(variable)  # which may itself post a node, and so make the leaf
        return self.wiring.built.get(variable) or self.engine.new_leaf(id)

    def _post(self, constraint: Formula) -> None:
        constraint = unwrap(constraint)
        if not (self._post_binary(constraint) or self._post_alldifferent(constraint)):
            self._post_general(constraint)

    def _post_binary(self, constraint: Formula) -> bool:
        operands = constraint.operands
        if is_difference(constraint) and type(operands[0]) is type(operands[1]) is Variable:
            posted = self._post_difference(constraint)  # type: ignore[arg-type]
        else:
            variables = scope(constraint, most=2)
            posted = len(variables) == 2 and self._connect_by_matrix(constraint, variables)
        if self.engine.stored_inputs > limits.NETWORK_NODES:
            self._network_is_full(constraint)
        return posted

    def _post_difference(self, constraint: Linear) -> bool:
        x, y = constraint.operands
        relation = self._relations.difference(constraint.allowed)
        self._connect(self.id_of(x), self.id_of(y), relation)  # type: ignore[arg-type]
        return True

    def _network_is_full(self, constraint: Formula) -> None:
        message = f"the network has more than {limits.NETWORK_NODES:,} nodes; {_ADVICE}"
        raise ClpError(message, scope(constraint, most=0)[0].span)

    def _post_alldifferent(self, constraint: Formula) -> bool:
        """Count the values directly, where the members are distinct variables plus constants."""
        if type(constraint) is not AllDifferent:
            return False
        taken = [x.low for x in constraint.operands if type(x) is Constant]
        views = [as_shifted(x) for x in constraint.operands if type(x) is not Constant]
        offsets = {x: offset for x, offset in views if type(x) is Variable}
        if len(offsets) < len(views) or len(set(taken)) < len(taken):
            return False
        members = [self.id_of(variable) for variable in offsets]
        if not all(id in self._universes for id in members):
            return False
        universes = list(
            zip(map(self._universes.__getitem__, members), offsets.values(), strict=True)
        )
        lowest = min([universe.low + offset for universe, offset in universes] + taken)
        width = max([universe.high + offset for universe, offset in universes] + taken) - lowest + 1
        shifts = [offset - lowest for offset in offsets.values()]
        values = sum(universe.size for universe, _ in universes)
        if width > min(64 * values, 4 * limits.NETWORK_DOMAIN) or max(map(abs, shifts)) > LARGEST:
            return False
        slots = [value - lowest for value in taken]
        self.alldifferents.append(self.engine.add_alldifferent(members, shifts, slots, width))
        return True

    def _post_general(self, constraint: Formula) -> None:
        violation = self.wiring.gate(constraint)
        if variables := scope(constraint):
            self.engine.add_node(violation, [self.ids[variable] for variable in variables])
        elif violation.value > 0:
            self.engine.fail()


class LazyChecker(GenetChecker):
    def _new_network(self, seed: int) -> Genet:
        return Genet(seed, lazy=True, full=False)


class FullChecker(GenetChecker):
    def _new_network(self, seed: int) -> Genet:
        return Genet(seed, lazy=False, full=True)
