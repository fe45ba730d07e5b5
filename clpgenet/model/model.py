"""What a front end hands to the search."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.outputs import Output
from clpgenet.model.strategy import Strategy
from clpgenet.source.places import Origin

if TYPE_CHECKING:
    from decimal import Decimal


class Objective(NamedTuple):
    """The expression is `10^places` times what the program wrote."""

    expression: Expression
    maximize: bool
    places: int = 0


class Wish(NamedTuple):
    """A goal that may be broken. Its price is already in the objective."""

    formula: Formula
    weight: "int | Decimal"
    origin: Origin


class Clipped(Enum):
    """What a front end may have lost by putting a bound on a variable that had none."""

    NOTHING = auto()
    WORSE_SOLUTIONS = auto()
    SOLUTIONS = auto()


class Model(NamedTuple):
    """A whole program, or a part that continues earlier ones.

    Variables are numbered in order across the parts. No goal is an `And`. An objective replaces any
    earlier part's. If any part has `shown` outputs, they replace all the parts' `outputs`.

    Two solutions are the same when they agree on `distinct_on`. None stands for the outputs.
    `grounds` has the constraints from which a variable's domain, or a goal, was derived.
    `clamps` has the nodes that hold an expression to bounds that earlier goals set, each with it.
    """

    variables: Sequence[Variable] = ()
    goals: Sequence[Formula] = ()
    outputs: Sequence[Output] = ()
    objective: Objective | None = None
    distinct_on: Sequence[Expression] | None = None
    clipped: Clipped = Clipped.NOTHING
    strategy: Strategy | None = None
    shown: Sequence[Output] = ()
    wishes: Sequence[Wish] = ()
    has_local_variables: bool = False
    grounds: Mapping[Expression, Sequence[Origin]] = {}
    clamps: Mapping[Expression, Expression] = {}


def outputs_of(parts: Sequence[Model]) -> list[Output]:
    shown = {output.name: output for part in parts for output in part.shown}
    return list(shown.values()) or [output for part in parts for output in part.outputs]


def distinguishing(parts: Sequence[Model]) -> Sequence[Expression] | None:
    """What tells one solution from another; None if that is all the variables."""
    for part in parts:
        if part.distinct_on is not None:
            return part.distinct_on
    if not any(part.shown or part.has_local_variables for part in parts):
        return None
    cells = (cell for output in outputs_of(parts) for cell in output.expressions())
    return list(dict.fromkeys(cell for cell in cells if cell.low < cell.high))
