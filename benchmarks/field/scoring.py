"""Checks an answer apart from its solver, and scores it against the best known."""

from collections.abc import Iterator, Sequence
from statistics import mean
from typing import NamedTuple

from benchmarks.field.families import COSTS, BrokenRuleError
from benchmarks.field.instances import Instance, Parameters
from benchmarks.field.solvers import Answer

HEADINGS = ["instance", "best", "solver", "cost", "gap (%)", "bound (% of best)"]
HEADINGS += ["first (s)", "all (s)", "peak (MB)", "remark"]


class Score(NamedTuple):
    """A recorded one has no `answer`. `fault` says what is wrong with the answer."""

    instance: Instance
    solver: str
    cost: int | None
    answer: Answer | None = None
    fault: str = ""

    @property
    def gap(self) -> float:
        """The part of the cost that the best known solution saves; 100 with no solution."""
        if self.cost is None:
            return 100
        return 100 * (self.cost - self.instance.best) / max(self.cost, 1)

    def cells(self) -> list[object]:
        best, answer = self.instance.best, self.answer
        cells = [self.instance, best, self.solver, _shown(self.cost, 0), _shown(self.gap, 1)]
        if answer is None:
            return [*cells, "", "", "", "", "recorded"]
        share = 100 * answer.bound / best if answer.bound is not None and best else None
        cells += [_shown(own, 1) for own in (share, answer.first_seconds, answer.seconds)]
        remark = f"WRONG: {self.fault}" if self.fault else f"{answer.status} {answer.message}"
        return [*cells, _shown(answer.megabytes, 0), remark.strip()]


def _shown(number: float | None, places: int) -> str:
    return "-" if number is None else f"{number:.{places}f}"


def judged(instance: Instance, parameters: Parameters, solver: str, answer: Answer) -> Score:
    try:
        cost = COSTS[instance.family](parameters, answer.solution) if answer.solution else None
    except BrokenRuleError as error:
        return Score(instance, solver, None, answer, f"it breaks the rule: {error}")
    fault = ""
    if answer.status == "unsat":
        fault = "a solution is known"
    elif answer.bound is not None and answer.bound > min(instance.best, cost or instance.best):
        fault = f"the bound {answer.bound} is above a known solution"
    # The objective may be above the cost, as a flow shop's model lets a job wait.
    elif cost is not None and answer.objective is not None and answer.objective < cost:
        fault = f"the objective {answer.objective} is below the cost"
    return Score(instance, solver, cost, answer, fault)


def summary(scores: Sequence[Score]) -> Iterator[str]:
    """Each solver's mean gap, in which every family has the same weight."""
    gaps: dict[str, dict[str, list[float]]] = {}
    for score in scores:
        gaps.setdefault(score.solver, {}).setdefault(score.instance.family, []).append(score.gap)
    for solver, families in gaps.items():
        means = {family: mean(own) for family, own in families.items()}
        each = ", ".join(f"{family} {gap:.1f}" for family, gap in means.items())
        yield f"{solver}: mean gap {mean(means.values()):.1f}%; {each}"
