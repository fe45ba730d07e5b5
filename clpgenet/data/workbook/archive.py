"""The zip file that a workbook is, and what it says of all its sheets."""

import zipfile
import zlib
from collections.abc import Iterator
from io import BytesIO
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError

DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, ElementTree.ParseError, ExpatError),
    *(LookupError, RuntimeError, ValueError),
)
STYLES, STRINGS = "xl/styles.xml", "xl/sharedStrings.xml"
_PIECE_BYTES = 1 << 18
_TRUE, _FALSE = ("1", "true"), ("0", "false")
_XLSXWRITER = "124519"  # the calculation engine that it claims


class Archive:
    """`sheets` has each sheet's path. `is_calculated` is false if no spreadsheet has worked out
    the formulas, so that what is stored for them may be a mere placeholder."""

    def __init__(self, name: str, content: bytes, deadline: Deadline) -> None:
        self.name, self.deadline = name, deadline
        self._zip = zipfile.ZipFile(BytesIO(content))
        self._entries = {own.filename.replace("\\", "/").lower(): own for own in self._zip.filelist}
        if sum(entry.file_size for entry in self._zip.filelist) > limits.WORKBOOK_BYTES:
            limit = f"{limits.WORKBOOK_BYTES:,} bytes"
            raise ClpError(f"{name} unpacks to more than {limit}; save its sheets as CSV")
        book = self.parsed("xl/workbook.xml")
        links = self.parsed("xl/_rels/workbook.xml.rels")
        targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
        self.sheets: dict[str, str] = {}
        for sheet in book.iterfind(".//{*}sheet"):
            (path,) = [targets[own] for key, own in sheet.attrib.items() if key.endswith("}id")]
            self.sheets[sheet.attrib["name"]] = path[1:] if path.startswith("/") else f"xl/{path}"
        settings = {
            key: value
            for tag in ("workbookPr", "calcPr")
            for element in book.iterfind("{*}" + tag)
            for key, value in element.attrib.items()
        }
        self.counts_from_1904 = settings.get("date1904") in _TRUE
        is_manual = settings.get("calcOnSave") in _FALSE and settings.get("calcId") == _XLSXWRITER
        self.is_calculated = not (settings.get("fullCalcOnLoad") in _TRUE or is_manual)

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._entries

    def pieces(self, path: str) -> Iterator[bytes]:
        """Of one part, which is never unpacked beyond the size that the archive states."""
        with self._zip.open(self._entries[path.lower()]) as part:
            while piece := part.read(_PIECE_BYTES):
                self.deadline.check()
                yield piece

    def parsed(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstringlist(self.pieces(path))  # type: ignore[arg-type]
