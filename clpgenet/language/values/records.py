"""Reads a table's row, or its column, by name."""

from clpgenet.language.values.kinds import UNDEFINED, Array, Selected, Value, describe
from clpgenet.model.values import Record
from clpgenet.source.errors import ClpError, suggestion


def field(value: Value, name: str) -> Value:
    """Of a whole table, it is that column."""
    if isinstance(value, Record):
        if name in value.columns:
            return value[value.columns[name]]
        if name in value.indices:
            return value.key[value.indices[name]]
        known = [*value.indices, *value.columns]
        hint = suggestion(name, known) or f"; it has {', '.join(known)}"
        raise ClpError(f"the table has no column `{name}`{hint}")
    if type(value) is Selected:
        return value.map(lambda row: field(row, name))
    if type(value) in (list, Array) and all(isinstance(row, list) for row in value):
        cells = [field(row, name) for row in value]
        return Array(value.first, cells, value.enum) if type(value) is Array else cells
    if value is UNDEFINED:
        return value
    advice = (
        f"declare a table's columns, as in `param t: {{{name}}};`, and end a statement with `;`"
    )
    raise ClpError(f"{describe(value)} has no column `{name}`; {advice}")
