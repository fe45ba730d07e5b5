"""The objective: what the program states, with the prices of its broken wishes."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.language.statements.goals import StatedWish
from clpgenet.language.values.kinds import Scaled, Value, aligned
from clpgenet.language.values.long_decimals import blaming_decimals
from clpgenet.model import arithmetic, logic
from clpgenet.model.model import Objective, Wish
from clpgenet.model.outputs import unscaled
from clpgenet.model.overflow import TooLargeError


class StatedObjective(NamedTuple):
    """`value` is defined everywhere."""

    value: Value
    maximize: bool


def whole_objective(stated: StatedObjective | None, wishes: Sequence[StatedWish]) -> Objective:
    value, maximize = stated or (0, False)
    parts = [value, *(wish.weight for wish in wishes)]
    (value, *weights), places = aligned(parts)
    if wishes:
        sign = -1 if maximize else 1
        kept = [(-sign * weight, wish.truth) for weight, wish in zip(weights, wishes, strict=True)]
        try:
            value = arithmetic.weighted_sum([(1, value), (sign, sum(weights)), *kept])
        except TooLargeError as error:
            raise blaming_decimals(error, parts) from None
    if isinstance(value, int):
        arithmetic.exact(value)
    return Objective(arithmetic.as_expression(value), maximize, places)


def as_wish(stated: StatedWish) -> Wish:
    weight = unscaled(*stated.weight) if type(stated.weight) is Scaled else stated.weight
    return Wish(logic.as_formula(stated.truth), weight, stated.origin)
