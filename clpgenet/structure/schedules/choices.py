"""Gathers the variables that durations and lags depend on into choices, and tabulates on those."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Sequence
from itertools import product

from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.traversal import fold, scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.schedules.lags import Lag
from clpgenet.structure.schedules.schedule import LATEST_TIME, NO_CHOICE, NO_LAG, Amount, Choice

_MOST_OPTIONS = 500
_MOST_COMBINATIONS = 10_000  # of two choices' options
Columns = dict[Expression, Sequence[int]]  # each node's value under every option


def columns_of(choice: Choice) -> Columns:
    return dict(zip(choice.variables, zip(*choice.options, strict=True), strict=False))


def column(node: Expression, known: Columns, length: int) -> Sequence[int]:
    def apply(part: Expression, operands: list[Sequence[int]]) -> Sequence[int]:
        if not operands:
            return [part.apply(())] * length
        return list(map(part.apply, zip(*operands, strict=True)))

    return known[node] if node in known else fold(node, apply, known)


def _combined(one: Choice, other: Choice) -> Choice | None:
    if len(one.options) * len(other.options) > _MOST_COMBINATIONS:
        return None
    options = [a + b for a, b in product(one.options, other.options)]
    return Choice(one.variables + other.variables, options)


def _satisfying(choice: Choice, constraint: Formula) -> Choice:
    holds = column(constraint, columns_of(choice), len(choice.options))
    return Choice(
        choice.variables, [x for x, kept in zip(choice.options, holds, strict=True) if kept]
    )


class Choices:
    """Call `gather` before anything is tabulated. A choice that has been joined
    to another stays in `all`, with no variables. Every option satisfies the `settled` constraints.
    """

    def __init__(
        self,
        structure: Structure,
        constraints: Iterable[Formula],
        times: Container[Expression],
        deadline: Deadline,
    ) -> None:
        self.all = [Choice((), [()])]
        self.settled: set[Formula] = set()
        self._domains, self._times, self._deadline = structure.domains, times, deadline
        self._choice_of: dict[Variable, int] = {}
        self._scopes: dict[Expression, list[Variable]] = {}
        self._columns: dict[tuple[int, int], Columns] = {}
        self._amounts: dict[tuple[tuple[Expression, int], ...], Amount | None] = {}
        self._rules: defaultdict[Variable, list[Formula]] = defaultdict(list)  # that read no time
        for constraint in constraints:
            deadline.check()
            variables = self.scope(constraint)
            if len(variables) <= _MOST_OPTIONS and not any(x in times for x in variables):
                for variable in variables:
                    self._rules[variable].append(constraint)

    def scope(self, node: Expression) -> list[Variable]:
        if node not in self._scopes:
            self._scopes[node] = scope(node, _MOST_OPTIONS)
        return self._scopes[node]

    def of(self, variable: Variable) -> int | None:
        if variable not in self._choice_of:
            domain = self._domains[variable.index]
            if variable in self._times or domain.size > _MOST_OPTIONS:
                return None
            self._add(self._settle(Choice((variable,), [(x,) for x in domain]), [variable]))
        return self._choice_of[variable]

    def gather(self, variables: Collection[Variable], claimed: Container[Variable]) -> None:
        """Make one choice of a task's variables, and of unclaimed ones that follow from them."""
        self._deadline.check()
        own = NO_CHOICE
        for variable in variables:
            if (other := self.of(variable)) is None:
                return
            if own == NO_CHOICE:
                own = other
            elif other != own and not self._join(own, other, _MOST_OPTIONS):
                return
        rules = [rule for x in self.all[own].variables for rule in self._rules.get(x, ())]
        for rule in rules:
            outside = [x for x in self.scope(rule) if self._choice_of.get(x) != own]
            if len(outside) == 1 and (other := self.of(outside[0])) is not None:
                is_claimed = any(x in claimed for x in self.all[other].variables)
                if not is_claimed:
                    self._join(own, other, len(self.all[own].options))

    def _add(self, choice: Choice) -> None:
        self._choice_of.update(dict.fromkeys(choice.variables, len(self.all)))
        self.all.append(choice)

    def _join(self, own: int, other: int, most: int) -> bool:
        if not (both := _combined(self.all[own], self.all[other])):
            return False
        added, settled = self.all[other].variables, set[Formula]()
        both = self._settle(both, added, settled)
        if len(both.options) > most:
            return False
        self.settled |= settled
        self.all[own], self.all[other] = both, self.all[NO_CHOICE]
        self._choice_of.update(dict.fromkeys(added, own))
        return True

    def _settle(
        self, choice: Choice, added: Iterable[Variable], settled: set[Formula] | None = None
    ) -> Choice:
        """Without the options that break a rule on its own variables. One always stays."""
        settled, inside = self.settled if settled is None else settled, set(choice.variables)
        for rule in dict.fromkeys(rule for x in added for rule in self._rules.get(x, ())):
            self._deadline.check()
            if rule not in self.settled and inside.issuperset(self.scope(rule)):
                narrower = _satisfying(choice, rule)
                if narrower.options:
                    choice = narrower
                    settled.add(rule)
        return choice

    def behind(self, nodes: Iterable[Expression]) -> list[int] | None:
        """The choices that these depend on; None if they depend on anything else."""
        found: dict[int, None] = {}
        for node in nodes:
            variables = self.scope(node)
            for variable in variables:
                choice = self._choice_of.get(variable) or self.of(variable)
                if choice is None or len(variables) > _MOST_OPTIONS:
                    return None
                found[choice] = None
        return list(found)

    def values(self, node: Expression, first: int, second: int = NO_CHOICE) -> Sequence[int]:
        """Laid out as an `Amount`'s are. The node depends on nothing but these choices."""
        if (first, second) not in self._columns:
            both = _combined(self.all[first], self.all[second])
            assert both
            self._columns[first, second] = columns_of(both)
        length = len(self.all[first].options) * len(self.all[second].options)
        return column(node, self._columns[first, second], length)

    def amount(self, lag: Lag) -> Amount | None:
        """None unless it depends on two choices at most, and is of moderate size."""
        if lag.terms not in self._amounts:
            self._amounts[lag.terms] = self._tabulated(lag.terms)
        if (found := self._amounts[lag.terms]) is None:
            return None
        values = tuple([max(value + lag.constant, NO_LAG) for value in found.values])
        return Amount(values, found.first, found.second) if max(values) <= LATEST_TIME else None

    def _tabulated(self, terms: tuple[tuple[Expression, int], ...]) -> Amount | None:
        choices = self.behind(node for node, _ in terms)
        if choices is None or len(choices) > 2:
            return None
        first, second = [*choices, NO_CHOICE, NO_CHOICE][:2]
        totals = [0] * (len(self.all[first].options) * len(self.all[second].options))
        if len(totals) > _MOST_COMBINATIONS:
            return None
        for node, weight in terms:
            values = self.values(node, first, second)
            totals = [total + weight * x for total, x in zip(totals, values, strict=True)]
        return Amount(tuple(totals), first, second)
