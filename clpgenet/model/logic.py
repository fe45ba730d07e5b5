"""Builders of formulas. The result is a Python truth value only when constants decide it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd
from typing import Any

import cython

from clpgenet.model import arithmetic
from clpgenet.model.expressions import (
    Absolute,
    And,
    Expression,
    Formula,
    Integer,
    Linear,
    Or,
    Sum,
    Truth,
)
from clpgenet.model.intset import EMPTY, INFINITY, NATURAL, NONZERO, ONE, ZERO, IntSet
from clpgenet.model.traversal import fold
from clpgenet.source.places import Origin

# The values of `left - right` for which each comparison holds.
COMPARISONS = {
    "=": ZERO,
    "!=": NONZERO,
    "<": IntSet.between(-INFINITY, -1),
    "<=": IntSet.between(-INFINITY, 0),
    ">": IntSet.between(1, INFINITY),
    ">=": NATURAL,
}
UNARY = (1,)
DIFFERENCE = (1, -1)
_SAFE_TO_SUBTRACT = INFINITY // 2
_SAFE_BELOW_ZERO = -_SAFE_TO_SUBTRACT

# A model has many constraints and few distinct sets; the caches also make them share memory.
_preimage = lru_cache(maxsize=65536)(IntSet.preimage)
_complement = lru_cache(maxsize=65536)(IntSet.__invert__)


@lru_cache(maxsize=65536)
def _with_absolute_value_in(allowed: IntSet) -> IntSet:
    positive = allowed & NATURAL
    return positive | positive.preimage(-1)


def compare(operator: str, left: Integer, right: Integer) -> Truth:
    allowed = COMPARISONS[operator]
    if isinstance(right, int):
        return within(left, _preimage(allowed, 1, -right))
    if isinstance(left, int):
        return within(right, _preimage(allowed, -1, left))
    return compare_difference(operator, left, right, 0)


def compare_difference(operator: str, left: Integer, right: Integer, bound: int) -> Truth:
    """`left - right` against a constant, which is the commonest comparison, and needs no sum."""
    allowed = COMPARISONS[operator]
    if bound:
        allowed = _preimage(allowed, 1, -bound)
    if left is not right and _is_plain_term(left) and _is_plain_term(right):
        return Linear(DIFFERENCE, (left, right), allowed)  # type: ignore[arg-type]
    return within(arithmetic.weighted_sum([(1, left), (-1, right)]), allowed)


@cython.cfunc
@cython.exceptval(-1)
def _is_plain_term(value: Integer) -> cython.bint:
    """Whether it would be one term of a difference, and could not make that overflow."""
    if not isinstance(value, Expression) or type(value) is Sum:
        return False
    term: Expression = value
    return term.low > _SAFE_BELOW_ZERO and term.high < _SAFE_TO_SUBTRACT


def within(value: Integer, allowed: IntSet) -> Truth:
    """`value in allowed`, in lowest terms with a positive first coefficient."""
    if isinstance(value, int):
        return value in allowed
    while True:
        if type(value) is Absolute:
            value, allowed = value.operands[0], _with_absolute_value_in(allowed)
        elif type(value) is Sum and len(value.operands) == 1:
            allowed = _preimage(allowed, value.coefficients[0], value.offset)
            value = value.operands[0]
        elif type(value) is Sum:
            return _sum_within(value, allowed)
        elif isinstance(value, Formula) and (0 in allowed) != (1 in allowed):
            return _one_constraint(value, 1 in allowed)
        else:
            return Linear(UNARY, (value,), allowed)


@cython.cfunc
def _sum_within(value: Sum, allowed: IntSet) -> Linear:
    coefficients = value.coefficients
    factor = gcd(*coefficients) or 1
    if coefficients and coefficients[0] < 0:
        factor = -factor
    if factor != 1:
        coefficients = tuple([coefficient // factor for coefficient in coefficients])
    if coefficients == DIFFERENCE:
        coefficients = DIFFERENCE
    return Linear(coefficients, value.operands, _preimage(allowed, factor, value.offset))


@cython.cfunc
def _one_constraint(formula: Formula, wanted: cython.bint) -> Formula:
    if type(formula) is Linear and not wanted:
        return Linear(formula.coefficients, formula.operands, _complement(formula.allowed))
    if wanted and not isinstance(formula, And | Or):
        return formula
    return Linear(UNARY, (formula,), ONE if wanted else ZERO)


def guard_within(value: Integer, allowed: IntSet, guards: list[Truth]) -> None:
    """Add the guard `value in allowed`, unless the value's bounds already ensure it."""
    bounded = arithmetic.as_expression(value)
    if not allowed.covers(bounded.low, bounded.high):
        guards.append(within(value, allowed))


def holds(truth: Truth) -> Truth:
    """The same truth as one constraint, with no choice point."""
    return truth if isinstance(truth, bool) else _one_constraint(truth, True)


def as_formula(truth: Truth) -> Formula:
    if isinstance(truth, bool):
        return Linear((), (), ZERO if truth else EMPTY)
    return truth


def unwrap(formula: Formula) -> Formula:
    """The formula inside `holds`, for a checker that looks into a constraint's structure."""
    if type(formula) is Linear and len(formula.operands) == 1:
        inner = formula.operands[0]
        if isinstance(inner, Formula) and formula.coefficients == UNARY and formula.allowed == ONE:
            return inner
    return formula


def conjuncts(goals: Iterable[Formula], *, through_holds: bool = False) -> list[Formula]:
    """The goals with every `and` taken apart, in order. A shared `and` is opened once."""
    flat: list[Formula] = []
    opened = set()
    stack = list(goals)[::-1]
    while stack:
        goal = unwrap(stack.pop()) if through_holds else stack.pop()
        if type(goal) is not And:
            flat.append(goal)
        elif goal not in opened:
            opened.add(goal)
            stack.extend(reversed(goal.operands))
    return flat


def conjunction(truths: Iterable[Truth]) -> Truth:
    return _junction(And, False, truths)


def disjunction(truths: Iterable[Truth]) -> Truth:
    return _junction(Or, True, truths)


@cython.cfunc
def _junction(kind: Any, decisive: Any, truths: Iterable[Truth]) -> Truth:
    open_parts = []
    for truth in truths:
        if truth is decisive:
            return decisive
        if not isinstance(truth, bool):
            open_parts.append(truth)
    if len(open_parts) > 1:
        return kind(tuple(open_parts))
    return open_parts[0] if open_parts else not decisive


def negation(truth: Truth, negated: dict[Expression, Formula] | None = None) -> Truth:
    """`not`, pushed inward. Pass the same `negated` each time to share the work and the nodes."""
    if isinstance(truth, bool):
        return not truth
    if negated is not None and (known := negated.get(truth)) is not None:
        return known
    return fold(truth, _negate, {} if negated is None else negated, _junction_parts)


def _junction_parts(node: Expression) -> Sequence[Expression]:
    return node.operands if isinstance(node, And | Or) else ()


def _negate(node: Expression, parts: list[Formula]) -> Formula:
    assert isinstance(node, Formula)
    if parts:
        opposite: Formula = (Or if type(node) is And else And)(tuple(parts))
    else:
        opposite = _one_constraint(node, False)
    if node.origin:
        opposite.origin = Origin(node.origin.span, f"not ({node.origin.text})")
    return opposite


def member(value: Integer, options: Sequence[Integer]) -> Truth:
    """`value in options`, where the options may depend on variables."""
    known = IntSet.of([int(option) for option in options if isinstance(option, int)])
    tests = [compare("=", value, option) for option in options if not isinstance(option, int)]
    if known or not tests:
        tests.append(within(value, known))
    return holds(disjunction(tests))


def differ(x: Expression, y: Expression) -> Truth:
    """`x != y`, even where `x - y` could leave 64 bits."""
    if max(-x.low, x.high, -y.low, y.high) < _SAFE_TO_SUBTRACT:
        return compare("!=", x, y)
    parts = [
        compare("!=", arithmetic.operation(sign, x, 4), arithmetic.operation(sign, y, 4))
        for sign in ("div", "mod")
    ]
    return disjunction(parts)
