"""What the client and the members of a solve say to each other.

A member is the portfolio on one worker. All that it reports is true of the whole program, never
only under a bound, so a report means the same whatever else has arrived or been lost.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from clpgenet.model.model import Model, Objective


class Candidate(NamedTuple):
    """A solution, as a value for each variable by its index."""

    objective: int | None
    assignment: Sequence[int]


class Stop(NamedTuple):
    """The client's time is up, and it wants a last report."""


class Report(NamedTuple):
    """`best` is the best objective that the member knows of, and `found` counts its solutions.

    `is_exhausted` says that there is no solution better than `best`, or, without an objective,
    none but those `found`. `fault` says why the member gave up.
    """

    solutions: Sequence[Candidate] = ()
    best: int | None = None
    bound: int | None = None
    found: int = 0
    is_exhausted: bool = False
    counts: Mapping[str, int] = {}
    fault: str | None = None


def improves(objective: Objective, value: int | None, on: int | None) -> bool:
    """None stands for having no solution."""
    if value is None or on is None:
        return value is not None
    return value > on if objective.maximize else value < on


def outline(model: Model) -> int:
    """A cheap check that two processes have compiled the same model. It hashes only integers."""
    ends = tuple((variable.domain.low, variable.domain.high) for variable in model.variables)
    return hash((len(model.goals), ends))
