"""Calls a global constraint, reading each argument as its signature says."""

from collections.abc import Sized
from itertools import chain
from typing import Any

from clpgenet.language.values.kinds import (
    Value,
    are_integers,
    as_constant,
    as_integer,
    as_integers,
    as_items,
    as_set,
    defined_where,
    first_index,
    flatten,
    guarded,
    is_collection,
)
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Truth
from clpgenet.source.errors import ClpError


def call_constraint(signature: Signature, guards: list[Truth], *values: Value) -> Value:
    written = dict(zip(signature.written, values, strict=True))
    earlier: dict[str, Any] = {}
    arguments = []
    for argument in signature.arguments:
        name, _, length = argument
        expected = len(earlier[length]) if isinstance(length, str) else length
        arguments.append(_read(argument, written[name], expected, guards))
        earlier.setdefault(name, arguments[-1])
    result: Value = signature.build(*arguments)
    return defined_where(result, guards) if signature.gives_integer else guarded(result, guards)


def _read(argument: Argument, value: Value, expected: int | None, guards: list[Truth]) -> Any:
    role = f"`{argument.name}`"
    match argument.kind:
        case Kind.INTEGER:
            return as_integer(value, guards)
        case Kind.CONSTANT:
            return as_constant(value, role)
        case Kind.SET:
            return as_set(value, role)
        case Kind.FIRST_INDEX:
            return first_index(value)
        case Kind.ROWS if _are_plain_rows(value, expected):
            return list(map(tuple, value))
        case Kind.ROWS:
            rows = enumerate(as_items(value), 1)
            return [_row(number, row, expected) for number, row in rows]
        case Kind.INTEGERS:
            items = as_integers(value, guards)
        case Kind.CONSTANTS:
            items = [as_constant(item, role) for item in flatten(value)]
    like = f", as `{argument.length}` has" if isinstance(argument.length, str) else ""
    _check_length(role, items, expected, like)
    return items


def _are_plain_rows(value: Value, length: int | None) -> bool:
    if not isinstance(value, list) or set(map(type, value)) != {list}:
        return False
    return set(map(len, value)) == {length} and are_integers(list(chain.from_iterable(value)))


def _row(number: int, row: Value, expected: int | None) -> tuple[int, ...]:
    cells = flatten(row) if is_collection(row) else [row]
    _check_length(f"row {number}", cells, expected)
    return tuple(as_constant(cell, "a row") for cell in cells)


def _check_length(role: str, items: Sized, expected: int | None, reason: str = "") -> None:
    if expected not in (None, len(items)):
        raise ClpError(f"{role} has {len(items)} values; expected {expected}{reason}")
