"""What a solution is made of, and how each part is read off an assignment."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from clpgenet.model.expressions import Expression
from clpgenet.model.intset import IntSet

if TYPE_CHECKING:
    from decimal import Decimal

Solution = dict[str, Any]
ValueOf = Callable[[Expression], int]


def unscaled(number: int, places: int) -> "int | Decimal":
    """`number / 10^places`, exactly, with no trailing zero after the point."""
    if not places:
        return number
    from decimal import Decimal

    while places and number % 10 == 0:
        number, places = number // 10, places - 1
    return Decimal(f"{number}e-{places}")


class Reading(NamedTuple):
    """A cell that is more than an integer. Where its `guard` is 0, it is undefined."""

    expression: Expression
    labels: Sequence[str] | None = None
    places: int = 0
    is_truth: bool = False
    guard: Expression | None = None

    def under(self, value_of: ValueOf) -> Any:
        if self.guard is not None and not value_of(self.guard):
            return None
        number = value_of(self.expression)
        if self.labels:
            return self.labels[number - 1]
        return bool(number) if self.is_truth else unscaled(number, self.places)


class Axis(NamedTuple):
    """One dimension of an array: the name of its enum, if it has one, and its indices."""

    enum: str | None
    labels: Sequence[str] | range


class Shape(NamedTuple):
    """How to show a value. `members` name 1, 2, ... where a solution gives just the numbers.

    `axes` are the leading dimensions in which all its rows are alike, so a single value has none.
    """

    axes: Sequence[Axis] = ()
    members: Sequence[str] | None = None


class Output(NamedTuple):
    """A name in a solution: an expression, a `Reading`, or nested lists of them.

    `labels` name the expressions' values 1, 2, ... `indices` are the ranges of an array whose cells
    are given as one flat list.
    """

    name: str
    value: Any
    labels: Sequence[str] | None = None
    indices: Sequence[IntSet] | None = None
    shape: Shape = Shape()

    def expressions(self) -> list[Expression]:
        parts = [self.value]
        for part in parts:
            if isinstance(part, list):
                parts.extend(part)
            elif isinstance(part, Reading):
                parts += [part.expression] if part.guard is None else [part.expression, part.guard]
        return [part for part in parts if isinstance(part, Expression)]

    def under(self, value_of: ValueOf) -> Any:
        def read(part: Any) -> Any:
            if isinstance(part, list):
                return [read(item) for item in part]
            if type(part) is Reading:
                return part.under(value_of)
            number = value_of(part)
            return self.labels[number - 1] if self.labels else number

        return read(self.value)


def by_name(solution: Solution, shapes: Mapping[str, Shape]) -> Solution:
    """The solution with every member given by its name."""

    def named(value: Any, members: Sequence[str]) -> Any:
        if isinstance(value, list):
            return [named(item, members) for item in value]
        return members[value - 1]

    return solution | {
        name: named(solution[name], shape.members)
        for name, shape in shapes.items()
        if shape.members and name in solution
    }
