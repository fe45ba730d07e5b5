"""From a declared shape and its data to the parameter's value."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

from clpgenet.data.minizinc_json import is_member_or_set
from clpgenet.data.tables.columns import Cells, Column, Declared, Listing, Reader, name_of
from clpgenet.data.tables.layouts import Layout
from clpgenet.data.tables.objects import Objects, is_frame, plain
from clpgenet.model.given import Given, Warn
from clpgenet.model.names import spell_index
from clpgenet.model.sheets import Sheet
from clpgenet.model.values import MemberRange, Value, indexed_by, length, record_type
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span


def table_value(declared: Declared, given: Given, deadline: Deadline, warn: Warn) -> Value:
    listing = _listing(declared, given, warn)
    reader = Reader(listing, declared, deadline)
    keys = list(map(reader.values, listing.keys, declared.indices))
    columns = list(map(reader.values, listing.columns, declared.columns))
    items: list[Value] = columns[0]
    if declared.has_fields:
        kind = record_type([c.name for c in declared.columns], [i.name for i in declared.indices])
        items = list(map(kind, zip(*columns, strict=True)))
        for item, key in zip(items, zip(*keys, strict=True), strict=False):
            item.key = key
    return _arranged(items, keys, listing, declared) if keys else items


def default_value(column: Column, span: Span, deadline: Deadline, value: Value) -> Value:
    """A column's default is read as a cell would be."""
    cells = Cells([value], lambda _, problem: ClpError(problem, span))
    reader = Reader(Listing([], [cells], ClpError), Declared("", [], [column], False), deadline)
    return reader.values(cells, column)[0]


def keys_as_members(declared: Declared, place: int, given: Given, warn: Warn) -> list[str]:
    """The different keys of one index, in the order of the data."""
    return list(dict.fromkeys(_names(_listing(declared, given, warn).keys[place])))


def listed_members(enum: str, given: Given, warn: Warn) -> list[str]:
    value = plain(given.value)
    if is_member_or_set(value) and "set" in value:
        value = value["set"]
    if is_frame(value) and value.shape[1] == 1:
        value = plain(value.iloc[:, 0].reset_index(drop=True))
    if isinstance(value, Sheet):
        cells = Layout(value, warn).members(enum)
    elif type(value) is list:
        cells = Cells(
            value, lambda n, problem: ClpError(f"in `{enum}[{n + 1}]`: {problem}", given.span)
        )
    else:
        raise ClpError(f"`{enum}` is an enum, so its data must be a list of names", given.span)
    members, seen = _names(cells), set()
    for place, member in enumerate(members):
        if member in seen:
            raise cells.fault(place, f"`{member}` stands twice")
        seen.add(member)
    return members


def _names(cells: Cells) -> list[str]:
    found: list[str] = []
    try:
        for cell in cells.raw:
            if cell is None or not (name := name_of(cell)):
                raise ClpError("the cell is empty")
            found.append(name)
    except ClpError as error:
        raise cells.fault(len(found), error.message) from None
    return found


def _listing(declared: Declared, given: Given, warn: Warn) -> Listing:
    if isinstance(given.value, Sheet):
        return Layout(given.value, warn).listing(declared)
    return Objects(declared, given.span).listing(given.value)


def _arranged(
    items: list[Value], keys: list[list[int]], listing: Listing, declared: Declared
) -> Value:
    dimensions: list[Any] = [index.allowed for index in declared.indices]
    found: dict[tuple[int, ...], Value] = {}
    for place, key in enumerate(zip(*keys, strict=True)):
        if key in found:
            raise _repeated(key, place, keys, listing)
        found[key] = items[place]
    if len(found) < prod(map(length, dimensions)):
        raise listing.fault(f"there is no entry for {_first_missing(found, keys, dimensions)}")
    if prod(max(length(indices), 1) for indices in dimensions) > limits.LIST_LENGTH:
        raise listing.fault(f"this has more than {limits.LIST_LENGTH:,} items")

    def nested(key: tuple[int, ...]) -> Value:
        indices, is_last = dimensions[len(key)], len(key) + 1 == len(dimensions)
        return indexed_by(indices, [(found.get if is_last else nested)((*key, n)) for n in indices])

    return nested(())


def _repeated(
    key: tuple[int, ...], place: int, keys: list[list[int]], listing: Listing
) -> ClpError:
    """Located at the label that is doubled, which in a grid may be either."""
    earlier = list(zip(*keys, strict=True)).index(key)
    faults = [(cells.fault(earlier, ""), cells) for cells in listing.keys]
    cells = next(
        (own for old, own in faults if str(old) != str(own.fault(place, ""))), faults[0][1]
    )
    return cells.fault(place, f"{', '.join(map(spell_index, key))} stands twice")


def _first_missing(found: dict[Any, Value], keys: list[list[int]], dimensions: list[Any]) -> str:
    for own, indices in zip(keys, dimensions, strict=True):
        present = set(own)
        if len(present) < length(indices):
            first = next(index for index in indices if index not in present)
            others = length(indices) - len(present) - 1
            enum = f" of `{indices.enum.name}`" if type(indices) is MemberRange else ""
            return spell_index(first) + enum + f", nor for {others:,} more" * (others > 0)
    key: Sequence[int] = next(key for key in product(*dimensions) if key not in found)
    return ", ".join(map(spell_index, key))
