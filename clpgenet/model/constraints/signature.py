"""How a constraint is called. The language reads arguments by it, and the tests invent them."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from clpgenet.model.expressions import Integer


class Kind(Enum):
    """What an argument may be, and what `build` is given for it. Nested lists are flattened."""

    INTEGER = auto()  # Integer: a constant or an expression
    INTEGERS = auto()  # list[Integer]
    CONSTANT = auto()  # int
    CONSTANTS = auto()  # list[int]
    SET = auto()  # IntSet, from a constant range or list
    ROWS = auto()  # list[tuple[int, ...]]
    FIRST_INDEX = auto()  # int: not written, but taken from the earlier list of the same name


class Argument(NamedTuple):
    """`length` is that of a list, or of each row: a number, or the name of an earlier list."""

    name: str
    kind: Kind
    length: int | str | None = None


class Signature(NamedTuple):
    """`build` takes a value for each argument, and gives a truth value, or else an integer.

    It raises `ClpError` for a fault that kinds and lengths do not cover; the caller adds the place.
    """

    build: Callable[..., Integer]
    arguments: Sequence[Argument]
    gives_integer: bool = False

    @property
    def written(self) -> list[str]:
        """The names of the arguments that stand in a call."""
        return [name for name, kind, _ in self.arguments if kind is not Kind.FIRST_INDEX]
