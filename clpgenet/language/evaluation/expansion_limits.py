"""Counts the work of expanding a program, and refuses early what is heading far past a limit."""

from clpgenet.source import limits
from clpgenet.source.errors import ClpError

_STEADY = 0.9
_MARGIN = 2  # a triangular loop costs half of what its first rounds suggest


class Progress:
    """Of one loop that is under way."""

    __slots__ = ("done", "rates", "rounds", "starts")

    def __init__(self, rounds: int, starts: tuple[int, int]) -> None:
        self.rounds, self.starts, self.done = rounds, starts, 0
        self.rates: dict[Meter, float] = {}


class Meter:
    def __init__(self, place: int, limit: int, complaint: str, loops: list[Progress]) -> None:
        self.used = 0
        self._place, self._limit, self._complaint, self._loops = place, limit, complaint, loops
        self._next_review = limit // 64

    def spend(self, amount: int = 1) -> None:
        self.used += amount
        if self.used > self._next_review:
            self.expect(0)
            self._next_review = min(2 * self.used, self._limit)
            self._review()

    def expect(self, amount: float) -> None:
        if self.used + amount > self._limit:
            raise ClpError(self._complaint.format(f"{self._limit:,}"))

    def _review(self) -> None:
        """A loop that has kept its pace while the count doubled is taken to keep it to the end."""
        for loop in self._loops:
            if loop.done > 0:
                rate = (self.used - loop.starts[self._place]) / (loop.done + 1)
                if rate >= _STEADY * loop.rates.get(self, float("inf")):
                    self.expect(rate * (loop.rounds - loop.done) / _MARGIN)
                loop.rates[self] = rate


class ExpansionLimits:
    def __init__(self) -> None:
        self.loops: list[Progress] = []
        self.steps = Meter(
            0,
            limits.GENERATOR_STEPS,
            "the program takes more than {} steps to expand; use shorter ranges",
            self.loops,
        )
        self.constraints = Meter(
            1,
            limits.CONSTRAINTS,
            "the program has more than {} constraints; a built-in such as `alldifferent` can "
            "stand for many",
            self.loops,
        )

    def begin_loop(self, rounds: int) -> Progress:
        """The caller keeps `done` up to date if every round does alike, and pops it off `loops`."""
        self.steps.spend(rounds)
        self.loops.append(Progress(rounds, (self.steps.used, self.constraints.used)))
        return self.loops[-1]
