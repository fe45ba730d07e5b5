"""Finds the variables that only have to be large enough, or small enough, and computes them.

Such a variable is held up only by *limits*, such as `end <= makespan`, and everything else would
have it low. So it may as well be the greatest of its limits. The mirror image holds too.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from clpgenet.model import arithmetic, logic
from clpgenet.model import expressions as model
from clpgenet.model.expressions import And, Expression, Formula, Integer, Linear, Or, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.overflow import TooLargeError
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.definitions import inputs_first

_UP, _DOWN = 1, -1
_MOST_HOLES = 400

Pull = tuple[Expression, int]  # something would have this expression go that way


class _Limit(NamedTuple):
    """Unless one of the other `alternatives` holds, the comparison keeps a variable from going
    against `direction`."""

    constraint: Formula
    comparison: Linear
    alternatives: Sequence[Formula]
    direction: int


def with_earliest_values(
    structure: Structure, deadline: Deadline, given: Iterable[Variable] = ()
) -> Structure:
    """It leaves the `given`, those that lie on a cycle of limits, and those behind them."""
    if not any(_has_a_limit(own, structure.domains) for own in structure.constraints):
        return structure
    limits = _limits(structure, deadline, given)
    values: dict[Variable, Expression] = {}
    try:
        for variable, own in limits.items():
            deadline.check()
            values[variable] = _value(variable, structure.domains[variable.index], own)
        order = inputs_first({variable: scope(value) for variable, value in values.items()})
        values = {variable: values[variable] for variable in order}
        settled = {
            own.constraint
            for x in values
            for own in limits[x]
            if _is_one_sided(own.comparison)
            or _tests_a_flag(own.comparison, structure.domains[x.index])
        }
        return structure.computing(values, settled, deadline)
    except TooLargeError:
        return structure


def _has_a_limit(constraint: Formula, domains: Sequence[IntSet]) -> bool:
    for part in constraint.operands if type(constraint) is Or else (constraint,):
        if type(part) is Linear:
            for term in part.operands:
                if type(term) is Variable and _can_limit(part, term, domains):
                    return True
    return False


def _limits(
    structure: Structure, deadline: Deadline, given: Iterable[Variable]
) -> dict[Variable, list[_Limit]]:
    offered: list[list[tuple[Variable, _Limit]]] = []
    pulls: list[Pull] = [(structure.cost, _DOWN)] if structure.cost else []
    pulls += [(variable, direction) for variable in given for direction in (_UP, _DOWN)]
    for constraint in structure.constraints:
        deadline.check()
        alternatives = constraint.operands if type(constraint) is Or else (constraint,)
        offered.append([])
        for part in alternatives:
            if type(part) is not Linear:
                pulls.append((part, _UP))
                continue
            for term, direction in _pulls_within(part, _UP, structure.domains):
                if type(term) is Variable and _can_limit(part, term, structure.domains):
                    others = [other for other in alternatives if other is not part]
                    offered[-1].append((term, _Limit(constraint, part, others, direction)))
                else:
                    pulls.append((term, direction))
    pulled = _spread(pulls, structure.domains, deadline)
    pressed = _pressed(pulled, offered)
    # A constraint is a limit of the variable in it that has the most values, if there is just one.
    limits = defaultdict[tuple[Variable, int], list[_Limit]](list)
    outranked = set()
    for own in offered:
        own = [(x, limit) for x, limit in own if (x, limit.direction) not in pulled]
        ranks = [((x, -limit.direction) in pressed, x.domain.size) for x, limit in own]
        for (x, limit), rank in zip(own, ranks, strict=True):
            if rank == max(ranks) and ranks.count(rank) == 1:
                limits[x, limit.direction].append(limit)
            else:
                outranked.add((x, limit.direction))
    pulled |= outranked
    chosen: dict[Variable, list[_Limit]] = {}
    for (x, direction), found in limits.items():
        if (x, direction) not in pulled and (x not in chosen or direction == _UP):
            chosen[x] = found
    return chosen


def _pressed(pulled: set[Pull], offered: list[list[tuple[Variable, _Limit]]]) -> set[Pull]:
    """With what they ask through the limits: if `x + 3 <= y`, and `y` is to be low, so is `x`."""
    resisting = defaultdict[Pull, list[list[tuple[Variable, _Limit]]]](list)
    for own in offered:
        for x, limit in own:
            resisting[x, -limit.direction].append(own)
    pressed, waiting = set(pulled), list(pulled)
    for pull in waiting:
        for own in resisting.pop(pull, ()):
            passed = {(x, limit.direction) for x, limit in own if x is not pull[0]} - pressed
            pressed |= passed
            waiting += passed
    return pressed


def _can_limit(comparison: Linear, variable: Variable, domains: Sequence[IntSet]) -> bool:
    spans, domain = comparison.allowed.spans, domains[variable.index]
    is_range = len(spans) == 1 and spans[0][0] < spans[0][1]
    return (
        domain.size > 1
        and (is_range or _tests_a_flag(comparison, domain))
        and len(domain.spans) <= _MOST_HOLES
    )


def _spread(pulls: list[Pull], domains: Sequence[IntSet], deadline: Deadline) -> set[Pull]:
    """With what they ask of everything under them."""
    pulled: set[Pull] = set()
    while pulls:
        if (pull := pulls.pop()) not in pulled:
            deadline.check()
            pulled.add(pull)
            pulls += _pulls_within(*pull, domains)
    return pulled


def _pulls_within(node: Expression, direction: int, domains: Sequence[IntSet]) -> Iterable[Pull]:
    operands = node.operands
    match node:
        case Linear():
            return [
                (x, direction * way * (1 if weight > 0 else -1))
                for way in _ways_into(node, domains)
                for weight, x in zip(node.coefficients, operands, strict=True)
            ]
        case model.Sum():
            terms = zip(node.coefficients, operands, strict=True)
            return [(x, direction if weight > 0 else -direction) for weight, x in terms]
        case And() | Or() | model.Maximum() | model.Minimum():
            return [(x, direction) for x in operands]
        case model.Element():
            return [(operands[0], -direction), *[(x, direction) for x in operands]]
        case model.Operation(operator="*") if min(x.low for x in operands) >= 0:
            return [(x, direction) for x in operands]
        case model.Operation(operator="^" | "div") if operands[0].low >= 0 < operands[1].low:
            return [(operands[0], direction), (operands[1], _UP), (operands[1], _DOWN)]
    return [(x, way) for x in operands for way in (_UP, _DOWN)]


def _ways_into(comparison: Linear, domains: Sequence[IntSet]) -> Iterator[int]:
    """The ways in which its sum could go to make it true."""
    low = high = 0
    for weight, x in zip(comparison.coefficients, comparison.operands, strict=True):
        own = domains[x.index] if type(x) is Variable else x
        ends = weight * own.low, weight * own.high
        low, high = low + min(ends), high + max(ends)
    if any(low < start <= high for start, _ in comparison.allowed.spans):
        yield _UP
    if any(low <= end < high for _, end in comparison.allowed.spans):
        yield _DOWN


def _tests_a_flag(comparison: Linear, domain: IntSet) -> bool:
    if domain.size != 2 or len(comparison.operands) != 1:
        return False
    return comparison.apply([domain.low]) != comparison.apply([domain.high])


def _is_one_sided(comparison: Linear) -> bool:
    return comparison.allowed.low == -INFINITY or comparison.allowed.high == INFINITY


def _value(variable: Variable, domain: IntSet, limits: Sequence[_Limit]) -> Expression:
    """Worked out for the variable times its direction, which is to be least."""
    sign = limits[0].direction
    spans = domain.preimage(sign).spans
    least = spans[0][0]
    floors: list[Integer] = [least]
    for _, comparison, alternatives, _ in limits:
        is_flag = _tests_a_flag(comparison, domain)
        floor = spans[-1][1] if is_flag else _floor(variable, sign, comparison)
        if alternatives:
            is_in_force = logic.negation(logic.disjunction(alternatives))
            excess = arithmetic.weighted_sum([(1, floor), (-1, least)])
            floor = arithmetic.total([arithmetic.operation("*", is_in_force, excess), least])
        floors.append(floor)
    value = arithmetic.maximum(floors)
    beyond_holes = [
        arithmetic.weighted_sum([(start - least, logic.compare(">", value, end)), (1, least)])
        for (_, end), (start, _) in pairwise(spans)
    ]
    if beyond_holes:
        value = arithmetic.maximum([value, *beyond_holes])
    return arithmetic.as_expression(arithmetic.weighted_sum([(sign, value)]))


def _floor(variable: Variable, sign: int, comparison: Linear) -> Integer:
    """The least that `sign * variable` can be."""
    terms = dict(zip(comparison.operands, comparison.coefficients, strict=True))
    weight = sign * terms.pop(variable)
    side, end = (1, comparison.allowed.low) if weight > 0 else (-1, comparison.allowed.high)
    lacking = arithmetic.weighted_sum([(side, end), *[(-side * k, x) for x, k in terms.items()]])
    if abs(weight) == 1:
        return lacking
    return arithmetic.operation("div", arithmetic.total([lacking, abs(weight) - 1]), abs(weight))
