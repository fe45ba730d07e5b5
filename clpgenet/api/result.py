"""The answer to a program."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from clpgenet.model.outputs import Shape, Solution, by_name
from clpgenet.report.json_text import with_plain_numbers
from clpgenet.report.tables import BROKEN, SUMMARY, Table, tables_of
from clpgenet.source.errors import ClpError, missing_extra, suggestion

if TYPE_CHECKING:
    from decimal import Decimal

    from numpy.typing import NDArray
    from pandas import DataFrame


@dataclass(frozen=True)
class Result:
    """What a search found, and what it proved."""

    status: str
    """`"sat"`, `"optimal"`, `"unsat"` (proved) or `"unknown"` (no solution and no proof)."""

    solutions: list[Solution] = field(default_factory=list)
    """Each maps a name to an integer, an enum member's name, or nested lists of them. A `let` may
    also be a `Decimal`, a truth value, or None where it is undefined. With an objective,
    each is better than the one before."""

    objective: "int | Decimal | None" = None
    """The objective's value in the last solution."""

    complete: bool = False
    """Whether the search proved that nothing further exists."""

    stats: dict[str, Any] = field(default_factory=dict)

    limit: str | None = None
    """What ended the search early: `"time_limit"`, `"max_cycles"`, `"cycles"`, `"interrupt"`,
    `"gap"`, `"bounds"` for a FlatZinc variable that has none, or `"cluster"` if that was lost."""

    conflict: list[dict[str, Any]] | None = None
    """When an explanation was asked for: the `file`, `line` and `text` of goals that cannot all
    hold."""

    conflict_minimal: bool = False
    """Whether every goal in `conflict` was shown to be needed."""

    bound: "int | Decimal | None" = None
    """It is proved that no solution has a better objective than this."""

    broken: list[dict[str, Any]] | None = None
    """If the program has wishes: the `file`, `line`, `text` and `weight` of those that the last
    solution breaks."""

    _shapes: Mapping[str, Shape] = field(default_factory=dict, repr=False, compare=False)

    def as_json(self) -> dict[str, Any]:
        """The object that `--json` prints. A decimal is a float, if one has the same digits."""
        names = ["status", "complete", "objective", "bound", "solutions", "stats"]
        if self.limit is not None:
            names.append("limit")
        if self.conflict is not None:
            names += ["conflict", "conflict_minimal"]
        if self.broken is not None:
            names.append("broken")
        indices = {
            name: [list(axis.labels) for axis in shape.axes]
            for name, shape in self._shapes.items()
            if shape.axes
        }
        return {name: with_plain_numbers(getattr(self, name)) for name in names} | {
            "indices": indices
        }

    def array(self, name: str) -> "NDArray[Any]":
        """A value of the last solution. Members are given by name, and decimals as objects."""
        import numpy as np

        solution = by_name(self._last(), self._shapes)
        if name not in solution:
            hint = suggestion(name, solution) or f"; it has {', '.join(solution)}"
            raise ClpError(f"the solution has no `{name}`{hint}")
        try:
            return np.array(solution[name])
        except ValueError:
            raise ClpError(f"the rows of `{name}` differ in length") from None

    def tables(self) -> dict[str, "DataFrame"]:
        """The last solution's tables, by name, as `--output` writes them. It needs pandas."""
        try:
            from pandas import DataFrame
        except ModuleNotFoundError:
            raise missing_extra("`Result.tables`", "pandas", "pandas") from None
        self._last()
        frames = {}
        for name, _, (corner, *columns), rows in tables_in(self):
            if name == BROKEN:
                frames[name] = DataFrame(rows, columns=[corner, *columns])
                continue
            labels, kind = [row[0] for row in rows], object if name == SUMMARY else None
            frame = DataFrame([row[1:] for row in rows], labels, columns, dtype=kind)
            frames[name] = frame.rename_axis(corner)
        return frames

    def _last(self) -> Solution:
        if not self.solutions:
            raise ClpError(f"there is no solution; the status is {self.status}")
        return self.solutions[-1]

    def _repr_html_(self) -> str:
        from clpgenet.report.html import tables_html

        header = ["text", "file", "line"]
        rows = [[goal[name] for name in header] for goal in self.conflict or ()]
        return tables_html(
            [Table("conflict", "conflict", header, rows)] * bool(rows) + tables_in(self)
        )


def tables_in(result: Result) -> list[Table]:
    """Of its last solution."""
    facts = {"status": result.status, "objective": result.objective, "bound": result.bound}
    known = {name: value for name, value in facts.items() if value is not None}
    return tables_of((result.solutions or [{}])[-1], result._shapes, known, result.broken)
