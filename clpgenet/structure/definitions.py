"""Finds the equations that only name a result, such as `cost = sum(...)`."""

from typing import NamedTuple

from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.expressions import Expression, Formula, Linear, Variable
from clpgenet.model.intset import ZERO
from clpgenet.model.logic import DIFFERENCE, UNARY
from clpgenet.source.errors import ClpError


class Definition(NamedTuple):
    """The formula holds exactly when `variable` equals `value`, which may mention it too."""

    variable: Variable
    value: Expression


def as_definition(formula: Formula) -> Definition | None:
    if type(formula) is not Linear or len(formula.allowed.spans) != 1:
        return None
    low, high = formula.allowed.spans[0]
    if low != high or len(formula.operands) < 2:
        return None
    try:
        return _as_flag(formula) or _as_total(formula, low)
    except ClpError:  # solved for the variable, it could leave 64 bits
        return None


def _as_total(equation: Linear, total: int) -> Definition | None:
    """The result is the one variable with the most values. Two variables alone are equals."""
    terms = list(zip(equation.coefficients, equation.operands, strict=True))
    variables = [(x.domain.size, weight, x) for weight, x in terms if type(x) is Variable]
    if not variables or len(variables) == len(terms) == 2:
        return None
    most = max(size for size, _, _ in variables)
    (_, sign, result), *rivals = [entry for entry in variables if entry[0] == most]
    if rivals or abs(sign) != 1:
        return None
    others = [(-sign * weight, x) for weight, x in terms if x is not result]
    return Definition(result, as_expression(weighted_sum([*others, (sign, total)])))


def _as_flag(equation: Linear) -> Definition | None:
    """`flag = 1 <-> condition`, for a flag with two values and a condition that is no such test."""
    if equation.coefficients != DIFFERENCE or equation.allowed != ZERO:
        return None
    test, condition = sorted(equation.operands, key=_is_flag_test, reverse=True)
    if not _is_flag_test(test) or _is_flag_test(condition) or not isinstance(condition, Formula):
        return None
    (flag,) = test.operands
    assert isinstance(flag, Variable)
    off, on = sorted(flag.domain.values(), key=lambda value: test.apply([value]))
    return Definition(flag, as_expression(weighted_sum([(on - off, condition), (1, off)])))


def _is_flag_test(node: Expression) -> bool:
    if type(node) is not Linear or node.coefficients != UNARY:
        return False
    (x,) = node.operands
    return (
        type(x) is Variable and x.domain.size == 2 and node.apply([x.low]) != node.apply([x.high])
    )
