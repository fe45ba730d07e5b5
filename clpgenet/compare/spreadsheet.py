"""The runs as CSV."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from clpgenet.compare.runs import Row
from clpgenet.compare.summary import COUNTS, spell_params

_FIELDS = ("solver", "seed", "status", "limit", "solutions", "objective")
_STATS = ("compile_seconds", "solve_seconds", *COUNTS, "moves")


def write_csv(rows: Sequence[Row], path: str) -> None:
    # With a byte-order mark, a spreadsheet reads it as UTF-8 whatever the locale.
    with Path(path).open("w", newline="", encoding="utf-8-sig", errors="replace") as file:
        writer = csv.writer(file)
        writer.writerow(["program", "params", *_FIELDS, *_STATS, "error"])
        for row in rows:
            cells = [row["program"], spell_params(row), *(row[field] for field in _FIELDS)]
            cells += [*(row["stats"].get(name) for name in _STATS), row["error"]]
            writer.writerow(map(_inert, cells))


def _inert(cell: Any) -> Any:
    """An apostrophe keeps a spreadsheet from taking text for a formula, a number or a date."""
    if not isinstance(cell, str) or not cell:
        return cell
    risky = cell[0] in "=+-@\t\r\n " or not any(
        letter.isalpha() and letter not in "eE" for letter in cell
    )
    return f"'{cell}" if risky else cell
