"""The error that points at a place in a text."""

from collections.abc import Iterable

from clpgenet.source.places import Span
from clpgenet.source.printable import printable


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
        if self.span:
            return self.span.describe("error", self.message)
        return f"error: {printable(self.message)}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """A "did you mean" to end a message with, or nothing when no known name is near."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in known}
    nearest = get_close_matches(name.lower(), spellings, n=1)
    return f"; did you mean `{spellings[nearest[0]]}`?" if nearest else ""


def missing_extra(feature: str, package: str, extra: str) -> ClpError:
    return ClpError(
        f"{feature} needs {package}, which comes with the extra clpgenet[{extra}]: "
        f'run `pip install ".[{extra}]"` in the source folder'
    )
