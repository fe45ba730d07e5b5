"""Prints a run's solutions: as lines of text for a pipe, or as tables for a person."""

import sys
from collections.abc import Sequence
from functools import cached_property

from clpgenet.api.result import Result, tables_in
from clpgenet.api.run import Run
from clpgenet.cli import render
from clpgenet.cli.conflict_view import broken_text
from clpgenet.data import DataFile
from clpgenet.model.outputs import Solution, by_name
from clpgenet.report.tables import Table, tables_of

_PIPED_WIDTH = 100


def screen_width() -> int:
    import shutil

    return shutil.get_terminal_size((_PIPED_WIDTH, 24)).columns


def tables_text(tables: Sequence[Table]) -> str:
    """Each ends in an empty line."""
    from clpgenet.report.text import table_lines

    filled = [table for table in tables if table.rows]
    return "".join("\n".join(table_lines(table, screen_width())) + "\n\n" for table in filled)


class AnswerView:
    """`is_listing`: several solutions were asked for."""

    def __init__(self, run: Run, *, is_listing: bool) -> None:
        self._run, self._search, self._is_listing = run, run.search, is_listing

    @cached_property
    def _has_tables(self) -> bool:
        files = [DataFile(*file) for file in self._run.problem.data]
        return sys.stdout.isatty() or any(file.is_spreadsheet for file in files)

    def found(self, solution: Solution) -> None:
        search, outcome = self._search, self._search.outcome
        heading = render.heading(outcome.found, search.as_written(outcome.objective))
        if self._has_tables and self._is_listing:
            text = f"{heading}\n{tables_text(tables_of(solution, search.shapes, {}))}"
        elif self._has_tables:
            return
        else:
            lines = render.solution(by_name(solution, search.shapes))
            is_numbered = self._is_listing or outcome.objective is not None
            text = "".join(
                f"{line}\n" for line in ([heading, *lines, ""] if is_numbered else lines)
            )
        print(text, end="", flush=True)

    def finish(self, result: Result) -> None:
        """The result has at least the last solution."""
        if self._has_tables and not self._is_listing and result.solutions:
            print(tables_text(tables_in(result)), end="")
        else:
            print(broken_text(result), end="")
