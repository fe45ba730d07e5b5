"""Finds the equations that only name a result, such as `cost = sum(...)`."""

from collections import defaultdict
from collections.abc import Iterator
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
    """If it is plain which variable is the result. Two variables alone are equals."""
    found = definitions_in(formula)
    are_equals = [type(x) for x in formula.operands] == [Variable, Variable]
    return found[0] if len(found) == 1 and not are_equals else None


def definitions_in(formula: Formula) -> list[Definition]:
    """The ways of reading it as one, the likeliest first."""
    if type(formula) is not Linear or len(formula.allowed.spans) != 1:
        return []
    low, high = formula.allowed.spans[0]
    if low != high or len(formula.operands) < 2:
        return []
    try:
        flag = _as_flag(formula)
        return [flag] if flag else _as_totals(formula, low)
    except ClpError:  # solved for the variable, it could leave 64 bits
        return []


def _as_totals(equation: Linear, total: int) -> list[Definition]:
    """The result is the variable with the most values, or either of two such."""
    terms = list(zip(equation.coefficients, equation.operands, strict=True))
    variables = [(weight, x) for weight, x in terms if type(x) is Variable]
    most = max([x.domain.size for _, x in variables], default=0)
    results = [(weight, x) for weight, x in variables if x.domain.size == most]
    if len(results) > (1 if most <= 2 else 2) or any(abs(sign) != 1 for sign, _ in results):
        return []
    definitions = []
    for sign, result in sorted(results, key=lambda term: -term[1].index):
        others = [(-sign * weight, x) for weight, x in terms if x is not result]
        value = as_expression(weighted_sum([*others, (sign, total)]))
        definitions.append(Definition(result, value))
    return definitions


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


def inputs_first(inputs: dict[Variable, list[Variable]]) -> Iterator[Variable]:
    """Each variable after its inputs. Those in or behind a cycle are left out."""
    readers: defaultdict[Variable, list[Variable]] = defaultdict(list)
    waiting = dict.fromkeys(inputs, 0)
    for variable, needed in inputs.items():
        for x in needed:
            if x in inputs:
                readers[x].append(variable)
                waiting[variable] += 1
    ready = [variable for variable, count in waiting.items() if count == 0]
    for variable in ready:
        yield variable
        for reader in readers[variable]:
            waiting[reader] -= 1
            if waiting[reader] == 0:
                ready.append(reader)
