"""Turns a variable or a `let` into a part of the solution."""

from collections.abc import Sequence

from clpgenet.language.values.kinds import (
    Array,
    MemberRange,
    Partial,
    Scaled,
    Value,
    as_integer,
    as_items,
    enum_of,
    is_collection,
    short,
)
from clpgenet.model import arithmetic, logic
from clpgenet.model.enums import Enum
from clpgenet.model.expressions import Formula, Truth, Variable
from clpgenet.model.outputs import Axis, Output, Reading, Shape
from clpgenet.source import limits
from clpgenet.source.errors import ClpError


def variable_output(name: str, value: Value, enum: Enum | None, *, by_name: bool) -> Output:
    """Unless `by_name`, a solution has the members' numbers, and its shape has their names."""
    names = enum.names if enum else None
    shape = Shape(axes_of(value), None if by_name else names)
    return Output(name, value, names if by_name else None, shape=shape)


def shown_output(name: str, value: Value) -> Output:
    cells = _cells(value, 0)
    return Output(name, cells, shape=Shape(axes_of(cells)))


def _cells(value: Value, depth: int) -> Value:
    if not is_collection(value):
        return _cell(value)
    if depth >= limits.DIMENSIONS:
        raise ClpError(f"an array has at most {limits.DIMENSIONS} dimensions")
    items = short(as_items(value))
    cells = [_cells(item, depth + 1) for item in items]
    return Array(items.first, cells, items.enum) if type(items) is Array else cells


def _cell(value: Value) -> Value:
    if type(value) is Variable and value.enum is None:
        return value
    value, places = value if type(value) is Scaled else (value, 0)
    is_truth = isinstance(value.value if type(value) is Partial else value, bool | Formula)
    guards: list[Truth] = []
    expression, guard = arithmetic.as_expression(as_integer(value, guards)), None
    if guards:  # undefined is one value, whatever lies beneath it
        guard = logic.as_formula(logic.conjunction(guards))
        expression = arithmetic.element(guard, [0, expression], 0)
    enum = None if places else enum_of(value)
    return Reading(expression, enum.names if enum else None, places, is_truth, guard)


def axes_of(value: Value) -> list[Axis]:
    axes, rows = [], [value]
    while rows and all(isinstance(row, list) for row in rows):
        if len(set(map(_indices, rows))) > 1:
            break
        axes.append(_axis(rows[0].indices if type(rows[0]) is Array else _indices(rows[0])))
        rows = [item for row in rows for item in row]
    return axes


def _indices(row: Value) -> range:
    first = row.first if type(row) is Array else 1
    return range(first, first + len(row))


def _axis(indices: Sequence[int]) -> Axis:
    if isinstance(indices, MemberRange):
        return Axis(indices.enum.name, tuple(member.name for member in indices))
    assert isinstance(indices, range)
    return Axis(None, indices)
