"""Finds unary resources, such as machines: groups of tasks of which no two may overlap."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple, TypeVar

from clpgenet.model.expressions import Formula, Linear, Or, Variable
from clpgenet.model.intset import INFINITY
from clpgenet.model.logic import DIFFERENCE
from clpgenet.structure.schedules.lags import Lag, Total, alternatives, excesses

Member = TypeVar("Member")
Gaps = dict[Member, dict[Member, int]]  # how long a task lasts, as each of its rivals sees it

_FEWEST_TASKS = 4
_MOST_TASKS = 200  # edge finding is quadratic
_LARGEST_TIME = 2**50


class Exclusion(NamedTuple):
    """`x + x_duration <= y or y + y_duration <= x`."""

    x: Variable
    y: Variable
    x_duration: int
    y_duration: int


def as_exclusion(formula: Formula) -> Exclusion | None:
    if type(formula) is not Or or len(formula.operands) != 2:
        return None
    first, second = map(_as_precedence, formula.operands)
    if first is None or second is None or first[:2] != (second[1], second[0]):
        return None
    return Exclusion(first[0], first[1], first[2], second[2])


def _as_precedence(formula: Formula) -> tuple[Variable, Variable, int] | None:
    """`x + duration <= y`."""
    if type(formula) is not Linear or formula.coefficients != DIFFERENCE:
        return None
    x, y = formula.operands
    if type(x) is not Variable or type(y) is not Variable or len(formula.allowed.spans) != 1:
        return None
    low, high = formula.allowed.spans[0]
    x, y, duration = (x, y, -high) if low == -INFINITY else (y, x, low if high == INFINITY else 0)
    moderate = max(-x.low, x.high, -y.low, y.high, duration) < _LARGEST_TIME
    return (x, y, duration) if duration > 0 and moderate else None


class VaryingExclusion(NamedTuple):
    """`x + x_gap <= y or y + y_gap <= x`, unless one of the `excuses` holds."""

    x: Variable
    y: Variable
    x_gap: Lag
    y_gap: Lag
    excuses: tuple[Formula, ...]


def as_varying_exclusion(formula: Formula) -> VaryingExclusion | None:
    if type(formula) is not Or:
        return None
    if plain := as_exclusion(formula):
        gaps = Lag((), plain.x_duration), Lag((), plain.y_duration)
        return VaryingExclusion(plain.x, plain.y, *gaps, ())
    parts = alternatives(formula)
    orders: list[tuple[Formula, Total]] = []
    for part in parts:
        if (found := excesses(part)) and len(found) == 1 and 1 < len(found[0].terms) < 10:
            orders.append((part, found[0]))
    widest, best = 0, None
    for (first, one), (second, other) in combinations(orders, 2) if len(orders) < 10 else ():
        x, y = (_reversed_in(one, other, sign) for sign in (1, -1))
        if x and y and (width := x.high - x.low + y.high - y.low) > widest:
            excuses = tuple([part for part in parts if part is not first and part is not second])
            best = VaryingExclusion(x, y, one.without(x, y), other.without(x, y), excuses)
            widest = width
    return best


def _reversed_in(one: Total, other: Total, sign: int) -> Variable | None:
    for x, weight in one.terms.items():
        if weight == sign and type(x) is Variable and other.terms.get(x) == -sign:
            return x
    return None


def exclusive_groups(
    gaps: Gaps[Member],
    fewest: int,
    most: int,
    are_apart: Callable[[Member, Member], bool] = lambda x, y: False,
) -> Iterator[Gaps[Member]]:
    """Greedy cliques, each with its own gaps, which are taken out of `gaps`. Two tasks that
    `are_apart` for some other reason need not be rivals."""
    for task, rivals in gaps.items():
        while rivals and len(rivals) + 1 >= fewest:
            clique, tried = [task], {task}
            for source in clique:
                for new in [rival for rival in gaps[source] if rival not in tried]:
                    tried.add(new)
                    others = (member for member in clique if member not in gaps[new])
                    if len(clique) < most and all(are_apart(new, other) for other in others):
                        clique.append(new)
            group = {x: {y: gaps[x].pop(y) for y in clique if y in gaps[x]} for x in clique}
            if len(clique) >= fewest:
                yield group


def unary_resources(exclusions: Iterable[Exclusion]) -> Iterator[dict[Variable, int]]:
    """Each as its tasks' durations. A pair is used in one at most."""
    gaps: Gaps[Variable] = {}
    for x, y, x_duration, y_duration in exclusions:
        gaps.setdefault(x, {})[y] = x_duration
        gaps.setdefault(y, {})[x] = y_duration
    for group in exclusive_groups(gaps, _FEWEST_TASKS, _MOST_TASKS):
        yield {task: min(own.values()) for task, own in group.items()}
