"""The best solution so far, which every search may publish and read."""

from collections.abc import Sequence
from threading import Lock
from typing import NamedTuple

from clpgenet.model.intset import INFINITY


class Published(NamedTuple):
    cost: int  # to be least; 0 where there is no objective
    assignment: Sequence[int]
    finder: object


class Incumbent:
    """It is not verified here. `best` is replaced whole, so it may be read without the lock."""

    def __init__(self) -> None:
        self.best = Published(INFINITY, (), None)
        self.reported = self.best
        self._lock = Lock()

    @property
    def exists(self) -> bool:
        return self.best.cost < INFINITY

    @property
    def has_news(self) -> bool:
        return self.best is not self.reported

    def offer(self, solution: Published) -> None:
        with self._lock:
            if solution.cost < self.best.cost:
                self.best = solution
