"""Polls a deadline from a compiled loop whose steps may be tiny, or may be long."""

from collections.abc import Callable
from typing import Any

import cython  # noqa: F401 (it is compiled)
from cython.cimports.cpython.time import monotonic

from clpgenet.source.deadline import Deadline

SECONDS_BETWEEN_CHECKS = 0.001


class Poller:
    """A check is a call into Python, which is also when Ctrl-C and other threads get their turn."""

    def __init__(self, deadline: Deadline, /) -> None:
        self._deadline, self._interval, self._due = deadline, SECONDS_BETWEEN_CHECKS, monotonic()

    def poll(self) -> int:
        """Check the deadline, unless that was done a moment ago."""
        now = monotonic()
        if now >= self._due:
            self._deadline.check()
            self._due = now + self._interval
        return 0

    def before(self, function: Any, /) -> Callable[[Any], Any]:
        """The function, polling at each call. It suits a library that calls back very often."""

        def call(argument: Any, /) -> Any:
            self.poll()
            return function(argument)

        return call
