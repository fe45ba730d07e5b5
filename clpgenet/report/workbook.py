"""Tables as the sheets of a workbook."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from clpgenet.report.tables import Table, spell
from clpgenet.report.text import width_of
from clpgenet.source.errors import ClpError

# Excel's limits.
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_NAME, _LONGEST_TEXT = 1_048_576, 16_384, 31, 32_767
_EXACT_DIGITS = 15
_WIDEST_COLUMN = 60


def workbook_bytes(tables: Sequence[Table]) -> bytes:
    content, taken = BytesIO(), {"history"}  # Excel keeps that name for itself
    with Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for table in tables:
            if len(table.rows) >= _MOST_ROWS or len(table.header) > _MOST_COLUMNS:
                raise ClpError(f"`{table.name}` is too large for a worksheet; write it as .csv")
            sheet = book.add_worksheet(_sheet_name(table.name, taken))
            sheet.freeze_panes(1, 1)
            for column, cells in enumerate(zip(table.header, *table.rows, strict=True)):
                widest = max(width_of(spell(cell)) for cell in cells)
                sheet.set_column(column, column, min(widest + 2, _WIDEST_COLUMN))
                for row, cell in enumerate(cells):
                    _write(sheet, row, column, cell, None if row else bold)
    return content.getvalue()


def _sheet_name(name: str, taken: set[str]) -> str:
    own, number = name[:_LONGEST_NAME], 1
    while own.casefold() in taken:
        number += 1
        own = f"{name[: _LONGEST_NAME - 1 - len(str(number))]}_{number}"
    taken.add(own.casefold())
    return own


def _write(sheet: Any, row: int, column: int, cell: Any, style: Any) -> None:
    """A number with more digits than a spreadsheet keeps is written as text."""
    if isinstance(cell, bool):
        sheet.write_boolean(row, column, cell, style)
    elif cell is None:
        sheet.write_blank(row, column, None, style)
    elif isinstance(cell, str | list) or _digits(cell) > _EXACT_DIGITS:
        if len(text := spell(cell)) > _LONGEST_TEXT:
            raise ClpError("a cell is too long for a worksheet; write the answer as .csv")
        sheet.write_string(row, column, text.encode(errors="replace").decode(), style)
    else:
        sheet.write_number(row, column, cell, style)


def _digits(number: Any) -> int:
    return len(spell(number).replace(".", "").strip("-0"))
