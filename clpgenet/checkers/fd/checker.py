"""The `fd` checker."""

from collections.abc import Sequence

from clpgenet.checkers.compiled import DONE, FAILED, SLICE, CompiledChecker, is_difference
from clpgenet.checkers.fd.cliques import tight_cliques
from clpgenet.checkers.fd.improvement import Improvement
from clpgenet.checkers.fd.loader import MOST_ENUMERATED, Loader
from clpgenet.checkers.fd.machines import Exclusion, as_exclusion, machines
from clpgenet.checkers.fd.pursuit import Pursuit
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.definitions import as_definition
from clpgenet.model.expressions import And, Formula, Linear, Or, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.logic import UNARY, conjuncts, unwrap
from clpgenet.model.model import Objective
from clpgenet.model.traversal import scope
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

_MOST_MATRIX_CELLS = 1 << 16
# An `or` on two variables with more values than this is branched on, not tabulated.
_MOST_VALUES_UNDER_OR = 32
_FAILURES_BEFORE_CLIQUES = 20_000


class FdChecker(CompiledChecker):
    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options, Improvement(options.seed), _MOST_MATRIX_CELLS)
        self._loader = Loader(self.engine, self.id_of, self._relations)
        self._growing += self._loader.tables
        self._exclusions: list[Exclusion] = []  # loaded, and not yet searched for machines
        self._pursuit = Pursuit(self.engine, self._loader)
        self._growing += self._pursuit.tables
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
        self._pursuit.prepare(request.deadline)
        return self._label(request)

    def catch_up(self, deadline: Deadline) -> None:
        self._loader.deadline = deadline
        super().catch_up(deadline)

    def _label(self, request: Request) -> Verdict:
        engine, pursuit, started = self.engine, self._pursuit, self.engine.work
        # A try at a better solution that is shorter than one descent could never succeed.
        effort = INFINITY if request.effort is None else max(request.effort, 2 * pursuit.descent)
        while engine.work - started < effort or pursuit.is_owed_a_run:
            outcome = engine.run(SLICE)
            if outcome == FAILED:
                return Verdict.UNSAT
            if outcome == DONE:
                pursuit.polish(request)
                return Verdict.SAT
            if engine.failures > self._cliques_due:
                self._add_cliques(request.deadline)
            pursuit.strengthen(self.store.constraints, request.deadline)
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
        """Search near this solution of the store, which another checker found."""
        self._pursuit.follow([(id, assignment[x.index]) for x, id in self.ids.items()])

    def aim(self, objective: Objective | None) -> None:
        self._pursuit.aim(objective)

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

    def _should_enumerate(self, variable: Variable, size: int) -> bool:
        return size <= MOST_ENUMERATED

    def _add_variable(self, variable: Variable, universe: IntSet, enumerated: bool) -> int:
        id: int = self.engine.add_variable(universe, enumerated)
        self.engine.brancher.add_variable(id)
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
        elif definition := as_definition(constraint):
            self._pursuit.note(definition)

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
