"""Plain evaluation under a complete assignment. It shares no code with any checker."""

from collections.abc import Sequence

from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.traversal import fold


class Evaluation:
    """`assignment[v.index]` is the value of variable `v`."""

    def __init__(self, assignment: Sequence[int]) -> None:
        self._assignment = assignment
        self._known: dict[Expression, int] = {}

    def value(self, expression: Expression) -> int:
        assignment = self._assignment
        if type(expression) is Variable:
            return assignment[expression.index]
        # Most goals stand directly on variables, and are not worth remembering.
        values = []
        for operand in expression.operands:
            if type(operand) is not Variable:
                return fold(expression, self._apply, self._known)
            values.append(assignment[operand.index])
        return expression.apply(values)

    def _apply(self, node: Expression, values: list[int]) -> int:
        return self._assignment[node.index] if type(node) is Variable else node.apply(values)
