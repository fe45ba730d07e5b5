"""Has Calamine read blocks of rows, each as a sheet of a workbook that is made for it.

It holds a whole sheet several times over, cannot be interrupted, and aborts the process when memory
runs out. A small block bounds all three.
"""

import re
import zipfile
from collections.abc import Callable, Generator, Iterable, Iterator
from io import BytesIO
from typing import Any, NamedTuple, TypeVar
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from clpgenet.data.workbook.archive import STRINGS, STYLES, Archive
from clpgenet.data.workbook.blocks import filled_area, rows_in
from clpgenet.model.sheets import Unreadable

T = TypeVar("T")

_SHEET = b"<worksheet><sheetData>%s</sheetData></worksheet>"
_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_CELL = re.compile(rb"<c [^>]*(?<!/)>.*?</c>", re.DOTALL)
_FAILED = Unreadable("the cell is damaged, and cannot be read; type its value again")


class Patch(NamedTuple):
    top: int
    left: int
    rows: list[list[Any]]


def patches(archive: Archive, blocks: Iterable[bytes]) -> Iterator[Patch]:
    """A block that fails is read again by rows, and a row by cells, to find those at fault."""
    blocks = yield from _read(archive, blocks)
    for block in blocks:
        expat.ParserCreate().Parse(_SHEET % block, True)  # or else cells might go unseen
        rows = yield from _read(archive, rows_in(block))
        cells = [b"<row>%s</row>" % cell for row in rows for cell in _CELL.findall(row)]
        for cell in (yield from _read(archive, cells)):
            if own := filled_area(cell):
                yield Patch(own.rows.start, own.columns.start, [[_FAILED]])


def _read(archive: Archive, blocks: Iterable[bytes]) -> Generator[Patch, None, list[bytes]]:
    """Returns the blocks that it cannot read."""
    packed, count = _packed(archive, blocks)
    if (book := _attempt(CalamineWorkbook.from_filelike, packed)) is None:
        raise ValueError("the styles or the shared strings are damaged")

    def patch(number: int) -> Patch:
        sheet = book.get_sheet_by_index(number)
        top, left = sheet.start or (0, 0)
        return Patch(top, left, sheet.to_python())

    failed = []
    with zipfile.ZipFile(packed) as parts:
        for number in range(count):
            archive.deadline.check()
            if own := _attempt(patch, number):
                yield own
            else:
                sheet = parts.read(_path(number))
                failed.append(sheet.partition(b"<sheetData>")[2].rpartition(b"</sheetData>")[0])
    return failed


def _attempt(call: Callable[[Any], T], argument: Any) -> T | None:
    """None if it fails. A panic in Rust is no `Exception`, and its class cannot be imported."""
    try:
        return call(argument)
    except BaseException as error:
        is_fault = isinstance(error, Exception) and not isinstance(error, MemoryError)
        if is_fault or type(error).__name__ == "PanicException":
            return None
        raise


def _path(number: int) -> str:
    return f"xl/worksheets/{number}.xml"


def _packed(archive: Archive, blocks: Iterable[bytes]) -> tuple[BytesIO, int]:
    """A workbook with a sheet for each block, and their number."""
    packed, count = BytesIO(), 0
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as parts:
        for block in blocks:
            archive.deadline.check()
            parts.writestr(_path(count), _SHEET % block)
            count += 1
        for path in filter(archive.__contains__, (STYLES, STRINGS)):
            with parts.open(path, "w") as part:
                part.writelines(archive.pieces(path))
        sheets = "".join(f'<sheet name="{n}" r:id="r{n}"/>' for n in range(count))
        calendar = f'<workbookPr date1904="{archive.counts_from_1904:d}"/>'
        book = f'<workbook xmlns:r="{_KINDS}">{calendar}<sheets>{sheets}</sheets></workbook>'
        parts.writestr("xl/workbook.xml", book)
        parts.writestr("_rels/.rels", _links("officeDocument", ["xl/workbook.xml"]))
        paths = [_path(number).removeprefix("xl/") for number in range(count)]
        parts.writestr("xl/_rels/workbook.xml.rels", _links("worksheet", paths))
    packed.seek(0)
    return packed, count


def _links(kind: str, targets: list[str]) -> str:
    links = [
        f'<Relationship Id="r{number}" Type="{_KINDS}/{kind}" Target="{target}"/>'
        for number, target in enumerate(targets)
    ]
    return f"<Relationships>{''.join(links)}</Relationships>"
