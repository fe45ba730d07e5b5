"""Where a member meets an enum: tells which one a shared name means, and notices a slip."""

from collections.abc import Callable, Sequence

from clpgenet.language.values.kinds import (
    Ambiguous,
    Array,
    MemberRange,
    Selected,
    Value,
    enum_of,
    first_index,
    settled,
)
from clpgenet.model.enums import Enum
from clpgenet.source.trampoline import Steps, complete, each

Warn = Callable[[str], None]


def cell_enum(value: Value) -> Enum | None:
    """That of a value, or of the first cell of a collection."""
    while True:
        if type(value) is Selected:
            value = value.options
        elif isinstance(value, list) and value:
            value = value[0]
        else:
            return enum_of(value)


def index_enum(collection: Value) -> Enum | None:
    while type(collection) is Selected:
        collection = collection.options[0]
    if type(collection) is MemberRange:
        return collection.enum if collection.numbers.start == 1 else None
    return collection.enum if type(collection) is Array else None


def resolved(value: Value, enum: Enum | None) -> Value:
    """With each shared name in it taken from this enum, if that has the name."""
    if type(value) is Ambiguous:
        return next((member for member in value.members if member.enum is enum), value)
    if enum and type(value) is list and not {Ambiguous, list}.isdisjoint(map(type, value)):
        return complete(_resolved_items(value, enum))
    return value


def _resolved_items(items: list[Value], enum: Enum) -> Steps[list[Value]]:
    return (yield each((_resolved_items if type(x) is list else resolved)(x, enum) for x in items))


def compared(left: Value, right: Value, warn: Warn) -> tuple[Value, Value]:
    """Either may be a collection, as in `in` and `count`."""
    if type(left) is Ambiguous and type(right) is Ambiguous:
        left, right = settled([left, right])
    right = resolved(right, cell_enum(left))
    left = resolved(left, cell_enum(right))
    own, other = cell_enum(left), cell_enum(right)
    if own and other and own is not other:
        warn(f"this compares a member of `{own.name}` with one of `{other.name}`, by their numbers")
    return left, right


def as_rows_of(xs: Value, rows: Sequence[Value], warn: Warn) -> Sequence[Value]:
    """For a table on `xs`."""
    if not isinstance(xs, list) or not any(map(enum_of, xs)):
        return rows
    return [
        [compared(x, cell, warn)[1] for x, cell in zip(xs, row, strict=True)]
        if isinstance(row, list) and len(row) == len(xs)
        else row
        for row in rows
    ]


def as_indices(collection: Value, positions: Sequence[Value], warn: Warn) -> list[Value]:
    indices: list[Value] = []
    for position in positions:
        expected = index_enum(collection)
        position = resolved(position, expected)
        found = cell_enum(position)
        if expected and found and found is not expected:
            warn(
                f"index {len(indices) + 1} here is a member of `{found.name}`, and the array takes "
                f"`{expected.name}` there; its number is used"
            )
        indices.append(position)
        collection = _typical_item(collection, position)
    return indices


def _typical_item(collection: Value, position: Value) -> Value:
    while type(collection) is Selected:
        collection = collection.options[0]
    if not isinstance(collection, list) or not collection:
        return None
    offset = position - first_index(collection) if isinstance(position, int) else 0
    return collection[offset if 0 <= offset < len(collection) else 0]
