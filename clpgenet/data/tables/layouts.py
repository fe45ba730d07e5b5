"""Finds the table in a sheet: its header, and which column or row is which."""

from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from itertools import takewhile
from typing import Any

from clpgenet.data.tables.columns import Cells, Column, Declared, Listing, member_named, name_of
from clpgenet.data.tables.numbers import Numbers
from clpgenet.model.given import Warn
from clpgenet.model.sheets import Row, Sheet, Unreadable, folded
from clpgenet.model.values import MemberRange
from clpgenet.source.errors import ClpError

_MOST_TITLE_ROWS = 200
_TOTALS = {"total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "totale", "suma"}
_PLAIN_NUMBERS = Numbers(list, ".", is_stored=False)


class Layout:
    """Of one sheet. Its rows and columns are the sheet's numbers for them."""

    def __init__(self, sheet: Sheet, warn: Warn) -> None:
        self._sheet, self._rows, self._warn = sheet, sheet.rows, warn
        self._filled = [n for n, row in enumerate(self._rows) if row.count("") < len(row)]
        if not self._filled:
            raise sheet.fault(0, 0, "the table is empty; it needs a header at least")
        self._opening = self._filled[:_MOST_TITLE_ROWS]

    def listing(self, declared: Declared) -> Listing:
        if declared.has_fields:
            return self._under_headings(declared)
        named = [index.name for index in declared.indices]
        is_long = all(named) and any(self._finds(row, named) for row in self._opening)
        if len(declared.indices) == 2 and not is_long and self._is_grid(declared.indices[1]):
            return self._grid(declared.indices[1])
        return self._keys_and_value(declared)

    def members(self, enum: str) -> Cells:
        """A sheet that lists an enum's members."""
        for heading in (enum, f"{enum}s", "name", "names"):
            for header in self._opening:
                if (column := self._column(header, heading)) is not None:
                    return self._cells(self._body(header), column, header)
        first, column = self._filled[0], self._used(self._filled[0])[0]
        self._caution(
            first, column, f"no header says `{enum}`, so this is taken as its first member"
        )
        return self._cells(self._filled, column, None)

    def _under_headings(self, declared: Declared) -> Listing:
        needed = [c.name for c in declared.columns if c.default is None]
        needed += [index.name for index in declared.indices if index.name]
        wanted = [own.name for own in (*declared.indices, *declared.columns) if own.name]
        header = max(self._opening, key=lambda row: self._count(row, needed or wanted))
        for name in needed or wanted[: not self._count(header, wanted)]:
            if self._column(header, name, wanted) is None:
                raise self._missing(header, name)
        places = {name: self._column(header, name, wanted) for name in wanted}
        spare = [column for column in self._used(header) if column not in places.values()]
        body, keys = self._body(header), []
        for index in declared.indices:
            column = places[index.name] if index.name else self._key_column(header, index, spare)
            assert column is not None
            keys.append(self._cells(body, column, header))
        for name in wanted:
            if places[name] is None:
                self._caution_if_misspelt(header, name, spare)
        columns = [self._cells(body, places[own.name], header) for own in declared.columns]
        return self._listing(header, keys, columns)

    def _key_column(self, header: int, index: Column, spare: list[int]) -> int:
        """For an index with no name of its own: the column of its enum's, or else the first."""
        enum = index.allowed.enum.name if type(index.allowed) is MemberRange else ""
        column = self._column(header, enum) if enum else None
        if not spare:
            raise self._sheet.fault(header, 0, "the header has no column for the keys")
        return spare.pop(spare.index(column) if column in spare else 0)

    def _keys_and_value(self, declared: Declared) -> Listing:
        """A column for each index, and then the value, under any header."""
        width = len(declared.indices) + 1
        wide = [row for row in self._opening if len(self._used(row)) > 1]
        if not wide:
            wanted = "a key and a value" if width == 2 else f"{width - 1} keys and a value"
            raise self._sheet.fault(self._filled[0], 0, f"expected columns of {wanted}")
        header = self._any_header(wide, declared)
        top = wide[0] if header is None else header
        body = self._filled[self._filled.index(top) :] if header is None else self._body(header)
        used = sorted({column for row in (top, *body[:1]) for column in self._used(row)})
        if header is not None and len(used) > width:
            used = self._chosen_by_heading(header, used, declared)
        elif len(used) != width:
            raise self._sheet.fault(top, used[-1], f"expected {width} columns, under a header")
        *keys, value = [self._cells(body, column, header) for column in used]
        return self._listing(top, keys, [value])

    def _any_header(self, wide: list[int], declared: Declared) -> int | None:
        """The first row of several cells, unless that is a title, or is an entry itself."""
        index = declared.indices[0]
        if self._has_key(wide[0], index):
            return None
        if index.allowed is None and _is_number(self._rows[wide[0]][self._used(wide[0])[-1]]):
            problem = "this row is taken as the header, though it looks like an entry"
            self._caution(wide[0], self._used(wide[0])[0], problem)
        # Only with known keys can a second header be told from a first entry that is faulty.
        worded = takewhile(
            lambda row: not (self._has_key(row, index) or any(map(_is_number, self._rows[row]))),
            wide[1:] if index.allowed is not None else (),
        )
        return [wide[0], *worded][-1]

    def _chosen_by_heading(self, header: int, used: list[int], declared: Declared) -> list[int]:
        value = self._column(header, declared.name)
        if value is None:
            problem = (
                f"of these {len(used)} columns, head the one with the values `{declared.name}`"
            )
            raise self._sheet.fault(header, used[-1], problem)
        spare, keys = [column for column in used if column != value], []
        for index in declared.indices:
            own = self._column(header, index.name) if index.name else None
            keys.append(self._key_column(header, index, spare) if own is None else own)
        return [*keys, value]

    def _has_key(self, row: int, index: Column) -> bool:
        cells = [self._rows[row][column] for column in self._used(row)]
        return any(_is_label(cell, index) for cell in cells[:-1] or cells)

    def _is_grid(self, across: Column) -> bool:
        """Three columns with no label at the head of the last are two keys and a value."""
        header = self._grid_header(across)
        cells = [self._rows[header][column] for column in self._used(header)]
        has_corner = _cell(self._rows[header], self._used(self._filled[-1])[0]) != ""
        is_three = len(cells) == 3 and has_corner
        return across.allowed is None or not is_three or _is_label(cells[-1], across)

    def _grid_header(self, across: Column) -> int:
        """The first row that has the labels; failing that, the first of the widest."""
        widths = {row: len(self._used(row)) for row in self._opening}
        widest = max(widths.values())
        rows = [row for row, width in widths.items() if width >= widest - 1]
        if across.allowed is not None:
            for row in self._opening:
                labels = sum(_is_label(cell, across) for cell in self._rows[row])
                if labels == len(across.allowed) or (row in rows and (labels or widths[row] > 1)):
                    return row
        return next((row for row in rows if widths[row] > 1 or self._rows[row][0] == ""), rows[0])

    def _grid(self, across: Column) -> Listing:
        header = self._grid_header(across)
        body = self._body(header)
        used = sorted({column for row in (header, *body) for column in self._used(row)})
        side, columns = used[0], used[1:]
        width, top = len(columns), [_cell(self._rows[header], column) for column in columns]
        labels = self._cells(body, side, header)

        def in_grid(place: int, problem: str) -> ClpError:
            column = columns[place % width]
            return self._sheet.fault(
                body[place // width], column, problem, _heading(top[place % width])
            )

        down = Cells(
            [label for label in labels.raw for _ in columns],
            lambda place, problem: labels.fault(place // width, problem),
        )
        along = Cells(
            top * len(body),
            lambda place, problem: self._sheet.fault(header, columns[place % width], problem),
        )
        cells = [_cell(self._rows[row], column) for row in body for column in columns]
        return self._listing(header, [down, along], [Cells(cells, in_grid)])

    def _listing(self, header: int, keys: list[Cells], columns: list[Cells]) -> Listing:
        sheet, column = self._sheet, self._used(header)[0]
        mark = "." if sheet.separator == "," else ""
        return Listing(
            keys,
            columns,
            lambda problem: sheet.fault(header, column, problem),
            mark,
            bool(sheet.name),
        )

    def _body(self, header: int) -> list[int]:
        """In a text file, a cell beyond the header's last is a sign of an unquoted separator."""
        body, rows = self._filled[self._filled.index(header) + 1 :], self._rows
        width, separator = len(rows[header]), self._sheet.separator
        for row in body[-1:]:
            first = self._used(row)[0]
            if folded(_heading(rows[row][first])).rstrip(":") in _TOTALS:
                self._caution(
                    row, first, "this looks like a row of totals, but is read as an entry"
                )
        if separator:
            for row in body:
                if len(rows[row]) > width and any(rows[row][width:]):
                    problem = f"the row has more cells than the header's {width}"
                    advice = f"put a cell with a `{separator}` in it in double quotes"
                    raise self._sheet.fault(row, self._used(row)[-1], f"{problem}; {advice}")
        return body

    def _cells(self, body: list[int], column: int | None, header: int | None) -> Cells:
        rows, place = self._rows, column or 0
        heading = "" if header is None else _heading(_cell(rows[header], place))
        if column is None:
            raw = [""] * len(body)
        else:
            raw = [rows[row][column] if column < len(rows[row]) else "" for row in body]
        return Cells(raw, lambda n, problem: self._sheet.fault(body[n], place, problem, heading))

    def _used(self, row: int) -> list[int]:
        return [column for column, cell in enumerate(self._rows[row]) if cell != ""]

    def _count(self, row: int, names: Sequence[str]) -> int:
        return len({folded(_heading(cell)) for cell in self._rows[row]} & set(map(folded, names)))

    def _finds(self, row: int, names: Sequence[str]) -> bool:
        return self._count(row, names) == len(names)

    def _column(self, header: int, name: str, rivals: Sequence[str] = ()) -> int | None:
        """Where two headings or two declared names are alike, only the exact one matches."""
        headings = list(map(_heading, self._rows[header]))
        found = [n for n, heading in enumerate(headings) if heading == name]
        if not found and [folded(rival) for rival in rivals].count(folded(name)) < 2:
            found = [n for n, heading in enumerate(headings) if folded(heading) == folded(name)]
        if len(found) > 1:
            raise self._sheet.fault(header, found[1], f"two columns are called `{name}`")
        return found[0] if found else None

    def _missing(self, header: int, name: str) -> ClpError:
        headings = [_heading(self._rows[header][column]) for column in self._used(header)]
        shown = ", ".join(f"`{heading[:30]}`" for heading in headings[:12])
        problem = f"no header has a column `{name}`; this row has {shown}"
        return self._sheet.fault(header, self._used(header)[0], problem)

    def _caution_if_misspelt(self, header: int, name: str, spare: list[int]) -> None:
        headings = {folded(_heading(self._rows[header][column])): column for column in spare}
        near = get_close_matches(folded(name), headings, n=1, cutoff=0.7)
        near += [heading for heading in headings if heading.startswith(folded(name) + " ")]
        if near:
            problem = f"this column is ignored, and `{name}` has its default; is it misspelt?"
            self._caution(header, headings[near[0]], problem)
        for column in spare:
            if type(cell := self._rows[header][column]) is Unreadable:
                problem = f"`{name}` has its default, and this heading is unknown: {cell.problem}"
                self._caution(header, column, problem)

    def _caution(self, row: int, column: int, problem: str) -> None:
        message, span = self._sheet.located(row, column, problem)
        self._warn(span.describe("warning", message))


def _cell(row: Row, column: int) -> Any:
    return row[column] if column < len(row) else ""


def _heading(cell: Any) -> str:
    return "" if type(cell) is Unreadable else " ".join(name_of(cell).split())


def _number(cell: Any) -> Any:
    with suppress(ClpError):
        return _PLAIN_NUMBERS.read(cell)[0]
    return None


def _is_number(cell: Any) -> bool:
    """Or one that could be read in two ways."""
    is_grouped = isinstance(cell, str) and cell.replace(",", "", 1).isdigit()
    return cell != "" and (is_grouped or _number(cell) is not None)


def _is_label(cell: Any, index: Column) -> bool:
    if type(index.allowed) is MemberRange:
        return member_named(_heading(cell), index.allowed) is not None
    number = _number(cell)
    return index.allowed is not None and isinstance(number, int) and number in index.allowed
