"""A bound on a linear objective, from a weighted sum of the linear constraints.

Any weights give a true inequality, so the floating-point search for good ones cannot make an answer
wrong. At their best, it is as strong at the root as the linear relaxation.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import hypot
from operator import mul
from typing import NamedTuple

from clpgenet.model.expressions import Expression, Formula, Linear, Sum, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.model import Objective
from clpgenet.source.deadline import Deadline

_SCALE = 10_000  # the weights are rounded to multiples of its reciprocal
_MOST_ROUNDS = 400
_FEWEST_ROUNDS = 50
_MOST_STEPS = 2_000_000  # rounds times coefficients
_ROUNDS_BEFORE_HALVING = 10
_LARGEST_TOTAL = 2**60

Bounds = Callable[[Expression], tuple[int, int]]


class _Row(NamedTuple):
    """`sum(coefficients * terms) <= limit`, with the terms given by number."""

    terms: list[int]
    coefficients: list[int]
    limit: int


def implied_bound(
    objective: Objective,
    best: int,
    constraints: Iterable[Formula],
    definitions: Mapping[Variable, Expression],
    bounds: Bounds,
    deadline: Deadline,
) -> Linear | None:
    """An inequality that every solution satisfies. `best` is the objective's best value so far."""
    sign = 1 if objective.maximize else -1
    profits, offset = _as_terms(objective.expression, definitions)
    numbers = {term: number for number, term in enumerate(profits)}
    rows = _rows(constraints, numbers, deadline)
    gains = [sign * profits[term] for term in numbers]
    ranges = list(map(bounds, numbers))
    weights = _search_weights(rows, gains, ranges, sign * (best - offset), deadline)
    if not any(weights):
        return None
    # sign * (objective - offset) = sum(gains * terms), and each row adds a slack that is positive.
    reduced, limit = [_SCALE * gain for gain in gains], _SCALE * sign * offset
    for row, weight in zip(rows, weights, strict=True):
        limit += weight * row.limit
        for number, coefficient in zip(row.terms, row.coefficients, strict=True):
            reduced[number] -= weight * coefficient
    total = Counter({term: -gain for term, gain in zip(numbers, reduced, strict=True)})
    total[objective.expression] += _SCALE * sign
    kept = {term: coefficient for term, coefficient in total.items() if coefficient}
    size = sum(abs(c) * max(-term.low, term.high, 1) for term, c in kept.items())
    if size + abs(limit) > _LARGEST_TOTAL:
        return None
    return Linear(tuple(kept.values()), tuple(kept), IntSet.between(-INFINITY, limit))


def _as_terms(
    expression: Expression, definitions: Mapping[Variable, Expression]
) -> tuple[Counter[Expression], int]:
    """The coefficients and the offset. A defined variable is replaced once, in case of cycles."""
    terms: Counter[Expression] = Counter()
    offset, opened, waiting = 0, set(), [(1, expression)]
    for factor, term in waiting:
        if term in opened or not (type(term) is Sum or term in definitions):
            terms[term] += factor
        elif type(term) is Sum:
            offset += factor * term.offset
            waiting += [
                (factor * c, x) for c, x in zip(term.coefficients, term.operands, strict=True)
            ]
        elif type(term) is Variable:
            waiting.append((factor, definitions[term]))
        opened.add(term)
    return terms, offset


def _rows(
    constraints: Iterable[Formula], numbers: dict[Expression, int], deadline: Deadline
) -> list[_Row]:
    """The inequalities on any of the numbered terms. Their other terms are numbered as well."""
    rows, priced = [], set(numbers)
    for linear in constraints:
        deadline.check()
        if type(linear) is not Linear or not linear.allowed or priced.isdisjoint(linear.operands):
            continue
        if len(linear.operands) > 1:
            terms = [numbers.setdefault(term, len(numbers)) for term in linear.operands]
            rows += [
                _Row(terms, [side * c for c in linear.coefficients], side * end)
                for side, end in ((1, linear.allowed.high), (-1, linear.allowed.low))
                if abs(end) != INFINITY
            ]
    return rows


def _search_weights(
    rows: Sequence[_Row],
    gains: Sequence[int],
    ranges: Sequence[tuple[int, int]],
    best: int,
    deadline: Deadline,
) -> list[int]:
    """Subgradient descent on the Lagrangian bound, with steps aimed at the best value known."""
    rounds = min(
        _MOST_STEPS // (1 + len(gains) + sum(len(row.terms) for row in rows)), _MOST_ROUNDS
    )
    norms = [hypot(*row.coefficients) for row in rows]
    weights = best_weights = [0.0] * len(rows)
    lowest, pace, stalled = float("inf"), 2.0, 0
    for _ in range(rounds if rounds >= _FEWEST_ROUNDS else 0):
        deadline.check()
        reduced = list(map(float, gains))
        for row, weight in zip(rows, weights, strict=True):
            for number, coefficient in zip(row.terms if weight else (), row.coefficients):  # noqa: B905
                reduced[number] -= weight * coefficient
        values = [ends[gain > 0] for gain, ends in zip(reduced, ranges, strict=True)]
        bound = sum(map(mul, reduced, values)) + sum(map(mul, weights, [r.limit for r in rows]))
        stalled = 0 if bound < lowest else stalled + 1
        if bound < lowest:
            lowest, best_weights = bound, weights
        elif stalled % _ROUNDS_BEFORE_HALVING == 0:
            pace /= 2
        slopes = [
            _slope(row, weight, values) / norm
            for row, weight, norm in zip(rows, weights, norms, strict=True)
        ]
        if not any(slopes) or bound <= best:
            break
        step = pace * (bound - best) / hypot(*slopes) ** 2
        weights = [
            max(weight + step * slope / norm, 0.0)
            for weight, slope, norm in zip(weights, slopes, norms, strict=True)
        ]
    return [round(_SCALE * weight) for weight in best_weights]


def _slope(row: _Row, weight: float, values: Sequence[int]) -> int:
    excess = sum(map(mul, row.coefficients, map(values.__getitem__, row.terms))) - row.limit
    return excess if weight else max(excess, 0)
