"""Which of a workbook's styles show a number as a date or a time."""

import re
from enum import Enum, auto

from clpgenet.data.workbook.archive import STYLES, Archive


class Format(Enum):
    DATE = auto()
    CLOCK = auto()
    DURATION = auto()


_BUILT_IN = {"14": "d", "15": "d", "16": "d", "17": "y", "22": "d", "46": "[h]"}
_BUILT_IN |= dict.fromkeys(["18", "19", "20", "21", "45", "47"], "h")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]')


def time_formats(archive: Archive) -> dict[bytes, Format]:
    """By the number that a cell gives for its style."""
    if STYLES not in archive:
        return {}
    styles = archive.parsed(STYLES)
    codes = _BUILT_IN | {
        own.get("numFmtId", ""): own.get("formatCode", "")
        for own in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        b"%d" % number: kind
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (kind := _format(codes.get(style.get("numFmtId", ""), "")))
    }


def _format(code: str) -> Format | None:
    letters = set(_LITERAL.sub("", code.lower()).partition(";")[0])
    if "[" in letters:
        return Format.DURATION
    if letters & set("hs") and not letters & set("dy"):
        return Format.CLOCK
    return Format.DATE if letters & set("dmy") else None
