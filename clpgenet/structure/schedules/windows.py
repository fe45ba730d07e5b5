"""Turns a constraint on one task's start and choice into the times at which each mode may start."""

from collections.abc import Sequence
from functools import reduce
from operator import and_, or_

from clpgenet.model.expressions import And, Expression, Formula, Linear, Or
from clpgenet.model.intset import EMPTY, IntSet
from clpgenet.model.logic import unwrap
from clpgenet.model.traversal import fold
from clpgenet.structure.schedules.choices import Choices
from clpgenet.structure.schedules.lags import opened

_ALWAYS = ~EMPTY


def windows_of(
    formula: Formula, time: Expression, choice: int, choices: Choices
) -> list[IntSet] | None:
    """For each option; None if the formula is of another kind."""
    count = len(choices.all[choice].options)

    def is_known(node: Expression) -> bool:
        return choices.behind([node]) in ([], [choice])

    def parts(node: Expression) -> Sequence[Expression]:
        assert isinstance(node, Formula)
        return [unwrap(x) for x in node.operands] if isinstance(node, And | Or) else ()

    def combine(node: Expression, found: list[list[IntSet] | None]) -> list[IntSet] | None:
        if found:
            sets = [part for part in found if part is not None]
            if len(sets) < len(found):
                return None
            return [
                reduce(and_ if type(node) is And else or_, own) for own in zip(*sets, strict=True)
            ]
        if is_known(node):
            return [_ALWAYS if holds else EMPTY for holds in choices.values(node, choice)]
        if type(node) is not Linear:
            return None
        total = opened(zip(node.operands, node.coefficients, strict=True))
        others, offsets = total.without(time).terms, [total.constant] * count
        if time not in total.terms or not all(is_known(x) for x, _ in others):
            return None
        for x, weight in others:
            offsets = [
                a + weight * b for a, b in zip(offsets, choices.values(x, choice), strict=True)
            ]
        return [node.allowed.preimage(total.terms[time], offset) for offset in offsets]

    return fold(formula, combine, {}, parts)
