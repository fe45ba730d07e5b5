"""The cells that Calamine would misread. It gives an error as an empty cell, trusts whatever is
stored for a formula, wraps a time round midnight, and fails on a huge duration."""

import re
from datetime import timedelta
from typing import Any

from clpgenet.data.workbook.archive import Archive
from clpgenet.data.workbook.blocks import Area, area, place
from clpgenet.data.workbook.formats import Format, time_formats
from clpgenet.model.sheets import Unreadable

_RECALCULATE = (
    "open the workbook in a spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save "
    "it, or write the value in place of the formula"
)
_NO_VALUE = Unreadable(f"the formula has no stored value; {_RECALCULATE}")
PLACEHOLDER = Unreadable(
    f"the formula has no stored value yet, only a placeholder such as 0; {_RECALCULATE}"
)
_NO_DATE = Unreadable("a negative number is formatted as a date; format the cell as a number")
_NO_TIME = Unreadable("the number is too large for a time; format the cell as a number")

_ERROR = rb"""\st=["']e["']"""
_FORMULA = rb"<f[\s>/]"
_UNUSUAL_TIME = rb"""\ss=["'](?:%s)["'][^>]*>\s*<v>(?:-|0\.9{7}|1\.?0*<|\d{10}|[\d.]*[eE])"""
_CELL = rb'<c r="([^"]*)"(?=[^>]*?(?:%s))([^>]*)(?<!/)>(.*?)</c>'
_TYPE, _STYLE = (re.compile(rb"""\s%s=["'](\w*)""" % name) for name in (b"t", b"s"))
_STORED = re.compile(rb"<v(?:\s[^>]*)?(?:/>|>([^<]*))")
_RESULTS = re.compile(rb"""<f(?=[^>]*\st=["'](?:array|dataTable))[^>]*\sref=["']([^"']*)""")
_ZERO = re.compile(rb"-?0(?:\.0*)?")
_ROUNDS_TO_MIDNIGHT = 0.9999999  # of a day


class SpecialCells:
    """`found` has each one's row, column and value. `uncalculated` has the areas of the array
    formulas whose further cells may hold placeholders, with no formula of their own."""

    def __init__(self, archive: Archive) -> None:
        self._is_calculated, self._formats = archive.is_calculated, time_formats(archive)
        signs = [_ERROR, rb">\s*" + _FORMULA]
        signs += [_UNUSUAL_TIME % b"|".join(self._formats)] if self._formats else []
        self._suspect = re.compile(_CELL % b"|".join(signs), re.DOTALL)
        self.found: list[tuple[int, int, Any]] = []
        self.uncalculated: list[Area] = []

    def taken_from(self, block: bytes) -> bytes:
        """The block without them."""
        if self._formats or any(sign in block for sign in (b"<f", b'"e"', b"'e'")):
            return self._suspect.sub(self._take, block)
        return block

    def _take(self, cell: re.Match[bytes]) -> bytes:
        reference, attributes, inside = cell.groups()
        value = self._value(attributes, inside)
        if (value is _NO_VALUE or not self._is_calculated) and (results := _RESULTS.search(inside)):
            self.uncalculated.append(area(results[1]))
        if value is None:
            return cell[0]
        self.found.append((*place(reference), value))
        return b""

    def _value(self, attributes: bytes, inside: bytes) -> Any:
        """None if Calamine reads it rightly."""
        kind = own[1] if (own := _TYPE.search(attributes)) else b"n"
        text = (stored[1] or b"").strip() if (stored := _STORED.search(inside)) else b""
        if kind == b"e":
            return Unreadable(f"the cell shows {text.decode(errors='replace') or 'an error'}")
        if b"<f" in inside and b"<is>" not in inside:
            if not (stored and (text or kind == b"str")):
                return _NO_VALUE
            if not self._is_calculated and kind != b"b" and _ZERO.fullmatch(text or b"0"):
                return PLACEHOLDER
        style = _STYLE.search(attributes)
        if kind == b"n" and style and style[1] in self._formats:
            return _time(text, self._formats[style[1]])
        return None


def _time(text: bytes, shown_as: Format) -> timedelta | Unreadable | None:
    try:
        days = float(text)
        if shown_as is Format.DATE:
            return _NO_DATE if days < 0 else None
        is_wrapped = days < 0 or _ROUNDS_TO_MIDNIGHT <= days <= 1
        return timedelta(days) if is_wrapped or shown_as is Format.DURATION else None
    except OverflowError:
        return _NO_TIME
    except ValueError:
        return None
