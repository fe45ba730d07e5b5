"""Scores solvers against each other, and finds their contradictions."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.challenge.results import Result

# Below this, a time is mostly start-up.
_SHORTEST_SECONDS = 0.2


class Heat(NamedTuple):
    """Each solver's result on one instance. `goal` is sat, min or max."""

    folder: str
    goal: str
    results: dict[str, Result]


class Tally(NamedTuple):
    better: int
    equal: int
    worse: int

    @property
    def share(self) -> float:
        """The wins and half the draws; 0.5 is level."""
        return (self.better + self.equal / 2) / sum(self)


def quality(goal: str, result: Result) -> tuple[bool, int, bool]:
    """Greater is better: an answer, then its objective, then a proof."""
    gain = (result.objective or 0) * (1 if goal == "max" else -1)
    return result.is_answer, gain, result.is_proof


def is_finished(goal: str, result: Result) -> bool:
    return result.is_proof or (goal == "sat" and result.status == "sat")


def _refutes(goal: str, result: Result, proof: Result) -> bool:
    if proof.status == "unsat":
        return result.status in ("sat", "optimal")
    beats_it = quality(goal, result)[:2] > quality(goal, proof)[:2]
    return proof.status == "optimal" and (result.status == "unsat" or beats_it)


def contradictions(heats: Sequence[Heat]) -> list[str]:
    return [
        folder
        for folder, goal, results in heats
        if any(_refutes(goal, a, b) for a in results.values() for b in results.values())
    ]


def tally(heats: Sequence[Heat], ours: str, theirs: str) -> Tally:
    pairs = [(quality(goal, of[ours]), quality(goal, of[theirs])) for _, goal, of in heats]
    better, worse = sum(a > b for a, b in pairs), sum(a < b for a, b in pairs)
    return Tally(better, len(pairs) - better - worse, worse)


def summary(heats: Sequence[Heat], limit: float) -> Iterator[str]:
    """Each solver's totals, and then the first one against each of the others."""
    ours, *others = heats[0].results
    for solver in (ours, *others):
        answered = sum(heat.results[solver].is_answer for heat in heats)
        finished = [of[solver].seconds for _, goal, of in heats if is_finished(goal, of[solver])]
        times = finished + [limit] * (len(heats) - len(finished))
        mean = geometric_mean(max(seconds, _SHORTEST_SECONDS) for seconds in times)
        yield (
            f"{solver}: {answered} of {len(heats)} answered, {len(finished)} finished, "
            f"geometric mean {mean:.2f} s"
        )
    for solver in others:
        score = tally(heats, ours, solver)
        yield (
            f"{ours} against {solver}: better {score.better}, equal {score.equal}, "
            f"worse {score.worse}; share {score.share:.2f}"
        )
