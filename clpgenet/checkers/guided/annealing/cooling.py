"""The temperature through a round, and what a violation costs beside it."""

from collections.abc import Sequence

# A round cools from this part of the mean change that a move makes in the cost, to this part of
# one of the smallest. A cost may have terms of very different sizes, and each needs its time.
_HOT = 0.25
_COLD = 0.12
_USUAL_PART = 0.75  # of the changes; the largest are left out of the mean
_SMALL_RANK = 1 / 20
_FIRST_HARDNESS = 8  # in first temperatures
# Broken constraints for each variable that are tolerated at first; none are from this far on.
_TOLERATED = 0.01
_STRICT_FROM = 0.7
_PRESSED_FROM = 0.85
_HARDEST = 0.6  # times the largest change in the cost. More would only freeze the search
_DOUBLINGS_IN_A_ROUND = 20  # of the hardness, at most


class Cooling:
    """`hardness` is the cost of a usual violation, at the least weight. It rises while too much is
    broken and falls otherwise, which keeps the search near the edge of what is feasible. Where
    that is not enough, or the round is nearly over, the search `is_pressed` to find a solution.
    """

    def __init__(self, changes: Sequence[int], variables: int, progress: float) -> None:
        self.begin_round(changes)
        self.hardness = _FIRST_HARDNESS * self._hot
        self._variables, self._progress = variables, progress

    def begin_round(self, changes: Sequence[int]) -> None:
        """`changes` are what some moves would do to the cost."""
        sizes = sorted(map(abs, filter(None, changes))) or [1]
        usual = sizes[: 1 + int(_USUAL_PART * len(sizes))]
        self._hot = _HOT * sum(usual) / len(usual)
        self._cold = min(_COLD * sizes[int(_SMALL_RANK * len(sizes))], self._hot)
        self._hardest = _HARDEST * sizes[-1] + _FIRST_HARDNESS * self._hot
        self._progress, self.is_pressed = 0.0, False

    def temperature(self, progress: float) -> float:
        return self._hot * (self._cold / self._hot) ** progress

    def tolerated(self, progress: float) -> int:
        return int(_TOLERATED * self._variables * max(1 - progress / _STRICT_FROM, 0))

    def adapt(self, progress: float, excess: float) -> None:
        """`excess` is the part of the latest stretch in which more was broken than is tolerated."""
        doublings = min(_DOUBLINGS_IN_A_ROUND * (progress - self._progress), 1) * (2 * excess - 1)
        wanted = max(self.hardness * 2**doublings, self.temperature(progress))
        self.hardness = min(wanted, self._hardest)
        self.is_pressed = excess == 1 and (wanted > self._hardest or progress > _PRESSED_FROM)
        self._progress = progress
