"""Rows as CSV that a spreadsheet opens unharmed."""

import csv
from collections.abc import Iterable, Sequence
from io import StringIO
from typing import Any

from clpgenet.source.apostrophes import guarded


def csv_bytes(rows: Iterable[Sequence[Any]], separator: str = ",") -> bytes:
    """With a byte-order mark, a spreadsheet reads it as UTF-8 whatever the locale."""
    text = StringIO(newline="")
    csv.writer(text, delimiter=separator).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: Any) -> Any:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, str):
        return guarded(cell)
    return f"{cell:f}" if type(cell).__name__ == "Decimal" else cell
