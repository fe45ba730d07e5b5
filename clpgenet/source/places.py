"""Places in a text."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from clpgenet.source.printable import printable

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
        return f"{printable(heading)}\n    {shown}\n    {caret}"


class Origin(NamedTuple):
    """Where a goal was written, and how it reads with its indices filled in."""

    span: Span
    text: str


def described(origins: Sequence[Origin]) -> list[dict[str, Any]]:
    """As an answer lists goals."""
    lines = {span: span.line for span in {origin.span for origin in origins}}
    return [{"file": span.source.name, "line": lines[span], "text": text} for span, text in origins]
