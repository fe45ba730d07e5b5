"""The objective: what the program states, with the prices of its broken wishes."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.language.statements.goals import StatedWish
from clpgenet.language.values.kinds import Scaled, Value, aligned
from clpgenet.model import arithmetic, logic
from clpgenet.model.model import Objective, Wish
from clpgenet.model.outputs import unscaled


class StatedObjective(NamedTuple):
    """`value` is defined everywhere."""

    value: Value
    maximize: bool


def whole_objective(stated: StatedObjective | None, wishes: Sequence[StatedWish]) -> Objective:
    value, maximize = stated or (0, False)
    (value, *weights), places = aligned([value, *(wish.weight for wish in wishes)])
    if wishes:
        sign = -1 if maximize else 1
        kept = [(-sign * weight, wish.truth) for weight, wish in zip(weights, wishes, strict=True)]
        value = arithmetic.weighted_sum([(1, value), (sign, sum(weights)), *kept])
    if isinstance(value, int):
        arithmetic.exact(value)
    return Objective(arithmetic.as_expression(value), maximize, places)


def as_wish(stated: StatedWish) -> Wish:
    weight = unscaled(*stated.weight) if type(stated.weight) is Scaled else stated.weight
    return Wish(logic.as_formula(stated.truth), weight, stated.origin)
