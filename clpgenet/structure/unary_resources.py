"""Finds unary resources, such as machines: groups of tasks of which no two may overlap."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clpgenet.model.expressions import Formula, Linear, Or, Variable
from clpgenet.model.intset import INFINITY
from clpgenet.model.logic import DIFFERENCE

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


def unary_resources(exclusions: Iterable[Exclusion]) -> Iterator[dict[Variable, int]]:
    """Greedy cliques, each as its tasks' durations. A pair is used in one at most."""
    lasts: dict[Variable, dict[Variable, int]] = {}  # how long a task lasts, as another sees it
    for x, y, x_duration, y_duration in exclusions:
        lasts.setdefault(x, {})[y] = x_duration
        lasts.setdefault(y, {})[x] = y_duration
    for task, rivals in lasts.items():
        while len(rivals) + 1 >= _FEWEST_TASKS:
            clique = [task]
            for rival in rivals:
                if len(clique) < _MOST_TASKS and all(member in lasts[rival] for member in clique):
                    clique.append(rival)
            durations = {x: min([lasts[x].pop(y) for y in clique if y is not x]) for x in clique}
            if len(clique) >= _FEWEST_TASKS:
                yield durations
