"""Divides a run into rounds, each as long as all those before it."""

from time import monotonic

from clpgenet.source.deadline import Deadline

WORK_A_SECOND = 500_000_000  # about. It turns counted work into time where a run must repeat
_FIRST_ROUND, _FIRST_ROUND_FOR_SIZE = 0.004, 5e-6  # seconds; and for each variable and constraint
# With a time limit, a local search's last round takes all that is left. It begins once that is no
# more than this many rounds, and ends a little early, since the best comes at its very end.
_ROUNDS_IN_THE_LAST = 8
_PART_USED = 0.985


class Rounds:
    """`elapsed` is the searches' own time, for each thread, without most of their loading."""

    def __init__(self, time_limit: Deadline | None, size: int) -> None:
        """With no limit to fit, nothing here reads a clock."""
        self.elapsed, self.number = 0.0, 0
        self.cooling = 0  # the number of the local searches' round, which stops at their last
        self._limit, self._end = time_limit, _FIRST_ROUND + _FIRST_ROUND_FOR_SIZE * size
        self._last_end: float | None = None

    @property
    def is_last(self) -> bool:
        return self._last_end is not None

    @property
    def now(self) -> float:
        """On the clock by which the local searches' round is measured."""
        return self.elapsed if self._last_end is None else monotonic()

    @property
    def end(self) -> float:
        return self._end if self._last_end is None else self._last_end

    def count(self, seconds: float) -> bool:
        """Returns whether a round has ended."""
        self.elapsed += seconds
        if self.elapsed < self._end:
            return False
        self.number, self._end = self.number + 1, 2 * self.elapsed
        if not self.is_last:
            self.cooling += 1
            if self._limit and self._limit.remaining < _ROUNDS_IN_THE_LAST * self.elapsed:
                self._last_end = monotonic() + _PART_USED * self._limit.remaining
        return True
