"""A sheet's XML in blocks of whole rows, in which every cell begins as `<c r="B2"`."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from clpgenet.model.sheets import column_letters

_OPENING = re.compile(rb"<(\w+:|)sheetData\b[^>]*?(/?)>")
_TAG = re.compile(rb"<(row|c)(?=[\s/>])([^>]*)>")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([^"']*)["']""")
_PLACE = re.compile(rb"([A-Za-z]{1,3})([1-9]\d*)")
_FILLED = re.compile(rb'<c r="([^"\d]*)([^"]*)[^>]*+(?<!/)>(?!</)')
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^>]*?ref=["']([^"']*)""")


class Area(NamedTuple):
    """Rows and columns count from 0."""

    rows: range
    columns: range


@cache
def _column(letters: bytes) -> int:
    if not (letters.isalpha() and len(letters) <= 3):
        raise ValueError("no column has this name")
    before = _column(letters[:-1]) + 1 if letters[:-1] else 0
    return 26 * before + letters.upper()[-1] - ord("A")


def place(reference: bytes) -> tuple[int, int]:
    if not (parts := _PLACE.fullmatch(reference.replace(b"$", b""))):
        raise ValueError("no cell has this name")
    return int(parts[2]) - 1, _column(parts[1])


def area(reference: bytes) -> Area:
    """Such as `A1:B2`, or `A1`."""
    corners = reference.split(b":")
    (top, left), (bottom, right) = place(corners[0]), place(corners[-1])
    return Area(range(top, bottom + 1), range(left, right + 1))


def filled_area(block: bytes) -> Area | None:
    if not (cells := _FILLED.findall(block)):
        return None
    columns = list(map(_column, {letters for letters, _ in cells}))
    rows = list(map(int, {digits for _, digits in cells}))
    if min(rows) < 1:
        raise ValueError("no row has this number")
    return Area(range(min(rows) - 1, max(rows)), range(min(columns), max(columns) + 1))


def rows_in(block: bytes) -> list[bytes]:
    return re.split(rb"(?=<row )", block)


class Blocks:
    """`merged` is known once all have been taken."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces = pieces
        self._row = self._column = -1
        self.merged: list[Area] = []

    def __iter__(self) -> Iterator[bytes]:
        text = b""
        while not (opening := _OPENING.search(text)):
            if not (piece := next(self._pieces, b"")):
                return  # a chart's sheet
            text += piece
        prefix, is_empty = opening.groups()
        if is_empty:
            return
        rest, text = text[opening.end() :], b""
        for piece in chain([rest], self._pieces):
            text, closing, tail = (text + piece).partition(b"</%ssheetData" % prefix)
            cut = len(text) if closing else max(text.rfind(b"<%srow" % prefix), 0)
            yield self._regular(text[:cut], prefix)
            text = text[cut:]
            if closing:
                self.merged = list(map(area, _MERGED.findall(b"".join([tail, *self._pieces]))))
                return
        raise ValueError("the rows do not end")

    def _regular(self, block: bytes, prefix: bytes) -> bytes:
        if prefix:
            block = block.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
        if any(block.count(tag) != block.count(tag + b' r="') for tag in (b"<c", b"<row")):
            return _TAG.sub(self._placed, block)
        if last_row := _TAG.match(block, max(block.rfind(b"<row "), 0)):
            self._placed(last_row)
        return block

    def _placed(self, tag: re.Match[bytes]) -> bytes:
        """A row or a cell that does not say where it is follows the one before."""
        stated, others = _REFERENCE.search(tag[2]), _REFERENCE.sub(b"", tag[2])
        if tag[1] == b"row":
            self._row, self._column = int(stated[1]) - 1 if stated else self._row + 1, -1
            return b'<row r="%d"%s>' % (self._row + 1, others)
        row, self._column = place(stated[1]) if stated else (self._row, self._column + 1)
        return b'<c r="%s%d"%s>' % (column_letters(self._column).encode(), row + 1, others)
