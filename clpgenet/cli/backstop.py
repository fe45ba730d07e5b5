"""Holds a command to its time limit, even in a step that does not poll the deadline."""

import gc
import signal
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from clpgenet.api.run import Run

# Seconds past the limit. Compiling has nothing to save, so it is stopped before any poll of its own
# would. A search may first verify its last solution.
WHILE_COMPILING, WHILE_SEARCHING = -0.005, 0.35
_SECONDS_BETWEEN_RINGS = 0.02  # a clean-up may wait, as for a thread, and is then stopped too
_LONGEST_TIMER = 1e8

# Freeing a large model takes seconds, and the process ends without doing so.
_never_freed: list[object] = []


class Overrun(KeyboardInterrupt):
    """It may come anywhere, and whatever is ready for Ctrl-C is ready for this."""


class Backstop:
    """Ends the block by a timer, `delay` seconds after the run's deadline. None is never.

    It waits from the moment that a solution is counted until the block calls `delivered`.
    """

    def __init__(self, run: "Run", delay: float | None) -> None:
        self._run, self._delay, self._delivered = run, delay, 0
        _never_freed.append(run)

    def delivered(self) -> None:
        self._delivered = self._run.search.outcome.found

    def __enter__(self) -> "Backstop":
        remaining = self._run.deadline.remaining
        self._is_set = self._has_rung = False
        if self._delay is not None and remaining < _LONGEST_TIMER and hasattr(signal, "setitimer"):
            self._is_set = True
            signal.signal(signal.SIGALRM, self._ring)
            first = max(remaining + self._delay, _SECONDS_BETWEEN_RINGS)
            signal.setitimer(signal.ITIMER_REAL, first, _SECONDS_BETWEEN_RINGS)
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if self._is_set:
            self._is_set = False
            signal.setitimer(signal.ITIMER_REAL, 0)
        if kind is not Overrun:
            return False
        _never_freed.append(error)  # its traceback holds what the interrupted calls were building
        outcome = self._run.search.outcome
        if not outcome.complete:
            outcome.limit = outcome.limit or "time_limit"
        return True

    def _ring(self, number: int, frame: FrameType | None) -> None:
        is_at_an_end = frame is not None and frame.f_globals is globals()
        if not self._is_set or is_at_an_end or self._run.search.outcome.found != self._delivered:
            return
        if not self._has_rung and not gc.isenabled():
            self._has_rung = True
            _never_freed.append(gc.get_objects())  # no traceback holds a compiled call's lists
        raise Overrun
