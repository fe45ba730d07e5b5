"""What a kind of bound gives to whoever shares out the time."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from clpgenet.model.intset import INFINITY
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure


class Step(NamedTuple):
    """Some milliseconds of counted work, after which no solution costs less than `bound`.

    `recount` works the bound out again from its certificate, in plain Python, and must come to at
    least as much. It is slow, and is only for the checking build and the tests.
    """

    work: int
    bound: int = -INFINITY
    recount: Callable[[], int] = lambda: -INFINITY


# The call reads a structure that has a cost. It polls the deadline, and may be made again if that
# passes. The steps never look at a clock, and end when there is nothing more to gain.
Kind = Callable[[Structure, Deadline], Iterator[Step]]


def divided_up(total: int, divisor: int) -> int:
    return -(-total // divisor)
