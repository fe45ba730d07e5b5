"""Where in a set of routes a variable's value is to be read."""

from enum import IntEnum
from typing import NamedTuple


class Reading(IntEnum):
    NEXT = 0  # the node after
    PREVIOUS = 1
    LABEL = 2  # of the node's route. A depot's is the one that it starts
    ENDED_LABEL = 3  # of the route that a depot ends
    ARRIVAL = 4  # a quantity
    DEPARTURE = 5


class Slot(NamedTuple):
    """The variable is `sign * reading + shift`. A label or a quantity is named by `source`, and its
    variable is `idle` if the node is left out."""

    variable: int
    node: int
    reading: Reading
    shift: int
    source: int = 0
    sign: int = 1
    idle: int = 0
