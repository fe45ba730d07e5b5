"""What a front end hands to the search."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.strategy import Strategy

Solution = dict[str, Any]


class Output(NamedTuple):
    """A name in a solution: an expression or nested lists of them. `labels` name 1, 2, ...

    `indices` are the ranges of an array whose cells are given as one flat list.
    """

    name: str
    value: Any
    labels: Sequence[str] | None = None
    indices: Sequence[IntSet] | None = None

    def expressions(self) -> list[Expression]:
        parts = [self.value]
        for part in parts:
            if isinstance(part, list):
                parts.extend(part)
        return [part for part in parts if not isinstance(part, list)]

    def under(self, value_of: Callable[[Expression], int]) -> Any:
        def read(part: Any) -> Any:
            if isinstance(part, list):
                return [read(item) for item in part]
            number = value_of(part)
            return self.labels[number - 1] if self.labels else number

        return read(self.value)


class Objective(NamedTuple):
    expression: Expression
    maximize: bool


class Clipped(Enum):
    """What a front end may have lost by putting a bound on a variable that had none."""

    NOTHING = auto()
    WORSE_SOLUTIONS = auto()
    SOLUTIONS = auto()


class Model(NamedTuple):
    """A whole program, or a part that continues earlier ones.

    Variables are numbered in order across the parts. No goal is an `And`. Two solutions are the
    same when they agree on `distinct_on`; None stands for all the variables.
    """

    variables: Sequence[Variable] = ()
    goals: Sequence[Formula] = ()
    outputs: Sequence[Output] = ()
    objective: Objective | None = None
    distinct_on: Sequence[Expression] | None = None
    clipped: Clipped = Clipped.NOTHING
    strategy: Strategy | None = None
