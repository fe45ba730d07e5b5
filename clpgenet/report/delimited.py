"""Rows as CSV that a spreadsheet opens unharmed."""

import csv
import re
from collections.abc import Iterable, Sequence
from io import StringIO
from typing import Any

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_NOT_TEXT = re.compile(
    rf"true|false|[\d\s,./-]*{_MONTH}[\s,./-]*\d[\d\s,./-]*|\d[\d\s,./-]*{_MONTH}|[\d:. ]+[ap]m?",
    re.IGNORECASE,
)


def csv_bytes(rows: Iterable[Sequence[Any]], separator: str = ",") -> bytes:
    """With a byte-order mark, a spreadsheet reads it as UTF-8 whatever the locale."""
    text = StringIO(newline="")
    csv.writer(text, delimiter=separator).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: Any) -> Any:
    """An apostrophe keeps a spreadsheet from taking text for a formula, a number or a date."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if not isinstance(cell, str) or not cell:
        return f"{cell:f}" if type(cell).__name__ == "Decimal" else cell
    has_word = any(letter.isalpha() and letter not in "eE" for letter in cell) or cell in "eE"
    is_risky = cell[0] in "=+-@\t\r\n '" or not has_word or _NOT_TEXT.fullmatch(cell)
    return f"'{cell}" if is_risky else cell
