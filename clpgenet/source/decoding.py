"""The one place where bytes become text: programs, data files and standard input."""

import codecs
import os
import sys
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each stands for one character, so that columns in messages stay true.
_PLAIN = {
    **dict.fromkeys([0xA0, *range(0x2000, 0x200C), 0x202F, 0x205F, 0x3000, 0xFEFF, 0x0C], " "),
    **dict.fromkeys([0x2010, 0x2011, 0x2012, 0x2013, 0x2212], "-"),
    **dict.fromkeys([0x85, 0x2028, 0x2029], "\n"),
}


def read_source(path: str | os.PathLike[str]) -> Source:
    """The text of a file, or of standard input for `-`."""
    name = os.fspath(path)
    return decode(read_bytes(name), "<stdin>" if name == "-" else name)


def read_bytes(name: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise ClpError(f"cannot read {name}: {error.strerror}") from None


def decode(raw: bytes, name: str) -> Source:
    if raw.startswith(b"PK\x03\x04"):
        raise ClpError(f"{name} is not a text file; if it is a workbook, end its name with .xlsx")
    for encoding in _likely_encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return clean_source(text, name)
    raise ClpError(f"{name} is not a text file in UTF-8, UTF-16 or Windows-1252")


def _likely_encodings(raw: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return [encoding]
    if b"\0" in raw:
        # Without a mark, the zero half of each ASCII character tells the byte order.
        odd, even = raw[1::2].count(0), raw[::2].count(0)
        if max(odd, even) < max(len(raw) // 50, 2):  # a stray one
            return []
        return ["utf-16-le" if odd > even else "utf-16-be"]
    return ["utf-8", "cp1252"]


def clean_source(text: str, name: str) -> Source:
    """Text with one kind of line end, space and minus sign, and with accents composed."""
    text = text.removeprefix("\ufeff").removesuffix("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_PLAIN)
    return Source(name, text)


def input_lines() -> Iterator[str]:
    """The lines of standard input, each as soon as it has arrived."""
    stream = sys.stdin.buffer
    for raw in stream:
        if b"\0" in raw or raw.startswith(tuple(mark for mark, _ in _MARKS)):
            raw += stream.read()  # in UTF-16, a byte that looks like a line end may not be one
        yield from decode(raw, "<stdin>").text.removesuffix("\n").split("\n")
