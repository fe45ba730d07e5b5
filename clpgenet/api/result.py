"""The answer to a program."""

from dataclasses import dataclass, field
from typing import Any

from clpgenet.model.model import Solution


@dataclass(frozen=True)
class Result:
    """What a search found, and what it proved."""

    status: str
    """`"sat"`, `"optimal"`, `"unsat"` (proved) or `"unknown"` (no solution and no proof)."""

    solutions: list[Solution] = field(default_factory=list)
    """Each maps a variable's name to an integer, an enum member's name, or nested lists of them.
    With an objective, each is better than the one before."""

    objective: int | None = None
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

    bound: int | None = None
    """It is proved that no solution has a better objective than this."""

    def as_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        names = ["status", "complete", "objective", "bound", "solutions", "stats"]
        if self.limit is not None:
            names.append("limit")
        if self.conflict is not None:
            names += ["conflict", "conflict_minimal"]
        return {name: getattr(self, name) for name in names}
