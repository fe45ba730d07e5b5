"""Workbooks (.xlsx). Calamine reads the cells, a block of rows at a time, but for those that it
would misread."""

from functools import partial
from pathlib import PurePath

from clpgenet.data.workbook.archive import DAMAGE, Archive
from clpgenet.data.workbook.worksheet import Worksheet
from clpgenet.model.given import Given
from clpgenet.model.sheets import Row, Sheet
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source


def read(name: str, content: bytes, deadline: Deadline) -> dict[str, Given]:
    """A sheet for each worksheet. If there is only one, it also has the file's name."""
    try:
        archive = Archive(name, content, deadline)
    except DAMAGE:
        advice = "save it as .xlsx, with no password"
        raise ClpError(f"{name} is damaged, or is not an .xlsx workbook; {advice}") from None
    span = Source(name, "").at_line(1)
    sheets = {
        title: Given(Sheet(name, partial(_rows, archive, title), name=title), span)
        for title in archive.sheets
    }
    only = {PurePath(name).stem: next(iter(sheets.values()))} if len(sheets) == 1 else {}
    return only | sheets


def _rows(archive: Archive, title: str) -> list[Row]:
    try:
        return Worksheet(archive, title).rows()
    except DAMAGE:
        advice = "open the workbook in a spreadsheet, and save it again"
        raise ClpError(f"{archive.name}: sheet {title} is damaged; {advice}") from None
