"""What a local search gives to whoever shares out the time."""

from collections.abc import Callable, Sequence
from typing import Protocol

from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure


class LocalSearch(Protocol):
    """It works in *rounds*, each longer than the last, and cools from the start of one to its end.
    It proves nothing. One thread at a time calls it, and what it does depends only on its seed and
    on those calls.
    """

    best_cost: int
    """Of its best solution; `INFINITY` until it has one, and 0 if there is no cost."""

    priced: int
    """Moves whose effect it has worked out."""

    moves: int
    """Moves that it has made."""

    @property
    def work(self) -> int:
        """Elementary steps so far. One takes a nanosecond or two."""

    def begin_round(self) -> None:
        """This comes before the first `advance` too."""

    def advance(self, work: int, progress: float) -> None:
        """Search for about this much more work, without the GIL. `progress` goes from 0 to 1
        through a round."""

    def solution(self) -> Sequence[int]:
        """The best one, as a value for each of the store's variables."""

    def adopt(self, assignment: Sequence[int], cost: int) -> None:
        """Just before a round: here is a solution of the store that is better than its own."""


# Takes a seed. It gives None for a model that lacks the structure that its search needs.
MakeSearch = Callable[[Structure, int, Deadline], LocalSearch | None]
