"""Variables that the network computes from their equations, and does not search."""

from collections import Counter
from collections.abc import Container, Sequence
from copy import copy
from typing import Any, cast

from clpgenet.model.arithmetic import as_expression, maximum, minimum
from clpgenet.model.expressions import Expression, Formula, Linear, Variable
from clpgenet.model.traversal import fold, scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.definitions import Definition, as_definition, inputs_first
from clpgenet.structure.permutations import permuted_in

# A constraint on a computed variable is one on all the variables behind it. That may make the
# network this many times as large, and this much more.
_MOST_GROWTH = 10
_FREE_GROWTH = 100_000


class Computed:
    """`tables` only grow, in order, so their owner can cut them back when it backtracks."""

    def __init__(self) -> None:
        self.values: dict[Variable, Expression] = {}  # in terms of searched variables alone
        self.equations: dict[Formula, Variable] = {}
        self._rewritten: dict[Expression, Expression] = {}
        self.tables: list[Any] = [self.values, self.equations, self._rewritten]

    def choose(
        self, constraints: Sequence[Formula], searched: Container[Variable], deadline: Deadline
    ) -> None:
        """Take up the definitions among constraints that are about to be loaded."""
        found: dict[Variable, tuple[Formula, Definition]] = {}
        for constraint in _equations_among(constraints):
            deadline.check()
            definition = as_definition(constraint)
            if (
                definition
                and (x := definition.variable) not in searched
                and x not in self._rewritten
            ):
                found.setdefault(x, (constraint, definition))
        if not found:
            return
        uses: Counter[Variable] = Counter()
        for constraint in constraints:
            deadline.check()
            uses.update(scope(constraint))
        for member in permuted_in(constraints):
            found.pop(member, None)
        room, widths = _MOST_GROWTH * uses.total() + _FREE_GROWTH, dict[Variable, int]()
        inputs = {variable: scope(definition.value) for variable, (_, definition) in found.items()}
        for variable in inputs_first(inputs):
            deadline.check()
            width = sum(widths.get(x, 1) for x in inputs[variable])
            if width * uses[variable] <= room:
                room, widths[variable] = room - width * uses[variable], width
                self._define(*found[variable])

    def rewrite(self, constraint: Formula) -> Formula:
        """The constraint on searched variables alone."""
        if not self.values:
            return constraint
        return cast(Formula, fold(constraint, _with_operands, self._rewritten))

    def _define(self, equation: Formula, definition: Definition) -> None:
        variable = definition.variable
        value = self.values[variable] = fold(definition.value, _with_operands, self._rewritten)
        # What reads the variable was checked for overflow within the variable's own bounds.
        if value.low < variable.low:
            value = as_expression(maximum([value, variable.low]))
        if value.high > variable.high:
            value = as_expression(minimum([value, variable.high]))
        self._rewritten[variable], self.equations[equation] = value, variable


def _equations_among(constraints: Sequence[Formula]) -> list[Formula]:
    return [
        constraint
        for constraint in constraints
        if type(constraint) is Linear and constraint.allowed.size == 1
    ]


def _with_operands(node: Expression, operands: list[Expression]) -> Expression:
    if tuple(operands) != node.operands:
        node = copy(node)
        node.operands = tuple(operands)
    return node
