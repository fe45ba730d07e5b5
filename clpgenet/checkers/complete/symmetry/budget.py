"""Counted steps, so that detection is cheap on any model and the same on any machine."""

from clpgenet.source.deadline import Deadline

_STEPS_BETWEEN_POLLS = 4_000


class OutOfStepsError(Exception):
    pass


class Budget:
    """A step is about the work of following one edge of a graph."""

    def __init__(self, steps: int, deadline: Deadline) -> None:
        self._left = self._next_poll = steps
        self._deadline = deadline

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < self._next_poll:
            self._deadline.check()
            if self._left < 0:
                raise OutOfStepsError
            self._next_poll = max(self._left - _STEPS_BETWEEN_POLLS, 0)
