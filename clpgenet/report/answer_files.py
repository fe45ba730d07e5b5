"""`--output`: an answer as a workbook, as CSV files or as JSON."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from clpgenet.report.delimited import csv_bytes
from clpgenet.report.files import check_format, write_files
from clpgenet.report.json_text import json_text
from clpgenet.report.tables import BROKEN, Table

_SEPARATORS = {".csv": ",", ".tsv": "\t"}


def check_answer_format(path: str) -> None:
    check_format(path, [".xlsx", *_SEPARATORS, ".json"])


def beside(path: Path, table: str) -> Path:
    return path.with_name(f"{path.stem}-{table}{path.suffix}")


def write_answer(
    path: Path, tables: Sequence[Table], as_json: Callable[[], Any], inputs: Sequence[str]
) -> list[Path]:
    """Returns the files that were written."""
    suffix = path.suffix.lower()
    if suffix == ".json":
        contents = {path: f"{json_text(as_json())}\n".encode()}
    elif suffix == ".xlsx":
        from clpgenet.report.workbook import workbook_bytes

        contents = {path: workbook_bytes(tables)}
    else:
        first = next(table for table in tables if table.name != BROKEN)
        contents = {
            path if table is first else beside(path, table.name): csv_bytes(
                [table.header, *table.rows], _SEPARATORS[suffix]
            )
            for table in tables
        }
    write_files(contents, inputs)
    return list(contents)
