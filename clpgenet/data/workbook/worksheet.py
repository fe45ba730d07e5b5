"""Puts one worksheet's rows together."""

from collections.abc import Iterable, Iterator
from datetime import time, timedelta
from functools import lru_cache
from typing import Any

from clpgenet.data.workbook.archive import Archive
from clpgenet.data.workbook.blocks import Area, Blocks, filled_area, rows_in
from clpgenet.data.workbook.calamine import patches
from clpgenet.data.workbook.special_cells import PLACEHOLDER, SpecialCells
from clpgenet.model.sheets import Row, Unreadable
from clpgenet.source import limits
from clpgenet.source.decoding import clean_source
from clpgenet.source.errors import ClpError

_MOST_CELLS_AT_ONCE = 1_000_000  # Calamine takes 32 bytes for each that a block spans
_TEXTS_REMEMBERED = 65_536  # so that equal texts share their memory
_MERGED = Unreadable("the cell is merged with the one to its left; unmerge it")


class Worksheet:
    def __init__(self, archive: Archive, title: str) -> None:
        self._archive, self._title = archive, title
        self._special = SpecialCells(archive)
        self._width = self._height = 0
        self._rows: dict[int, list[Any]] = {}

    def rows(self) -> list[Row]:
        archive, cleaned = self._archive, lru_cache(_TEXTS_REMEMBERED)(_cleaned)
        blocks = Blocks(archive.pieces(archive.sheets[self._title]))
        for top, left, rows in patches(archive, self._measured(blocks)):
            for number, cells in enumerate(rows, top):
                if cells.count("") < len(cells):
                    own = [cleaned(cell) if type(cell) is str else cell for cell in cells]
                    self._row(number)[left : left + len(own)] = own
        for row, column, cell in self._special.found:
            self._row(row)[column] = cell
        for area in self._special.uncalculated:
            self._mark_placeholders(area)
        for area in blocks.merged:
            self._spread(area)
        return [self._rows.get(number, ()) for number in range(self._height)]

    def _measured(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """Every cell up to the last row and column takes memory, however few are filled."""
        for block in blocks:
            if area := filled_area(block):
                self._height = max(self._height, area.rows.stop)
                self._width = max(self._width, area.columns.stop)
                if self._height * self._width > limits.SHEET_CELLS:
                    problem = f"spans more than {limits.SHEET_CELLS:,} cells; delete the stray ones"
                    raise ClpError(f"{self._archive.name}: sheet {self._title} {problem}")
                block = self._special.taken_from(block)
                is_small = len(area.rows) * len(area.columns) <= _MOST_CELLS_AT_ONCE
                yield from [block] if is_small else rows_in(block)

    def _row(self, number: int) -> list[Any]:
        if number not in self._rows:
            self._rows[number] = [""] * self._width
        return self._rows[number]

    def _rows_of(self, area: Area) -> Iterator[list[Any]]:
        for number in range(area.rows.start, min(area.rows.stop, self._height)):
            self._archive.deadline.check()
            yield self._row(number)

    def _mark_placeholders(self, area: Area) -> None:
        columns = slice(area.columns.start, area.columns.stop)
        for row in self._rows_of(area):
            row[columns] = [
                PLACEHOLDER if cell in ("", 0, time(), timedelta()) else cell
                for cell in row[columns]
            ]

    def _spread(self, merged: Area) -> None:
        """A cell that is merged down is meant for each of its rows. One that is merged across is a
        title, or else cannot be told to belong to any one column."""
        top, left = self._rows.get(merged.rows.start, []), merged.columns.start
        is_title = len(top) - top.count("") == 1
        if left < len(top) and top[left] != "" and not is_title:
            cells = [top[left]] + [_MERGED] * (min(merged.columns.stop, self._width) - left - 1)
            for row in self._rows_of(merged):
                row[left : left + len(cells)] = cells


def _cleaned(text: str) -> str:
    return text.strip() if text.isascii() else clean_source(text, "").text.strip()
