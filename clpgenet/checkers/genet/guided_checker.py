"""Loads the store into the guided network, choosing each constraint's form by its structure."""

from collections.abc import Sequence

from clpgenet.checkers.genet import inspection
from clpgenet.checkers.genet.checker import GenetChecker
from clpgenet.checkers.genet.computed import Computed
from clpgenet.checkers.genet.convergence import Genet
from clpgenet.checkers.genet.guided import WIDE, Guided
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Count, Formula, Linear, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import UNARY, conjuncts, unwrap
from clpgenet.model.model import Objective
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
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
        self._group_of: dict[Variable, frozenset[Variable]] = {}
        self._computed = Computed()
        self._growing += [self._group_of, *self._computed.tables]

    def _new_network(self, seed: int) -> Genet:
        return Guided(seed)

    def check(self, request: Request) -> Verdict:
        def report() -> None:
            # Under `auto` another thread draws the progress line, and must not read the network.
            self.last_violations = inspection.violations(self.engine)
            request.report()

        return super().check(request._replace(report=report))

    def assignment(self) -> Sequence[int]:
        values = list(super().assignment())
        evaluation = Evaluation(values)
        for variable, expression in self._computed.values.items():
            values[variable.index] = evaluation.value(expression)
        return values

    def aim(self, objective: Objective | None) -> None:
        self.engine.optimizing = objective is not None

    def wander(self) -> None:
        self.engine.wander()

    def follow(self, assignment: Sequence[int]) -> None:
        """Search on from this solution of the store, which another checker found."""
        for variable, id in self.ids.items():
            self.engine.set_value(id, assignment[variable.index])

    def _should_enumerate(self, variable: Variable, size: int) -> bool:
        return size <= _MOST_ENUMERATED

    def _load(self, constraints: int, narrowings: int) -> None:
        coming = self.store.constraints[self._constraints_seen : constraints]
        self._computed.choose(coming, self.ids, self._deadline)
        super()._load(constraints, narrowings)

    def _narrow(self, variable: Variable, domain: IntSet) -> None:
        value = self._computed.values.get(variable)
        if value is None:
            super()._narrow(variable, domain)
        elif IntSet.between(value.low, value.high) & ~domain:
            self._post_searched(Linear(UNARY, (value,), domain))

    def _post(self, constraint: Formula) -> None:
        if variable := self._computed.equations.get(constraint):
            self._narrow(variable, self.posted_domain(variable))
        else:
            self._post_searched(self._computed.rewrite(constraint))

    def _post_searched(self, constraint: Formula) -> None:
        if type(constraint) is Linear and len(constraint.operands) > 1:
            super()._post(constraint)
            return
        constraint = unwrap(constraint)
        for part in conjuncts([constraint], through_holds=True):
            if type(part) is Linear and [type(x) for x in part.operands] == [Count]:
                self._post_general(part)
                self._note_count(part)
            else:
                super()._post(part)

    def _post_difference(self, constraint: Linear) -> bool:
        """On wide domains, `x + 5 <= y` is better as a distance than as many connections."""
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

    def _post_alldifferent(self, constraint: Formula) -> bool:
        """The members of a permutation form a group: any lone move makes two of them equal."""
        if not super()._post_alldifferent(constraint):
            return False
        members = [x for x in constraint.operands if type(x) is Variable]
        if len(members) == len(constraint.operands) and (
            max(x.high for x in members) - min(x.low for x in members) < len(members)
        ):
            self._add_group(members)
        return True

    def _add_group(self, members: Sequence[Variable]) -> None:
        if len(members) > 2 and self._group_of.keys().isdisjoint(members):
            self._group_of.update(dict.fromkeys(members, frozenset(members)))
            self.engine.swaps.add_group([self.ids[x] for x in members])

    def _note_count(self, constraint: Linear) -> None:
        """Tell the swaps about the count that has just been posted.

        Variables under an exact count form a group: a lone move would break it, and a swap cannot.
        """
        count, swaps = constraint.operands[0], self.engine.swaps
        if type(count) is not Count or len(constraint.allowed.spans) != 1:
            return
        members = list(dict.fromkeys(x for x in count.operands if type(x) is Variable))
        if len(members) < len(count.operands):
            return
        fewest, most = constraint.allowed.spans[0]
        if fewest == most:
            self._add_group(members)
        values = IntSet.between(min(x.low for x in members), max(x.high for x in members))
        if self._group_of.get(members[0]) == frozenset(members):
            swaps.add_balance()
        elif values.size <= 64:
            bounds = (min(max(bound, -1), len(members) + 1) for bound in (fewest, most))
            swaps.add_tally(list((values & count.counted).values()), *bounds)
