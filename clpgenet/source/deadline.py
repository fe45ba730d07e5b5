"""The time limit, which every long phase polls."""

from math import inf
from time import monotonic


class OutOfTimeError(Exception):
    """The deadline has passed. Whoever raises this leaves its own state fit to go on."""


class Deadline:
    """It passes after `seconds`, or with the deadline that it is `within`."""

    def __init__(self, seconds: float | None = None, within: "Deadline | None" = None) -> None:
        self._end = inf if seconds is None else monotonic() + seconds
        self._within = within

    @property
    def is_limited(self) -> bool:
        return self._end != inf

    @property
    def remaining(self) -> float:
        """Seconds left; infinite when there is no limit."""
        return max(self._end - monotonic(), 0.0)

    def expire(self) -> None:
        """End the time now. Safe to call from another thread or a signal handler."""
        self._end = -inf

    def check(self) -> None:
        if monotonic() >= self._end:
            raise OutOfTimeError
        if self._within is not None:
            self._within.check()
