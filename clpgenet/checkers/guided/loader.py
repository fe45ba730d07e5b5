"""Loads the store for `guided`, choosing each constraint's form by its structure."""

from collections.abc import Sequence
from typing import cast

from clpgenet.checkers.genet.convergence import Engine
from clpgenet.checkers.genet.loader import Loader, Mark
from clpgenet.checkers.guided.groups import Groups
from clpgenet.checkers.guided.rules import WIDE
from clpgenet.kernel.relation import Relation
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.expressions import Count, Formula, Linear, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import UNARY, as_formula, conjuncts, unwrap
from clpgenet.search.follower import Table
from clpgenet.source.deadline import Deadline
from clpgenet.structure.computed import Computed
from clpgenet.structure.permutations import as_counting, as_permutation

_MOST_STORED_INPUTS = 20_000_000
# On wide domains, a difference that forbids no more values than this is still a connection.
_NARROW_BAND = 16
_MOST_PLACEMENTS = 10_000  # items times bins, in a `binpacking` whose loads are computed


class GuidedLoader:
    """A reader of the store that stands in front of the paper's loader, and is its encoding."""

    def __init__(self, engine: Engine, groups: Groups, most_enumerated: int) -> None:
        self.loader = Loader(engine, encoding=self)
        self.computed = Computed()
        self._network, self._groups = engine.network, groups
        self._most_enumerated = most_enumerated
        self._group_of: dict[Variable, frozenset[Variable]] = {}
        self._equations: dict[Formula, list[Formula]] = {}
        self.tables: list[Table] = [self._group_of, self._equations, *self.computed.tables]

    @property
    def is_all_in_groups(self) -> bool:
        return len(self._group_of) == len(self.loader.ids)

    def enumerates(self, variable: Variable, size: int) -> bool:
        return size <= self._most_enumerated

    def connects(self, x: int, y: int, difference: Relation) -> bool:
        """On wide domains, `x + 5 <= y` is better as a distance than as many connections."""
        network, universes = self._network, self.loader.universes
        narrow = difference.reach <= _NARROW_BAND or (
            network.size_of(x) <= WIDE and network.size_of(y) <= WIDE
        )
        enumerated = x in universes and y in universes
        return narrow and enumerated and network.stored_inputs < _MOST_STORED_INPUTS

    def tabulates(self, variables: Sequence[Variable]) -> bool:
        widest = max(self.loader.posted_domain(variable).size for variable in variables)
        return widest <= WIDE and self._network.stored_inputs < _MOST_STORED_INPUTS

    def begin_loading(self, coming: Sequence[Formula], deadline: Deadline) -> None:
        # A comparison of several terms, as most constraints are, wraps no global constraint.
        for constraint in [c for c in coming if type(c) is not Linear or len(c.operands) == 1]:
            if constraint not in self._equations and (equations := _load_equations(constraint)):
                deadline.check()
                self._equations[constraint] = equations
        if self._equations:
            coming = [part for whole in coming for part in self._equations.get(whole, [whole])]
        self.computed.choose(coming, self.loader.ids, deadline)

    def narrow(self, variable: Variable, domain: IntSet) -> None:
        value = self.computed.values.get(variable)
        if value is None:
            self.loader.narrow(variable, domain)
        elif IntSet.between(value.low, value.high) & ~domain:
            self._post_searched(Linear(UNARY, (value,), domain))

    def post(self, constraint: Formula) -> None:
        if constraint in self._equations:
            for equation in self._equations[constraint]:
                self.post(equation)
        elif variable := self.computed.equations.get(constraint):
            self.narrow(variable, self.loader.posted_domain(variable))
        elif self.computed.values or not self.loader.post_difference(constraint):
            self._post_searched(self.computed.rewrite(constraint))

    def mark(self, deadline: Deadline) -> Mark:
        return self.loader.mark(deadline)

    def roll_back(self, mark: Mark) -> None:
        self.loader.roll_back(mark)

    def _post_searched(self, constraint: Formula) -> None:
        loader = self.loader
        if type(constraint) is Linear and len(constraint.operands) > 1:
            loader.post(constraint)
            return
        for part in conjuncts([unwrap(constraint)], through_holds=True):
            if type(part) is Linear and [type(x) for x in part.operands] == [Count]:
                loader.post_general(part)
                if counting := as_counting(part):
                    self._note_count(*counting)
            else:
                self._post_part(unwrap(part))

    def _post_part(self, constraint: Formula) -> None:
        if self.loader.post_binary(constraint):
            return
        if self.loader.post_alldifferent(constraint):
            self._add_group(as_permutation(constraint) or ())
        else:
            self.loader.post_general(constraint)

    def _note_count(self, members: list[Variable], counted: IntSet, fewest: int, most: int) -> None:
        """Tell the groups about the count that has just been posted.

        Variables under an exact count form a group: a lone move would break it, and a swap cannot.
        """
        if fewest == most:
            self._add_group(members)
        values = IntSet.between(min(x.low for x in members), max(x.high for x in members))
        if self._group_of.get(members[0]) == frozenset(members):
            self._groups.add_balance(self._network)
        elif values.size <= 64:
            bounds = (min(max(bound, -1), len(members) + 1) for bound in (fewest, most))
            self._groups.add_tally(self._network, list((values & counted).values()), *bounds)

    def _add_group(self, members: Sequence[Variable]) -> None:
        if len(members) > 2 and self._group_of.keys().isdisjoint(members):
            self._group_of.update(dict.fromkeys(members, frozenset(members)))
            self._groups.add_group(self._network, [self.loader.ids[x] for x in members])


def _load_equations(constraint: Formula) -> list[Formula]:
    """A small `binpacking` as an equation for each load, which is then computed. A limit on a load
    that is searched reaches the items only through the weights, which is slow."""
    packing = unwrap(constraint)
    if not isinstance(packing, GlobalConstraint) or type(packing).__name__ != "BinPacking":
        return []
    from clpgenet.model.constraints.binpacking import BinPacking

    items = len(cast(BinPacking, packing).sizes)
    if items * (len(packing.operands) - items) > _MOST_PLACEMENTS:
        return []
    return list(conjuncts([as_formula(packing.decompose())]))
