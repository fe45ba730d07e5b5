"""Places in a text, and the error that points at one."""

from collections.abc import Iterable
from typing import NamedTuple

_WIDEST_EXCERPT = 120


class Source(NamedTuple):
    name: str
    text: str

    def at_line(self, line: int, column: int = 1) -> "Span":
        start = sum(len(text) + 1 for text in self.text.split("\n", line)[: line - 1]) + column - 1
        return Span(self, start, start + 1)


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def to(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)

    def describe(self, severity: str, message: str) -> str:
        """`FILE:LINE:COLUMN: severity: message`, then the line with a caret under this place."""
        text, column = self.source.text, self.column
        start = self.start - min(column - 1, _WIDEST_EXCERPT // 2)
        shown = text[start : start + _WIDEST_EXCERPT].split("\n")[0]
        shown = "".join(letter if letter.isprintable() else " " for letter in shown)
        caret = " " * (self.start - start) + "^"
        heading = f"{self.source.name}:{self.line}:{column}: {severity}: {message}"
        return f"{heading}\n    {shown}\n    {caret}"


class Origin(NamedTuple):
    """Where a goal was written, and how it reads with its indices filled in."""

    span: Span
    text: str


class ClpError(Exception):
    """A bad program, data file or option.

    `str(error)` is the whole report. `message` is its one-line cause; `file`, `line` and `column`
    say where, and are None when the fault is not in a text.
    """

    def __init__(self, message: str, span: Span | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.span = span

    @property
    def file(self) -> str | None:
        return self.span.source.name if self.span else None

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.column if self.span else None

    def at(self, span: Span) -> "ClpError":
        """Give the error a place, unless it already has a closer one."""
        self.span = self.span or span
        return self

    def __str__(self) -> str:
        return self.span.describe("error", self.message) if self.span else f"error: {self.message}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """A "did you mean" to end a message with, or nothing when no known name is near."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in known}
    nearest = get_close_matches(name.lower(), spellings, n=1)
    return f"; did you mean `{spellings[nearest[0]]}`?" if nearest else ""
