"""Workbooks (.xlsx). Calamine reads the cells, and gives those that it cannot as empty ones. So
each sheet's XML is searched for those: errors, and formulas that have no stored value."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from pathlib import PurePath
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from clpgenet.model.given import Given
from clpgenet.model.sheets import Row, Sheet, Unreadable
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import clean_source
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

_FAULTS = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError, EOFError)
_FAULTS_OF_FORM = (KeyError, NotImplementedError, RuntimeError, ValueError)
_CELL = rb"<(?:\w+:)?c\s[^>]*"
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]+)(\d+)""")
_ERROR = re.compile(rb"""\st=["']e["']""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_WHOLE_CELL = re.compile(rb"(%s)(?<!/)>(.*?)</(?:\w+:)?c>" % _CELL, re.DOTALL)
_STORED = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?(?:/>|>([^<]*))")
_FAR_CELL = re.compile(rb"""r=["'](?:[A-Z]{2,3}\d+|[A-Z]\d{7})["'][^>]*(?<!/)>""")
_RECALCULATE = "open the workbook in a spreadsheet, and save it again"


def read(name: str, content: bytes, deadline: Deadline) -> dict[str, Given]:
    """A sheet for each worksheet. If there is only one, it also has the file's name."""
    try:
        parts = _unpacked(name, content, deadline)
        paths = _sheet_paths(parts)
    except (*_FAULTS, *_FAULTS_OF_FORM):
        advice = "save it as .xlsx, with no password"
        raise ClpError(f"{name} is damaged, or is not an .xlsx workbook; {advice}") from None
    span, book = Source(name, "").at_line(1), _Book(name, parts, deadline)
    sheets = {
        title: Given(Sheet(name, partial(book.rows, title, path), name=title), span)
        for title, path in paths.items()
    }
    only = {PurePath(name).stem: next(iter(sheets.values()))} if len(sheets) == 1 else {}
    return only | sheets


def _unpacked(name: str, content: bytes, deadline: Deadline) -> dict[str, bytes]:
    """No part is unpacked beyond the size that the archive states."""
    with zipfile.ZipFile(BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.WORKBOOK_BYTES:
            limit = f"{limits.WORKBOOK_BYTES:,} bytes"
            raise ClpError(f"{name} unpacks to more than {limit}; save its sheets as CSV")
        parts = {}
        for entry in archive.infolist():
            deadline.check()
            if entry.filename.endswith((".xml", ".rels")):
                with archive.open(entry) as part:
                    parts[entry.filename.replace("\\", "/")] = part.read(entry.file_size + 1)
        return parts


def _sheet_paths(parts: dict[str, bytes]) -> dict[str, str]:
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    paths = {}
    for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        (target,) = [targets[own] for key, own in sheet.attrib.items() if key.endswith("}id")]
        paths[sheet.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
    return paths


class _Book:
    def __init__(self, name: str, parts: dict[str, bytes], deadline: Deadline) -> None:
        self._name, self._parts, self._deadline = name, parts, deadline
        self._opened: CalamineWorkbook | None = None

    def rows(self, title: str, path: str) -> list[Row]:
        try:
            xml = self._parts[path]
            self._check_extent(title, xml)
            sheet = self._open().get_sheet_by_name(title)
            self._deadline.check()
            rows = [_cleaned(row) for row in sheet.to_python(skip_empty_area=False)]
            for row, column, problem in _unreadable(xml):
                _put(rows, row, column, Unreadable(problem))
            _spread_merged(rows, sheet.merged_cell_ranges or [])
        except (*_FAULTS, *_FAULTS_OF_FORM):
            raise ClpError(f"{self._name}: sheet {title} is damaged; {_RECALCULATE}") from None
        return list(rows)

    def _open(self) -> CalamineWorkbook:
        """From the parts as they were unpacked here, so that the limit holds for Calamine too."""
        if self._opened is None:
            stored = BytesIO()
            with zipfile.ZipFile(stored, "w") as archive:
                for path, part in self._parts.items():
                    archive.writestr(path, part)
            stored.seek(0)
            self._opened = CalamineWorkbook.from_filelike(stored)
        return self._opened

    def _check_extent(self, title: str, xml: bytes) -> None:
        """Every cell up to the last row and column takes memory, however few are filled."""
        far = [_place(b" " + match[0]) for match in _FAR_CELL.finditer(xml)]
        if far:
            last = [
                _place(match[1]) for match in _WHOLE_CELL.finditer(xml, max(len(xml) - 99_999, 0))
            ]
            height = 1 + max(row for row, _ in far + last)
            if height * (1 + max(column for _, column in far)) > limits.SHEET_CELLS:
                problem = f"spans more than {limits.SHEET_CELLS:,} cells; delete the stray ones"
                raise ClpError(f"{self._name}: sheet {title} {problem}")


def _cleaned(row: list[Any]) -> list[Any]:
    return [
        cell
        if type(cell) is not str
        else cell.strip()
        if cell.isascii()
        else clean_source(cell, "").text.strip()
        for cell in row
    ]


def _place(tag: bytes) -> tuple[int, int]:
    reference, column = _REFERENCE.search(tag), 0
    if reference is None:
        raise ValueError("a cell does not say where it is")
    for letter in reference[1]:
        column = 26 * column + letter - ord("A") + 1
    return int(reference[2]) - 1, column - 1


def _unreadable(xml: bytes) -> Iterator[tuple[int, int, str]]:
    if not (_FORMULA.search(xml) or b't="e"' in xml or b"t='e'" in xml):
        return
    for tag, inside in _WHOLE_CELL.findall(xml):
        if _ERROR.search(tag):
            stored = _STORED.search(inside)
            shown = ((stored and stored[1]) or b"an error").decode(errors="replace")
            yield *_place(tag), f"the cell shows {shown}"
        elif _FORMULA.search(inside):
            stored, is_text = _STORED.search(inside), b'"str"' in tag or b"is>" in inside
            if not (stored and stored[1]) and not (is_text and (stored or b"is>" in inside)):
                yield *_place(tag), f"the formula has no stored value; {_RECALCULATE}"


def _put(rows: list[list[Any]], row: int, column: int, cell: object) -> None:
    rows += [[] for _ in range(len(rows), row + 1)]
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = cell


def _spread_merged(rows: list[list[Any]], ranges: list[Any]) -> None:
    """A cell that is merged down is meant for each of its rows. One that is merged across is a
    title, or else cannot be told to belong to any one column."""
    for (top, left), (bottom, right) in ranges:
        if top >= len(rows) or left >= len(rows[top]) or rows[top][left] == "":
            continue
        is_title = sum(cell != "" for cell in rows[top]) == 1
        for row in () if is_title else rows[top : bottom + 1]:
            row[left : left + 1] = [rows[top][left]]
            for column in range(left + 1, min(right + 1, len(row))):
                row[column] = Unreadable("the cell is merged with the one to its left; unmerge it")
