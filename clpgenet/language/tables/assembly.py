"""From a declaration and its data to the parameter's value."""

from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import Any

from clpgenet.language import syntax
from clpgenet.language.namespace import Namespace
from clpgenet.language.records import record_type
from clpgenet.language.spelling import spell_index
from clpgenet.language.syntax import Node
from clpgenet.language.tables.columns import Cells, Column, Declared, Listing, Reader, name_of
from clpgenet.language.tables.layouts import Layout
from clpgenet.language.tables.objects import Objects, is_frame, plain
from clpgenet.language.tagged import is_tagged
from clpgenet.language.values import MemberRange, Value, as_range, indexed_by, length
from clpgenet.model.given import Given
from clpgenet.model.sheets import Sheet
from clpgenet.source import limits
from clpgenet.source.errors import ClpError

Evaluate = Callable[[Node], Value]


def table_value(
    statement: syntax.Parameter, given: Given, names: Namespace, constant: Evaluate
) -> Value:
    declared = _declared(statement, names, constant, strict=True)
    listing = _listing(declared, given, names)
    reader = Reader(listing, declared, names)
    keys = list(map(reader.values, listing.keys, declared.indices))
    columns = list(map(reader.values, listing.columns, declared.columns))
    items: list[Value] = columns[0]
    if declared.has_fields:
        kind = record_type([c.name for c in declared.columns], [i.name for i in declared.indices])
        items = list(map(kind, zip(*columns, strict=True)))
        for item, key in zip(items, zip(*keys, strict=True), strict=False):
            item.key = key
    return _arranged(items, keys, listing, declared) if keys else items


def keys_as_members(
    statement: syntax.Parameter, place: int, given: Given, names: Namespace, constant: Evaluate
) -> list[str]:
    """The different keys of one index, in the order of the data."""
    declared = _declared(statement, names, constant, strict=False)
    return list(dict.fromkeys(_names(_listing(declared, given, names).keys[place])))


def listed_members(enum: str, given: Given, names: Namespace) -> list[str]:
    value = plain(given.value)
    if is_tagged(value) and "set" in value:
        value = value["set"]
    if is_frame(value) and value.shape[1] == 1:
        value = plain(value.iloc[:, 0].reset_index(drop=True))
    if isinstance(value, Sheet):
        cells = Layout(value, names.warn_of_data).members(enum)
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


def _declared(
    statement: syntax.Parameter, names: Namespace, constant: Evaluate, *, strict: bool
) -> Declared:
    """Unless `strict`, what cannot be evaluated yet is left open."""

    def evaluated(node: Node, read: Callable[[Value], Value], otherwise: Value) -> Value:
        try:
            return read(constant(node))
        except ClpError:
            if strict:
                raise
            return otherwise

    def column(own: syntax.Column) -> Column:
        kind, is_list = own.type, own.type is not None and own.type.kind == "list"
        if kind and is_list and len(kind.parts) != 1:
            raise ClpError("expected an enum, or a list of one, as in `after: [Task]`", kind.span)
        node = kind.parts[0] if kind and is_list else kind
        allowed = evaluated(node, lambda value: as_range(value, node.span), None) if node else None
        read = Column(own.name.text if own.name else "", allowed, is_list)
        if own.default is None:
            return read
        return read._replace(default=evaluated(own.default, _checker(read, own.default, names), 0))

    seen: set[str] = set()
    for name in filter(None, [own.name for own in (*statement.indices, *statement.columns)]):
        if name.text in seen:
            raise ClpError(f"`{name.text}` stands twice here; use two names", name.span)
        seen.add(name.text)
    columns = [column(own) for own in statement.columns] or [Column("")]
    indices = [column(own) for own in statement.indices]
    return Declared(statement.name.text, indices, columns, bool(columns[0].name))


def _checker(column: Column, node: Node, names: Namespace) -> Callable[[Value], Value]:
    """A default is read as a cell would be."""

    def check(value: Value) -> Value:
        cells = Cells([value], lambda _, problem: ClpError(problem, node.span))
        listing = Listing([], [cells], ClpError)
        return Reader(listing, Declared("", [], [column], False), names).values(cells, column)[0]

    return check


def _listing(declared: Declared, given: Given, names: Namespace) -> Listing:
    if isinstance(given.value, Sheet):
        return Layout(given.value, names.warn_of_data).listing(declared)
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
