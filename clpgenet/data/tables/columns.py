"""What a declaration says of a table, and how its cells become values."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from numbers import Integral
from typing import Any, NamedTuple

from clpgenet.data.minizinc_json import is_member_or_set, member_or_set
from clpgenet.data.tables.numbers import Numbers
from clpgenet.model.enums import Member
from clpgenet.model.sheets import Unreadable
from clpgenet.model.values import Ambiguous, MemberRange, Value
from clpgenet.source.apostrophes import guarded
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import clean_source
from clpgenet.source.errors import ClpError, suggestion

_CELLS_BETWEEN_POLLS = 8191


class Column(NamedTuple):
    """A column of values, or an index. `allowed` is a range or a `MemberRange`; without one it
    holds numbers, or is an index whose members are yet to be found."""

    name: str
    allowed: Sequence[int] | None = None
    is_list: bool = False
    default: Value = None


class Declared(NamedTuple):
    """Without `has_fields`, there is one column, and a cell of the parameter is its value."""

    name: str
    indices: list[Column]
    columns: list[Column]
    has_fields: bool


class Cells(NamedTuple):
    """One column as it was given. `fault` makes the error for the cell at a place."""

    raw: list[Any]
    fault: Callable[[int, str], ClpError]


class Listing(NamedTuple):
    """Any table, as a row for each value: its keys, and its columns.

    `mark` is the decimal mark that the source usually has. `fault` is for the table as a whole.
    """

    keys: list[Cells]
    columns: list[Cells]
    fault: Callable[[str], ClpError]
    mark: str = "."
    is_stored: bool = False


def name_of(cell: Any) -> str:
    """A cell as a member's name or a heading."""
    if isinstance(cell, str):
        return cell.strip() if cell.isascii() else clean_source(cell, "").text.strip()
    if type(cell) in (Member, Ambiguous):
        return str(cell.name)
    if type(cell) is Unreadable:
        raise ClpError(cell.problem)
    if isinstance(cell, float) and cell % 1 == 0:
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    if isinstance(cell, time):
        return cell.isoformat("seconds" if cell.second else "minutes")
    if is_member_or_set(cell) and "e" in cell:
        return name_of(cell["e"])
    if isinstance(cell, list | dict):
        raise ClpError(
            "expected a name, found a list" if isinstance(cell, list) else "expected a name"
        )
    return cell.isoformat() if isinstance(cell, date) else str(cell)


def member_named(name: str, allowed: MemberRange) -> Member | None:
    """A CSV file's apostrophe may live on in a workbook, or have been the name's own."""
    find = allowed.enum.find
    member = find(name) or find(name[1:] if name[:1] == "'" else guarded(name))
    return member if member and int(member) in allowed.numbers else None


class Reader:
    """Of one listing."""

    def __init__(self, listing: Listing, declared: Declared, deadline: Deadline) -> None:
        pairs = zip(listing.columns, declared.columns, strict=True)
        numeric = [cells.raw for cells, own in pairs if type(own.allowed) is not MemberRange]

        def texts() -> set[str]:
            return {cell for raw in numeric for cell in raw if type(cell) is str}

        self._numbers = Numbers(texts, listing.mark, is_stored=listing.is_stored)
        self._deadline, self._currency = deadline, ""

    def values(self, cells: Cells, column: Column) -> list[Value]:
        known: dict[str | float, Value] = {}
        values, self._currency = [], ""
        try:
            for place, cell in enumerate(cells.raw):
                if not place & _CELLS_BETWEEN_POLLS:
                    self._deadline.check()
                if type(cell) is not str and type(cell) is not float:
                    value = self._value(cell, column)
                elif (value := known.get(cell)) is None:
                    value = known[cell] = self._value(cell, column)
                values.append(value)
        except ClpError as error:
            raise cells.fault(len(values), error.message) from None
        return values

    def _value(self, cell: Any, column: Column) -> Value:
        if type(cell) is Unreadable:
            raise ClpError(cell.problem)
        if isinstance(cell, str):
            cell = name_of(cell)
        if cell is None or cell == "":
            if column.default is None and not column.is_list:
                raise ClpError("the cell is empty")
            return [] if column.default is None else column.default
        if is_member_or_set(cell) and "set" in cell and column.is_list:
            return member_or_set(cell, lambda item: self._single(item, column.allowed))
        if not column.is_list:
            return self._single(cell, column.allowed)
        return [self._single(item, column.allowed) for item in self._items(cell, column.allowed)]

    def _items(self, cell: Any, allowed: Sequence[int] | None) -> Sequence[Any]:
        if isinstance(cell, list | range):
            return cell
        if isinstance(cell, float) and cell % 1 and self._numbers.is_stored:
            raise ClpError(f"{cell} was stored as a number; format the cell as text")
        if not isinstance(cell, str):
            return [cell]
        pieces = [piece.strip() for piece in re.split(r"[,;\n]", cell) if piece.strip()]
        if type(allowed) is MemberRange and not all(member_named(p, allowed) for p in pieces):
            # A name may have a comma in it.
            for longer in ([cell], [piece.strip() for piece in cell.split(";") if piece.strip()]):
                if all(member_named(piece, allowed) for piece in longer):
                    return longer
        return pieces

    def _single(self, cell: Any, allowed: Sequence[int] | None) -> Value:
        if type(allowed) is MemberRange:
            return _member(cell, allowed)
        if type(cell) in (Member, Ambiguous) and allowed is None:
            return cell
        number, currency = self._numbers.read(cell)
        if currency and currency != (self._currency or currency):
            raise ClpError(f"this is in {currency}, and an earlier cell in {self._currency}")
        self._currency = self._currency or currency
        if allowed is not None and not (isinstance(number, int) and number in allowed):
            assert isinstance(allowed, range)
            raise ClpError(f"`{name_of(cell)[:40]}` is not in {allowed.start}..{allowed.stop - 1}")
        return number


def _member(cell: Any, allowed: MemberRange) -> Member:
    enum, name = allowed.enum, name_of(cell)
    is_foreign = type(cell) is Member and cell.enum is not enum
    if not is_foreign and (member := member_named(name, allowed)):
        return member
    hint = suggestion(name, [member.name for member in allowed[:10_000]])
    if not hint and isinstance(cell, Integral | float) and type(cell) is not Member:
        hint = "; give a member by its name"
    whole = "" if len(allowed) == len(enum.members) else "this part of "
    raise ClpError(f"`{name[:60]}` is not in {whole}`{enum.name}`{hint}")
