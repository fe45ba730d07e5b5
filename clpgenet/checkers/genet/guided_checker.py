"""Loads the store into the guided network, choosing each constraint's form by its structure."""

from collections.abc import Sequence

from clpgenet.checkers.genet.checker import GenetChecker
from clpgenet.checkers.genet.convergence import Genet
from clpgenet.checkers.genet.guided import WIDE, Guided
from clpgenet.checkers.protocol import Request, Verdict
from clpgenet.model.expressions import And, Count, Formula, Linear, Variable
from clpgenet.model.logic import UNARY, conjuncts, unwrap
from clpgenet.options import Options
from clpgenet.search.store import Store

_MOST_ENUMERATED = 1 << 16
_MOST_STORED_INPUTS = 20_000_000
# On wide domains, a difference that forbids no more values than this is still a connection.
_NARROW_BAND = 16


class GuidedChecker(GenetChecker):
    takes_disjunctions = True

    def __init__(self, store: Store, options: Options) -> None:
        super().__init__(store, options)
        self.last_violations = 0
        self._swap_groups: dict[tuple[object, ...], int] = {}
        self._growing.append(self._swap_groups)

    def _new_network(self, seed: int) -> Genet:
        return Guided(seed)

    def check(self, request: Request) -> Verdict:
        def report() -> None:
            # Under `auto` another thread draws the progress line, and must not read the network.
            self.last_violations = self.engine.violations()
            request.report()

        return super().check(request._replace(report=report))

    def wander(self) -> None:
        self.engine.wander()

    def follow(self, assignment: Sequence[int]) -> None:
        """Search on from this solution of the store, which another checker found."""
        for variable, id in self.ids.items():
            self.engine.set_value(id, assignment[variable.index])

    def _should_enumerate(self, variable: Variable, size: int) -> bool:
        return size <= _MOST_ENUMERATED

    def _post(self, constraint: Formula) -> None:
        if type(constraint) is Linear and len(constraint.operands) > 1:
            super()._post(constraint)
            return
        constraint = unwrap(constraint)
        for part in conjuncts([constraint], through_holds=True):
            super()._post(part)
            self._note_exact_count(part)

    def _post_difference(self, constraint: Linear) -> bool:
        """On wide domains, `x + 5 <= y` is better as a distance than as thousands of connections."""
        x, y = map(self.id_of, constraint.operands)  # type: ignore[arg-type]
        engine, relation = self.engine, self._relations.difference(constraint.allowed)
        narrow = relation.reach <= _NARROW_BAND or max(engine.size_of(x), engine.size_of(y)) <= WIDE
        enumerated = x in self._universes and y in self._universes
        if not (narrow and enumerated and engine.stored_inputs < _MOST_STORED_INPUTS):
            return False
        self._connect(x, y, relation)
        return True

    def _connect_by_matrix(self, constraint: Formula, variables: Sequence[Variable]) -> bool:
        if max(self.posted_domain(variable).size for variable in variables) > WIDE:
            return False
        room = self.engine.stored_inputs < _MOST_STORED_INPUTS
        return room and super()._connect_by_matrix(constraint, variables)

    def _note_exact_count(self, constraint: Formula) -> None:
        """Variables under two or more exact counts swap values: a lone move would break both."""
        if type(constraint) is not Linear or constraint.coefficients != UNARY:
            return
        count = constraint.operands[0]
        if type(count) is not Count or constraint.allowed.size != 1:
            return
        if all(type(x) is Variable for x in count.operands) and count.operands not in self._swap_groups:
            self._swap_groups[count.operands] = 1
            self.engine.add_swap_group([self.ids[x] for x in dict.fromkeys(count.operands)])
