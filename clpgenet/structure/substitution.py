"""Rewrites expressions with some of their variables replaced."""

from copy import copy
from typing import cast

from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import (
    Absolute,
    Element,
    Expression,
    Formula,
    Linear,
    Maximum,
    Minimum,
    Operation,
    Sum,
    Variable,
)
from clpgenet.model.traversal import fold
from clpgenet.source.deadline import Deadline


class Substitution:
    """Sums are flattened and bounds worked out anew, which raises `TooLargeError` for what could
    then leave 64 bits. Define a variable before rewriting anything that mentions it."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._rewritten: dict[Expression, Expression] = {}

    def define(self, variable: Variable, value: Expression) -> Expression:
        self._rewritten[variable] = value = self.term(value)
        return value

    def term(self, expression: Expression) -> Expression:
        self._deadline.check()
        return fold(expression, _rebuilt, self._rewritten)

    def formula(self, formula: Formula) -> Formula:
        return cast(Formula, self.term(formula))


def _rebuilt(node: Expression, operands: list[Expression]) -> Expression:
    if tuple(operands) == node.operands:
        return node
    match node:
        case Linear():
            total = arithmetic.weighted_sum(zip(node.coefficients, operands, strict=True))
            return logic.as_formula(logic.within(total, node.allowed))
        case Sum():
            terms = zip(node.coefficients, operands, strict=True)
            value = arithmetic.weighted_sum([*terms, (1, node.offset)])
        case Operation():
            value = arithmetic.operation(node.operator, operands[0], operands[1])
        case Absolute():
            value = arithmetic.absolute(operands[0])
        case Minimum():
            value = arithmetic.minimum(operands)
        case Maximum():
            value = arithmetic.maximum(operands)
        case Element():
            value = arithmetic.element(operands[0], operands[1:], node.first)
        case _:  # its bounds do not depend on its operands'
            value = copy(node)
            value.operands = tuple(operands)
    return arithmetic.as_expression(value)
