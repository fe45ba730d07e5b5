"""The runs as CSV."""

from collections.abc import Sequence
from pathlib import Path

from clpgenet.compare.runs import Row
from clpgenet.compare.summary import COUNTS, spell_params
from clpgenet.report.delimited import csv_bytes
from clpgenet.report.files import write_files

_FIELDS = ("solver", "seed", "status", "limit", "solutions", "objective")
_STATS = ("compile_seconds", "solve_seconds", *COUNTS, "moves")


def write_csv(rows: Sequence[Row], path: str, inputs: Sequence[str]) -> None:
    lines = [["program", "params", *_FIELDS, *_STATS, "error"]]
    for row in rows:
        cells = [row["program"], spell_params(row), *(row[field] for field in _FIELDS)]
        lines.append([*cells, *(row["stats"].get(name) for name in _STATS), row["error"]])
    write_files({Path(path): csv_bytes(lines)}, inputs)
