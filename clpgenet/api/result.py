"""The answer to a program."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from clpgenet.model.outputs import Shape, Solution
from clpgenet.report.json_text import with_plain_numbers

if TYPE_CHECKING:
    from decimal import Decimal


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
        return {name: with_plain_numbers(getattr(self, name)) for name in names}
