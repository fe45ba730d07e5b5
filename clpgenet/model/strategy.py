"""How a model asks to be searched."""

from collections.abc import Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from clpgenet.model.expressions import Expression


class Selection(IntEnum):
    """Which open term is branched on next. The names are FlatZinc's."""

    INPUT_ORDER = auto()
    FIRST_FAIL = auto()  # the fewest values
    ANTI_FIRST_FAIL = auto()
    SMALLEST = auto()  # the least lower bound
    LARGEST = auto()  # the greatest upper bound
    DOM_W_DEG = auto()  # the fewest values for the most conflicts


class Choice(IntEnum):
    """What is tried first. The names are FlatZinc's, after `indomain_`."""

    MIN = auto()
    MAX = auto()
    MIDDLE = auto()
    MEDIAN = auto()
    RANDOM = auto()
    SPLIT = auto()  # the lower half
    REVERSE_SPLIT = auto()


class Stage(NamedTuple):
    terms: Sequence[Expression]
    selection: Selection
    choice: Choice


class Strategy(NamedTuple):
    """It changes the order of a search, and never its solutions.

    `stages` are taken in turn. `start` has values to try first. A `free` search may use any other
    strategy as well.
    """

    stages: Sequence[Stage] = ()
    start: Sequence[tuple[Expression, int]] = ()
    free: bool = True
