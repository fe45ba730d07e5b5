"""Finds bounds for variables that were declared without any, from the linear constraints."""

from collections.abc import Sequence
from typing import Any

from clpgenet.flatzinc.flat_model import FlatModel
from clpgenet.flatzinc.items import Slot
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.source.deadline import Deadline

_ROUNDS = 10
_AS_LINEAR = {"int_le": 0, "int_lt": -1, "int_eq": 0}
Terms = list[tuple[int, Any]]


def infer_bounds(model: FlatModel, deadline: Deadline) -> None:
    if all(slot.domain.is_bounded for slot in model.slots):
        return
    rows = [row for item in model.constraints for row in _rows(item.name, item.arguments)]
    for _ in range(_ROUNDS):
        rows = [
            row
            for row in rows
            if any(type(x) is Slot and not x.domain.is_bounded for _, x in row[0])
        ]
        for terms, bound in rows:
            deadline.check()
            _tighten(terms, bound)


def _rows(name: str, arguments: Sequence[Any]) -> list[tuple[Terms, int]]:
    """The constraint as rows `sum(terms) <= bound`, if it is linear and well formed."""
    if name in _AS_LINEAR and len(arguments) == 2:
        arguments = [[1, -1], arguments, _AS_LINEAR[name]]
    elif name not in ("int_lin_le", "int_lin_eq"):
        return []
    if [type(argument) for argument in arguments] != [list, list, int]:
        return []
    terms = list(zip(*arguments[:2], strict=False))
    if not all(type(k) is int and type(x) in (int, Slot) for k, x in terms):
        return []
    rows = [(terms, arguments[2]), ([(-k, x) for k, x in terms], -arguments[2])]
    return rows if name.endswith("eq") else rows[:1]


def _least(coefficient: int, x: Slot | int) -> int | None:
    if isinstance(x, int) or coefficient == 0 or not x.domain:
        return coefficient * x if isinstance(x, int) else 0
    end = x.domain.low if coefficient > 0 else x.domain.high
    return None if abs(end) == INFINITY else coefficient * end


def _tighten(terms: Terms, bound: int) -> None:
    least = [_least(*term) for term in terms]
    open_ended, total = least.count(None), sum(filter(None, least))
    for (coefficient, x), own in zip(terms, least, strict=True):
        if (
            type(x) is Slot
            and coefficient
            and not x.domain.is_bounded
            and open_ended == (own is None)
        ):
            room = bound - total + (own or 0)
            if abs(room) < INFINITY // 2:
                x.domain &= IntSet.between(-INFINITY, room).preimage(coefficient)
