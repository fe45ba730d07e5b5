"""One run of one problem, from text to result. The API and the command line both stand on this."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, Any

from clpgenet.api.problem import Problem, warn_in_python
from clpgenet.api.registry import check_scheduler, new_search
from clpgenet.api.result import Result
from clpgenet.model.model import distinguishing
from clpgenet.model.outputs import Solution
from clpgenet.search.observer import Observer
from clpgenet.search.options import Options
from clpgenet.search.search import Search
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.errors import ClpError
from clpgenet.source.places import described

if TYPE_CHECKING:
    from clpgenet.cluster.search import ClusterSearch
    from clpgenet.search.explain import Explanation


def result_of(search: Search, solutions: list[Solution], compile_seconds: float) -> Result:
    outcome = search.outcome
    times = {"compile_seconds": compile_seconds, "solve_seconds": outcome.seconds}
    stats = search.statistics() | {name: round(value, 6) for name, value in times.items()}
    if search.objective and distinguishing(search.parts) is not None:
        # An improvement need not change what is shown. The better of two alike stands for both.
        solutions = list({repr(own): own for own in reversed(solutions)}.values())[::-1]
    has_wishes = any(part.wishes for part in search.parts)
    wishes = zip(described([wish.origin for wish in outcome.broken]), outcome.broken, strict=True)
    return Result(
        outcome.status.value,
        solutions,
        search.as_written(outcome.objective),
        outcome.complete,
        stats,
        outcome.limit,
        bound=search.as_written(outcome.bound),
        broken=[goal | {"weight": wish.weight} for goal, wish in wishes] if has_wishes else None,
        _shapes=search.shapes,
    )


def with_conflict(result: Result, explanation: "Explanation | None") -> Result:
    if explanation is None:
        return result
    return replace(result, conflict=explanation.describe(), conflict_minimal=explanation.minimal)


def _cluster_search(
    options: Options, scheduler: str, warn: Callable[[str], None]
) -> "ClusterSearch":
    if options.solver != "auto":
        raise ClpError(f"a solve on a cluster runs the solver `auto`, not `{options.solver}`")
    check_scheduler(scheduler)
    from clpgenet.cluster.search import ClusterSearch

    return ClusterSearch(options, scheduler, warn)


class Run:
    """`result` is true at any moment, so a caller may stop the run wherever it likes."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        deadline: Deadline | None = None,
        warn: Callable[[str], None] = warn_in_python,
        scheduler: str | None = None,
    ) -> None:
        self.problem = problem
        self.deadline = deadline or Deadline(options.time_limit)
        self._remote = None if scheduler is None else _cluster_search(options, scheduler, warn)
        self.search = self._remote or new_search(options)
        self._warn = warn
        self.compile_seconds = 0.0
        self.assignment: Sequence[int] = ()  # of the latest solution
        self._explanation: Explanation | None = None

    def compile(self, *, annotate: bool = False) -> None:
        started = perf_counter()
        try:
            self.search.add(self.problem.compile(self.deadline, self._warn, annotate=annotate))
            if self._remote:
                self._remote.keep_recipe(partial(self.problem.compile, annotate=annotate))
        except OutOfTimeError:
            self.search.outcome.limit = "time_limit"
        finally:
            self.compile_seconds = perf_counter() - started

    def solutions(
        self, every: bool = False, most: int | None = None, observer: Observer | None = None
    ) -> Generator[Solution, None, None]:
        """One solution, unless `every`, `most` or an objective asks for more."""
        if self.search.outcome.limit:
            return
        if most is None and not every and self.search.objective is None:
            most = 1
        with closing(self.search.run(self.deadline, most, observer)) as search:
            for found in search:
                self.assignment = found.assignment
                yield found.solution

    def explain(self) -> None:
        """If the program is unsatisfiable, find goals that conflict. It must be annotated."""
        from clpgenet.api.explanations import new_explanation

        if self.search.outcome.status == "unsat":
            search, failures = self.search, self.search.statistics().get("failures", 0)
            self._explanation = new_explanation(search.parts[0], search.options, failures)
            self._explanation.shrink(self.deadline)

    def result(self, solutions: list[dict[str, Any]]) -> Result:
        result = result_of(self.search, solutions, self.compile_seconds)
        return with_conflict(result, self._explanation)
