"""Tables as text that fits a width."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from clpgenet.report.tables import Table, spell
from clpgenet.source.printable import printable

_GAP = "  "
_NARROWEST = 8


class _Column(NamedTuple):
    cells: list[list[str]]  # the lines of the heading, and of each row
    width: int
    is_numeric: bool


def width_of(text: str) -> int:
    """On a terminal, where an ideograph takes two places and an accent none."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return (
        len(text)
        + wide
        - sum(unicodedata.category(letter) in ("Mn", "Me", "Cf") for letter in text)
    )


def wrapped(text: str, width: int) -> list[str]:
    """Broken only at spaces."""
    if width_of(text) <= width:
        return [text]
    indent = text[: len(text) - len(text.lstrip())]
    lines: list[str] = []
    for word in text.split():
        if lines and width_of(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(indent + word)
    return lines


def table_lines(table: Table, width: int) -> list[str]:
    """One that is too wide is cut into blocks of columns, each with the labels."""
    by_column = list(zip(table.header, *table.rows, strict=True))
    rest = sum(_column(own, width).width + len(_GAP) for own in by_column[1:])
    labels = _column(by_column[0], max(width - rest, width // 2))
    room = max(width - labels.width - len(_GAP), _NARROWEST)
    blocks: list[list[_Column]] = [[labels]]
    for column in (_column(own, room) for own in by_column[1:]):
        used = sum(own.width + len(_GAP) for own in blocks[-1])
        if len(blocks[-1]) > 1 and used + column.width > width:
            blocks.append([labels])
        blocks[-1].append(column)
    title = wrapped(printable(table.title), width)
    return title + [line for own in blocks for line in ("", *_block(own))][1:]


def _column(values: Sequence[Any], widest: int) -> _Column:
    numbers = [own for own in values[1:] if not (own is None or isinstance(own, str | bool))]
    is_numeric = bool(numbers) and len(numbers) >= len(values[1:]) - values[1:].count(None)
    places = max((len(spell(number).partition(".")[2]) for number in numbers), default=0)
    texts = [printable(spell(value)) for value in values]
    if is_numeric and places:  # the points line up
        texts[1:] = [
            text
            if own is None
            else f"{text}{'.' * ('.' not in text)}".ljust(
                len(text.partition(".")[0]) + 1 + places, "0"
            )
            for text, own in zip(texts[1:], values[1:], strict=True)
        ]
    cells = [wrapped(text, widest) for text in texts]
    return _Column(cells, max(width_of(line) for lines in cells for line in lines), is_numeric)


def _block(columns: Sequence[_Column]) -> Iterator[str]:
    for number, row in enumerate(zip(*(column.cells for column in columns), strict=True)):
        for texts in zip_longest(*row, fillvalue=""):
            yield _GAP.join(map(_padded, texts, columns)).rstrip()
        if number == 0:
            yield _GAP.join("-" * column.width for column in columns)


def _padded(text: str, column: _Column) -> str:
    padding = " " * (column.width - width_of(text))
    return padding + text if column.is_numeric else text + padding
