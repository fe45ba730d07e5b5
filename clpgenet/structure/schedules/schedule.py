"""A scheduling model as plain data. Tasks, choices and resources are named by their places."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import IntSet
from clpgenet.structure.analysis import Structure

LATEST_TIME = 2**40  # and no time is below minus this, so that long chains of lags fit in 64 bits
NO_LAG = -4 * LATEST_TIME  # of a precedence that is switched off
ORIGIN = 0  # the task that starts at 0, and stands for a constant
NO_CHOICE = 0  # the choice that has one option


class Choice(NamedTuple):
    """Variables that are decided together, such as a machine. An option gives each a value."""

    variables: tuple[Variable, ...]
    options: Sequence[tuple[int, ...]]


class Amount(NamedTuple):
    """A value for each option of `first`, and within that for each of `second`."""

    values: tuple[int, ...]
    first: int = NO_CHOICE
    second: int = NO_CHOICE


class Hold(NamedTuple):
    """`begin` and `end` count from the task's start. `place` is in the resource's changeovers."""

    resource: int
    begin: int
    end: int
    use: int = 1
    place: int = 0


class Mode(NamedTuple):
    """What a task is like under one option of its choice. It may start only in `windows`."""

    windows: IntSet
    holds: tuple[Hold, ...]


class Task(NamedTuple):
    """`time` is a variable, a constant, or a `max`, which is a task that waits for its operands."""

    time: Expression
    choice: int
    modes: list[Mode]
    weight: int  # of its start in the cost


class Precedence(NamedTuple):
    """`before + lag <= after`. Those into a `max` have no formula."""

    before: int
    after: int
    lag: Amount
    formula: Formula | None


class Resource(NamedTuple):
    """A machine has a capacity of 1. On it, a hold in place `b` begins `changeovers[a][b]` or more
    after the end of every earlier one in place `a`. The `formulas` imply all of this."""

    capacity: Amount
    is_machine: bool
    changeovers: list[list[int]] | None
    formulas: list[Formula]


class Schedule(NamedTuple):
    """A solution is whatever keeps to the windows, precedences, resources and `other_constraints`.
    Its cost is the sum of the weighted starts, the `prices` and `other_cost`.

    Every precedence leads to a later task. Those that would close a cycle are `maximal_lags`.
    """

    structure: Structure
    tasks: list[Task]
    choices: list[Choice]
    precedences: list[Precedence]
    maximal_lags: list[Precedence]
    resources: list[Resource]
    prices: list[Amount]  # each of one choice
    other_constraints: list[Formula]
    other_cost: Expression | None

    @property
    def can_be_justified(self) -> bool:
        """Whether its tasks can be placed from the last as they can from the first."""
        return not self.maximal_lags and not any(x.changeovers for x in self.resources)
