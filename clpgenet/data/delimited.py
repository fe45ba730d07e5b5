"""Text with commas, semicolons or tabs between its cells."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from io import StringIO
from itertools import islice
from pathlib import PurePath

from clpgenet.model.given import Given, Warn
from clpgenet.model.sheets import Row, Sheet
from clpgenet.source.apostrophes import unguarded
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source, Span

_SEPARATORS = "\t;,"  # the rarer in ordinary text, the earlier
_SAMPLE_ROWS = 200
_SAMPLE_LETTERS = 200_000
_ROWS_AT_ONCE = 20_000
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)  # a first line that Excel understands
# What Windows-1252 makes of a word in another alphabet, and of an accent in UTF-8.
_GARBLED = re.compile(r"[\xa1-\xff]{4,}|[\xc3-\xc5][\xa1-\xbf]")


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    """One sheet, named for the file."""
    text, declared = source.text, _DECLARED.match(source.text)
    separator = declared[1] if declared else _separator_of(text[:_SAMPLE_LETTERS])
    if garbled := not text.isascii() and _GARBLED.search(text):
        problem = f"`{garbled[0][:20]}` looks like text in another encoding; save the file as UTF-8"
        warn(Span(source, *garbled.span()).describe("warning", problem))
    if declared:
        source = source._replace(text=text[declared.end() - 1 :])
    sheet = Sheet(source.name, partial(_rows, source, separator, deadline), separator=separator)
    return {PurePath(source.name).stem: Given(sheet, source.at_line(1))}


def _reader(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _separator_of(sample: str) -> str:
    """The one that splits the most rows."""
    # Beside another separator, a comma between digits is likelier a decimal one.
    without_decimals = re.sub(
        r"(?m)^.*[;\t].*$", lambda line: re.sub(r"(?<=\d),(?=\d)", "", line[0]), sample
    )

    def split_rows(separator: str) -> int:
        rows, count = _reader(without_decimals, separator, strict=False), 0
        with suppress(csv.Error):
            for row in islice(rows, _SAMPLE_ROWS):
                count += len(row) > 1
        return count

    counts = {separator: split_rows(separator) for separator in _SEPARATORS}
    best = max(counts, key=counts.__getitem__)
    first_line = sample.lstrip().partition("\n")[0]
    is_one_column = best not in first_line and 2 * counts[best] <= len(sample.split("\n", 200))
    return "," if not counts[best] or (is_one_column and counts[best] < 2) else best


def _rows(source: Source, separator: str, deadline: Deadline) -> list[Row]:
    rows: list[Row] = []
    reader = _reader(source.text, separator, strict=True)
    tidied = _without_guards if "'" in source.text else str.strip
    try:
        for number, row in enumerate(reader):
            rows.append(list(map(tidied, row)))
            if not number % _ROWS_AT_ONCE:
                deadline.check()
    except csv.Error as error:
        line = 1 + sum(1 + sum(cell.count("\n") for cell in row) for row in rows)
        problem = 'a cell that opens with `"` must close with one, and write `""` for one inside'
        problem = "a cell here is too long" if "field limit" in str(error) else problem
        raise ClpError(f"row {len(rows) + 1}: {problem}", source.at_line(line)) from None
    return rows


def _without_guards(cell: str) -> str:
    return unguarded(cell.strip()).strip()
