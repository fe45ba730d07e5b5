"""The `fd` checker."""

from collections.abc import Sequence

from clpgenet.checkers.compiled import DONE, FAILED, SLICE, CompiledChecker, is_difference
from clpgenet.checkers.fd.cliques import tight_cliques
from clpgenet.checkers.fd.labelling import Labelling
from clpgenet.checkers.fd.loader import MOST_ENUMERATED, Loader
from clpgenet.checkers.fd.machines import Exclusion, as_exclusion, machines
from clpgenet.checkers.protocol import Request, Verdict
from clpgenet.deadline import Deadline
from clpgenet.model.expressions import AllDifferent, And, Formula, Linear, Or, Sum, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.logic import UNARY, conjuncts, unwrap
from clpgenet.model.model import Objective
from clpgenet.model.traversal import scope
from clpgenet.options import Options
from clpgenet.search.store import Store

_MOST_MATRIX_CELLS = 1 << 16
# An `or` on two variables with more values than this is branched on, not tabulated.
_MOST_VALUES_UNDER_OR = 32
_FAILURES_BEFORE_CLIQUES = 20_000


class FdChecker(CompiledChecker):
    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options, Labelling(options.seed), _MOST_MATRIX_CELLS)
        self._loader = Loader(self.engine, self.id_of, self._relations)
        self._growing += self._loader.tables
        self._exclusions: list[Exclusion] = []  # loaded, and not yet searched for machines
        self._leans: dict[Variable, int] = {}
        self._optimizing = False
        self._descent = 0  # the least work in which an optimising search went from root to solution
        self._cliques_due = _FAILURES_BEFORE_CLIQUES

    def check(self, request: Request) -> Verdict:
        self.catch_up(request.deadline)
        engine = self.engine
        if not request.final:
            return Verdict.CONSISTENT if self.propagate(request.deadline) else Verdict.UNSAT
        if len(self.ids) < len(self.store.variables):
            engine.stop()
            for variable in self.store.variables:
                self.id_of(variable)
                request.deadline.check()
        return self._label(request)

    def _label(self, request: Request) -> Verdict:
        engine, started = self.engine, self.engine.work
        # A try at a better solution that is shorter than one descent could never succeed.
        effort = INFINITY if request.effort is None else max(request.effort, 2 * self._descent)
        while engine.work - started < effort:
            outcome = engine.run(min(SLICE, effort - (engine.work - started)))
            if outcome == FAILED:
                return Verdict.UNSAT
            if outcome == DONE:
                if self._optimizing:
                    self._descent = min(self._descent or INFINITY, engine.last_descent)
                return Verdict.SAT
            if engine.failures > self._cliques_due:
                self._add_cliques(request.deadline)
            request.report()
            request.deadline.check()
        return Verdict.UNKNOWN

    def _add_cliques(self, deadline: Deadline) -> None:
        """Worth its cost only once the search has proved hard."""
        cliques = tight_cliques(self.store.constraints, self.store.domain, deadline)
        self._cliques_due = 100 * self.engine.failures
        for clique in cliques:
            self.engine.stop()
            self._loader.require(AllDifferent(tuple(clique)))

    def assignment(self) -> Sequence[int]:
        ids, value = self.ids, self.engine.value
        return [value(ids[variable]) for variable in self.store.variables]

    def exclude(self) -> bool:
        self.engine.skip_solution()
        return True

    def follow(self, assignment: Sequence[int]) -> None:
        """Search near this solution of the store, which another checker found. The first descent
        is left to the branching rules, which often do far better than an early solution."""
        if not self._descent:
            return
        values = [(id, assignment[variable.index]) for variable, id in self.ids.items()]
        self.engine.follow(values, 10 * SLICE)

    def aim(self, objective: Objective | None) -> None:
        self._optimizing, self._descent = objective is not None, 0
        self.engine.brancher.follows_phases, self.engine.brancher.has_solution = True, False
        for variable in self._leans.keys() & self.ids.keys():
            self.engine.set_lean(self.ids[variable], 0)
        self._leans = _leans(objective) if objective else {}
        for variable in self._leans.keys() & self.ids.keys():
            self.engine.set_lean(self.ids[variable], self._leans[variable])

    def propagate(self, deadline: Deadline) -> bool:
        self.engine.stop()
        return super().propagate(deadline)

    def domain(self, variable: Variable) -> IntSet:
        self.engine.stop()
        return super().domain(variable)

    def statistics(self) -> dict[str, int]:
        engine = self.engine
        return {
            "removed": engine.removed(),
            "decisions": engine.decisions,
            "failures": engine.failures,
            "restarts": engine.restarts,
        }

    def progress(self) -> dict[str, int]:
        return {"failures": self.engine.failures}

    def _before_loading(self) -> None:
        self.engine.stop()
        self._loader.deadline = self._deadline

    def _should_enumerate(self, variable: Variable, size: int) -> bool:
        return size <= MOST_ENUMERATED

    def _add_variable(self, variable: Variable, universe: IntSet, enumerated: bool) -> int:
        id: int = self.engine.add_variable(universe, enumerated)
        self.engine.brancher.add_variable(id)
        if variable in self._leans:
            self.engine.set_lean(id, self._leans[variable])
        return id

    def _post(self, constraint: Formula) -> None:
        if is_difference(constraint):
            self._post_difference(constraint)  # type: ignore[arg-type]
            return
        constraint = unwrap(constraint)
        if type(constraint) is And:
            for part in conjuncts([constraint], through_holds=True):
                self._post(part)
        elif not self._post_by_matrix(constraint):
            self._post_general(constraint)
        if exclusion := as_exclusion(constraint):
            self._exclusions.append(exclusion)

    def _load(self, constraints: int, narrowings: int) -> None:
        super()._load(constraints, narrowings)
        if self._exclusions:
            exclusions, self._exclusions = self._exclusions, []
            for durations in machines(exclusions):
                self._loader.add_machine(durations)

    def backtrack(self, depth: int) -> None:
        if depth < len(self._levels):
            self._exclusions.clear()  # left by a load that ran out of time
        super().backtrack(depth)

    def _post_difference(self, constraint: Linear) -> None:
        x, y = (
            self._loader.id_of(constraint.operands[0]),
            self._loader.id_of(constraint.operands[1]),
        )
        if x == y:
            self._post_general(constraint)
        else:
            self._connect(x, y, self._relations.difference(constraint.allowed))

    def _post_by_matrix(self, constraint: Formula) -> bool:
        variables = scope(constraint, most=2)
        if len(variables) != 2:
            return False
        largest = max(self.posted_domain(variable).size for variable in variables)
        if type(constraint) is Or and largest > _MOST_VALUES_UNDER_OR:
            return False
        return self._connect_by_matrix(constraint, variables)

    def _post_general(self, constraint: Formula) -> None:
        if type(constraint) is Linear and constraint.coefficients == UNARY:
            id = self._loader.id_of(constraint.operands[0])
            if len(constraint.allowed.spans) < 2 or self.engine.is_enumerated(id):
                self.engine.restrict(id, constraint.allowed)
                return
        self._loader.require(constraint)


def _leans(objective: Objective) -> dict[Variable, int]:
    """For each variable that the objective adds up, whether more of it is better."""
    expression, sign = objective.expression, 1 if objective.maximize else -1
    terms = [(1, expression)]
    if type(expression) is Sum:
        terms = list(zip(expression.coefficients, expression.operands, strict=True))
    return {x: sign if weight > 0 else -sign for weight, x in terms if type(x) is Variable}
