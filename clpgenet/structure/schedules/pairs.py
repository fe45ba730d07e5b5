"""Machines that are stated pair by pair, with `or`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from clpgenet.model.expressions import Expression, Formula, Linear, Variable
from clpgenet.model.intset import NONZERO
from clpgenet.model.logic import DIFFERENCE
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.choices import Choices
from clpgenet.structure.schedules.lags import Lag
from clpgenet.structure.schedules.schedule import LATEST_TIME, NO_CHOICE, Amount, Resource
from clpgenet.structure.unary_resources import Gaps, VaryingExclusion, exclusive_groups

_MOST_PAIRS = 2_000_000  # of modes, which each take about 150 bytes here
TaskMode = tuple[Expression, int]  # a start, and an option of its choice


def variables_of_tasks(
    exclusions: Iterable[VaryingExclusion], choices: Choices, deadline: Deadline
) -> Iterator[tuple[Expression, Variable]]:
    """A variable is a task's if that task is the only one in all the pairs that mention it."""
    owners: dict[Variable, tuple[Variable, ...]] = {}
    for x, y, x_gap, y_gap, excuses in exclusions:
        if excuses or x_gap.terms or y_gap.terms:
            deadline.check()
            for node in (*(node for node, _ in x_gap.terms + y_gap.terms), *excuses):
                for variable in choices.scope(node):
                    known = owners.get(variable, (x, y))
                    if len(known) != 1 or (known[0] is not x and known[0] is not y):
                        known = tuple([task for task in known if task is x or task is y])
                    owners[variable] = known
    served = {known[0] for known in owners.values() if len(known) == 1}
    for variable, known in owners.items():
        if len(known) == 2:  # it is in one pair only
            known = (known[known[0] in served],)
            served.add(known[0])
        if known:
            yield known[0], variable


class _Table(NamedTuple):
    """A node's values. `choice` is None unless it depends on just one."""

    choice: int | None
    values: Sequence[int]
    options_with: dict[int, list[int]]


class Pairs:
    """Two modes are rivals if their tasks may not overlap in them."""

    def __init__(self, choices: Choices, choice_of: Mapping[Expression, int]) -> None:
        self._choices, self._choice_of = choices, choice_of
        self._modes: list[TaskMode] = []
        self._first_mode: dict[Expression, int] = {}
        self._gaps: Gaps[int] = defaultdict(dict)
        self._formulas: defaultdict[Expression, list[tuple[Expression, Formula]]] = defaultdict(
            list
        )
        self._tables: dict[Expression, _Table] = {}
        self._count = 0

    def add(self, formula: Formula, exclusion: VaryingExclusion) -> bool:
        """Returns whether the machines will imply it."""
        x, y, x_gap, y_gap, excuses = exclusion
        a, b = self._choice_of.get(x, NO_CHOICE), self._choice_of.get(y, NO_CHOICE)
        rivals = self._rivals(excuses, a, b) if excuses or a or b else [(0, 0)]
        if rivals is None or self._count + len(rivals) > _MOST_PAIRS:
            return False
        there, back = self._gap(x_gap, a, b, rivals), self._gap(y_gap, a, b, rivals)
        if there is None or back is None:
            return False
        gaps, x_first, y_first = self._gaps, self._number(x, a), self._number(y, b)
        for (i, j), forth, home in zip(rivals, there, back, strict=True):
            one, other = gaps[x_first + i], gaps[y_first + j]
            one[y_first + j] = max(forth, one.get(y_first + j, 0))
            other[x_first + i] = max(home, other.get(x_first + i, 0))
        self._count += len(rivals)
        self._formulas[x].append((y, formula))
        return True

    def _number(self, start: Expression, choice: int) -> int:
        if start not in self._first_mode:
            self._first_mode[start] = len(self._modes)
            self._modes += [(start, i) for i in range(len(self._choices.all[choice].options))]
        return self._first_mode[start]

    def _rivals(self, excuses: Sequence[Formula], a: int, b: int) -> list[tuple[int, int]] | None:
        """The pairs of options in which no excuse holds."""
        pairs, tests = None, []
        for excuse in excuses:
            if (own := self._matching(excuse, a, b)) is not None and pairs is None:
                pairs = own
            elif (test := self._table(excuse)).choice in (a, b):
                tests.append(test)
            else:
                return None
        if pairs is None:
            mine, theirs = (
                next(
                    (x.options_with.get(0, []) for x in tests if x.choice == choice),
                    range(len(self._choices.all[choice].options)),
                )
                for choice in (a, b)
            )
            pairs = [(i, i) for i in mine] if a == b else list(product(mine, theirs))
        for choice, holds, _ in tests:
            pairs = [pair for pair in pairs if not holds[pair[choice != a]]]
        return pairs

    def _matching(self, excuse: Formula, a: int, b: int) -> list[tuple[int, int]] | None:
        """For `machine[x] != machine[y]`."""
        if type(excuse) is not Linear or excuse.coefficients != DIFFERENCE:
            return None
        one, other = map(self._table, excuse.operands)
        if one.choice != a:
            one, other = other, one
        if (one.choice, other.choice) != (a, b) or a == b or excuse.allowed != NONZERO:
            return None
        mine, theirs = one.options_with, other.options_with
        return [(i, j) for v in mine if v in theirs for i in mine[v] for j in theirs[v]]

    def _table(self, node: Expression) -> _Table:
        if node not in self._tables:
            behind, table = self._choices.behind([node]), _Table(None, (), {})
            if behind and len(behind) == 1:
                table = _Table(behind[0], self._choices.values(node, behind[0]), {})
            for option, value in enumerate(table.values):
                table.options_with.setdefault(value, []).append(option)
            self._tables[node] = table
        return self._tables[node]

    def _gap(self, gap: Lag, a: int, b: int, rivals: list[tuple[int, int]]) -> list[int] | None:
        values = [gap.constant] * len(rivals)
        if not gap.terms:
            return values if 0 <= gap.constant <= LATEST_TIME else None
        for node, weight in gap.terms:
            choice, own, _ = self._table(node)
            if choice not in (a, b):
                return None
            side = choice != a
            values = [x + weight * own[pair[side]] for x, pair in zip(values, rivals, strict=True)]
        return values if not values or 0 <= min(values) <= max(values) <= LATEST_TIME else None

    def machines(
        self, are_ordered: Callable[[Expression, Expression], bool], deadline: Deadline
    ) -> Iterator[tuple[Resource, dict[TaskMode, int]]]:
        """Each with its modes' durations, in the order of their places."""
        modes = self._modes

        def are_apart(one: int, other: int) -> bool:
            return are_ordered(modes[one][0], modes[other][0])

        for group in exclusive_groups(dict(self._gaps), 2, len(modes), are_apart):
            deadline.check()
            durations = {mode: min(gaps.values()) for mode, gaps in group.items()}
            changeovers = None
            # A task of no length still takes its turn, as it does only where there are changeovers.
            if any(not 0 < durations[mode] == max(gaps.values()) for mode, gaps in group.items()):
                changeovers = [
                    [group[mode].get(other, least) - least for other in group]
                    for mode, least in durations.items()
                ]
            starts = dict.fromkeys(modes[mode][0] for mode in group)
            formulas = [own for x in starts for y, own in self._formulas[x] if y in starts]
            machine = Resource(Amount((1,)), True, changeovers, formulas)
            yield machine, {modes[mode]: duration for mode, duration in durations.items()}
