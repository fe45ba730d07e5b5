"""A CSV file or a worksheet, as its cells stand."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source, Span

Row = Sequence[Any]
_WIDEST_EXCERPT = 50


class Unreadable(NamedTuple):
    """A cell that is an error only if it is used."""

    problem: str


def folded(name: str) -> str:
    """Equal for two names that differ only in case, spacing, or space against `_`."""
    if not name.isascii():
        from clpgenet.source.decoding import clean_source

        # The capital of a dotless i folds to a dotted one.
        name = clean_source(name, "").text.replace("\u0131", "i").replace("\u0130", "i")
    return " ".join(name.replace("_", " ").split()).casefold()


def column_letters(column: int) -> str:
    """A, B, ..., from 0."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


class Sheet:
    """Rows count from 0 here. A cell is text without outer spaces, which is "" if it is empty, or
    a number, a truth value, a time, a date or an `Unreadable`.

    `name` is that of a worksheet. `separator` is that of a text file.
    """

    def __init__(
        self, file: str, load: Callable[[], list[Row]], *, name: str = "", separator: str = ""
    ) -> None:
        self.file, self._load, self.name, self.separator = file, load, name, separator

    @cached_property
    def rows(self) -> list[Row]:
        """Read at the first use, so that a sheet which is never used can do no harm."""
        return self._load()

    def fault(self, row: int, column: int, problem: str, heading: str = "") -> ClpError:
        return ClpError(*self.located(row, column, problem, heading))

    def located(self, row: int, column: int, problem: str, heading: str = "") -> tuple[str, Span]:
        """Its span is in a text that has just this row, on the line of its number."""
        cells = self.rows[row] if row < len(self.rows) else []
        shown = [
            "?" if type(cell) is Unreadable else " ".join(str(cell).split())[:_WIDEST_EXCERPT]
            for cell in cells
        ]
        gap = self.separator.strip() or " | "
        start = row + sum(len(cell) + len(gap) for cell in shown[:column])
        source = Source(self.file, "\n" * row + gap.join(shown) + " " * len(gap))
        where = f"sheet {self.name}, " * bool(self.name) + f"row {row + 1}"
        where += f", column {column_letters(column)}" + f" ({heading})" * bool(heading)
        return f"{where}: {problem}", Span(source, start, start + 1)
