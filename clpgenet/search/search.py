"""One, all or ever better solutions, by telling the driver what the next must not be."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from numbers import Integral
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

from clpgenet.model import logic
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Expression, Formula, Linear
from clpgenet.model.model import Clipped, Model, Objective, Wish, distinguishing, outputs_of
from clpgenet.model.outputs import Shape, Solution, unscaled
from clpgenet.search.driver import Driver
from clpgenet.search.gap import gap_between
from clpgenet.search.observer import Observer
from clpgenet.search.options import DEFAULT_MAX_CYCLES, Options
from clpgenet.search.protocol import CheckerFactory, Verdict
from clpgenet.search.store import Store
from clpgenet.search.verification import Verifier
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.errors import ClpError

if TYPE_CHECKING:
    from decimal import Decimal

# After this many improvements in a row, ask for a larger one, and go on doubling while that works.
_STEPS_BEFORE_LEAPING = 4
_LEAP_EFFORT = 2_000_000


class Status(StrEnum):
    SAT = "sat"
    OPTIMAL = "optimal"
    UNSAT = "unsat"
    UNKNOWN = "unknown"


class WrongAnswerError(ClpError):
    """A checker's solution failed plain evaluation."""


class Found(NamedTuple):
    solution: Solution
    objective: int | None
    assignment: Sequence[int]
    broken: Sequence[Wish] = ()


@dataclass
class Outcome:
    """How far the latest run has come. `limit` names the option that ended it early, if one did.

    It is proved that no solution has an objective better than `bound`, which only tightens.
    """

    found: int = 0
    objective: int | None = None
    complete: bool = False
    limit: str | None = None
    seconds: float = 0.0
    bound: int | None = None
    broken: Sequence[Wish] = ()  # in the latest solution

    @property
    def status(self) -> Status:
        if not self.found:
            return Status.UNSAT if self.complete else Status.UNKNOWN
        return Status.OPTIMAL if self.complete and self.objective is not None else Status.SAT


class Search:
    """A store, its driver and its checker, to which a model is added in parts."""

    def __init__(self, options: Options, make_checker: CheckerFactory) -> None:
        self.options = options
        self.store = Store()
        self.checker = make_checker(self.store, options)
        self.driver = Driver(self.store, self.checker, options)
        self.driver.on_last_branch = self._take_checkers_bound
        self.parts: list[Model] = []
        self.outcome = Outcome()
        self._verifier = Verifier(self.parts)
        self._exploring = False
        self._bounded: Objective | None = None  # the run's objective, if a bound can be proved

    @property
    def objective(self) -> Objective | None:
        return next((part.objective for part in reversed(self.parts) if part.objective), None)

    @property
    def shapes(self) -> dict[str, Shape]:
        return {output.name: output.shape for output in outputs_of(self.parts)}

    def as_written(self, value: int | None) -> "int | Decimal | None":
        """A value of the objective, which the search knows only as a scaled integer."""
        objective = self.objective
        return unscaled(value, objective.places) if objective and value is not None else value

    def identity(self, assignment: Sequence[int]) -> tuple[int, ...]:
        """Two assignments with the same one are one solution."""
        keys = distinguishing(self.parts)
        return tuple(assignment if keys is None else map(Evaluation(assignment).value, keys))

    def add(self, part: Model) -> None:
        self.parts.append(part)
        self._verifier.forget()
        self.store.variables.extend(part.variables)
        self.store.outputs.extend(part.outputs)
        self.driver.add_part(part.goals)
        if part.strategy:
            self.checker.advise(part.strategy)

    def remove(self) -> None:
        """Take back the latest part."""
        self.driver.remove_part()
        self._verifier.forget()
        part, store = self.parts.pop(), self.store
        del store.variables[len(store.variables) - len(part.variables) :]
        del store.outputs[len(store.outputs) - len(part.outputs) :]

    def run(
        self,
        deadline: Deadline,
        most: int | None = 1,
        observer: Observer | None = None,
        *,
        optimize: bool = True,
    ) -> Generator[Found, None, None]:
        """Yield up to `most` solutions, each verified; with an objective, ever better ones.

        `outcome` is kept up to date. Call `reopen` before any further use, unless `most` was 1
        and there was no objective to optimise.
        """
        driver, objective = self.driver, self.objective if optimize else None
        # A deadline of its own lets the gap end a check, and leaves the caller's as it was.
        driver.deadline = Deadline(deadline.remaining, within=deadline) if objective else deadline
        driver.observer = observer or Observer()
        driver.last_cycle = self._last_cycle(deadline)
        driver.retry()
        self.checker.aim(objective)
        self.outcome = outcome = Outcome()
        is_clipped = any(part.clipped is Clipped.SOLUTIONS for part in self.parts)
        self._bounded = None if is_clipped else objective
        if objective and not is_clipped:
            expression = objective.expression
            outcome.bound = expression.high if objective.maximize else expression.low
        self._exploring = objective is not None or most != 1
        if self._exploring:
            driver.add_part([])  # holds the bounds and exclusions, so they can be taken back
        started = perf_counter()
        try:
            for found in self._improving(objective) if objective else self._distinct():
                outcome.found, outcome.objective = outcome.found + 1, found.objective
                outcome.broken = found.broken
                self._stop_if_close_enough()
                outcome.seconds += perf_counter() - started
                try:
                    yield found
                finally:
                    started = perf_counter()
                if outcome.found == most or outcome.complete or outcome.limit == "gap":
                    return
        except OutOfTimeError:
            self._ended_by("time_limit")
        finally:
            outcome.seconds += perf_counter() - started

    def reopen(self) -> None:
        """Take back the bounds and exclusions of the latest run."""
        if self._exploring:
            self._exploring, self.driver.bound = False, None
            self.driver.remove_part()

    def statistics(self) -> dict[str, Any]:
        return {
            "solver": self.options.solver,
            "seed": self.options.seed,
            "checks": self.driver.checks,
            "backtracks": self.driver.backtracks,
            "cycles": self.checker.cycles,
            "moves": 0,
            "removed": 0,
        } | self.checker.statistics()

    def _last_cycle(self, deadline: Deadline) -> int | None:
        if not self.checker.stochastic:
            return None
        cycles = self.options.max_cycles
        if cycles is None and self.checker.takes_disjunctions and deadline.is_limited:
            return None
        return self.checker.cycles + (cycles or DEFAULT_MAX_CYCLES)

    def _solve(self) -> Sequence[int] | None:
        verdict = self.driver.solve()
        if verdict is Verdict.SAT:
            return self.checker.assignment()
        if verdict is Verdict.UNSAT:
            harmless = [Clipped.NOTHING] + [Clipped.WORSE_SOLUTIONS] * bool(self.driver.bound)
            if all(part.clipped in harmless for part in self.parts):
                self._prove_complete()
            else:
                self._ended_by("bounds")
        else:
            last = self.driver.last_cycle
            spent = last is not None and self.checker.cycles >= last
            self._ended_by("max_cycles" if spent else "cycles")
        return None

    def _prove_complete(self) -> None:
        outcome = self.outcome
        outcome.complete, outcome.limit, outcome.bound = True, None, outcome.objective

    def _ended_by(self, limit: str) -> None:
        if not self.outcome.complete and self.outcome.limit != "gap":
            self.outcome.limit = limit

    def _take_checkers_bound(self) -> None:
        objective, outcome = self._bounded, self.outcome
        if objective is None or outcome.bound is None or (bound := self.checker.bound()) is None:
            return
        if not isinstance(bound, Integral):
            raise ClpError(f"the bound of `{self.options.solver}` is not an integer: {bound!r}")
        # The store leaves out the best solution so far, and any beyond a clipped worse end.
        left_out = outcome.objective
        if left_out is None:
            left_out = objective.expression.low if objective.maximize else objective.expression.high
        better, worse = (max, min) if objective.maximize else (min, max)
        tightest = worse(outcome.bound, better(int(bound), left_out))
        if tightest != outcome.bound:
            outcome.bound = tightest
            self._stop_if_close_enough()

    def _stop_if_close_enough(self) -> None:
        gap, wanted = gap_between(self.outcome.objective, self.outcome.bound), self.options.gap
        if gap is None:
            return
        if gap.distance == 0:
            self._prove_complete()
        elif wanted is not None and gap.is_within(wanted):
            self.outcome.limit = "gap"
        else:
            return
        self.driver.deadline.expire()

    def _distinct(self) -> Generator[Found, None, None]:
        projection = distinguishing(self.parts)
        keys: Sequence[Expression] = self.store.variables if projection is None else projection
        seen: set[tuple[int, ...]] = set()
        while (assignment := self._solve()) is not None:
            value = Evaluation(assignment).value
            values = tuple(assignment if projection is None else map(value, projection))
            is_new = values not in seen
            if is_new:
                seen.add(values)
                yield self._verified(assignment, None)
            # A checker's own way on may go through every value of the hidden variables.
            if not ((is_new or projection is None) and self.driver.exclude()):
                differs = [logic.compare("!=", *pair) for pair in zip(keys, values, strict=True)]
                self.driver.post(logic.as_formula(logic.holds(logic.disjunction(differs))))

    def _improving(self, objective: Objective) -> Generator[Found, None, None]:
        try:
            yield from self._ever_better(objective)
        except (OutOfTimeError, KeyboardInterrupt):
            assignment, reported = self.checker.best_so_far(), self.outcome.objective
            if assignment is not None and not self.outcome.complete:
                value = Evaluation(assignment).value(objective.expression)
                if reported is None or _is_better(objective, value, reported):
                    self._hold_to_the_bound(value, objective)
                    yield self._verified(assignment, objective)
            raise

    def _ever_better(self, objective: Objective) -> Generator[Found, None, None]:
        assignment, streak = self._solve(), 0
        while assignment is not None:
            found = self._verified(assignment, objective)
            assert found.objective is not None
            self._hold_to_the_bound(found.objective, objective)
            yield found
            self.driver.bound = better_than(objective, found.objective)
            streak, assignment = streak + 1, None
            if streak > _STEPS_BEFORE_LEAPING:
                leap = better_than(
                    objective, found.objective, 2 ** (streak - _STEPS_BEFORE_LEAPING)
                )
                assignment = self.driver.probe(leap, _LEAP_EFFORT)
                streak = streak if assignment is not None else 0
            if assignment is None:
                assignment = self._solve()

    def _hold_to_the_bound(self, value: int, objective: Objective) -> None:
        bound = self.outcome.bound
        if bound is not None and _is_better(objective, value, bound):
            raise self._wrong(f"has the objective {value}, which beats its bound of {bound}")

    def _verified(self, assignment: Sequence[int], objective: Objective | None) -> Found:
        variables, deadline = self.store.variables, self.driver.deadline
        if len(assignment) != len(variables):
            raise self._wrong(f"has {len(assignment)} values for {len(variables)} variables")
        assignment = list(map(int, assignment))
        for variable, value in zip(variables, assignment, strict=True):
            if value not in variable.domain:
                raise self._wrong(f"gives {variable.name} the value {value}")
        value_of = self._verifier.evaluate(assignment, deadline)
        bound = self.driver.bound
        goals_hold = all(all(map(value_of, part.goals)) for part in self.parts)
        if not goals_hold or (bound and not value_of(bound)):
            raise self._wrong("violates a goal")
        solution = {out.name: out.under(value_of) for out in outputs_of(self.parts)}
        broken = [wish for part in self.parts for wish in part.wishes if not value_of(wish.formula)]
        return Found(solution, objective and value_of(objective.expression), assignment, broken)

    def _wrong(self, fault: str) -> WrongAnswerError:
        return WrongAnswerError(f"`{self.options.solver}` is at fault: its solution {fault}")


def _is_better(objective: Objective, value: int, other: int) -> bool:
    return value > other if objective.maximize else value < other


def better_than(objective: Objective, value: int, step: int = 1) -> Formula:
    operator, target = (">=", value + step) if objective.maximize else ("<=", value - step)
    if len(objective.expression.operands) > 2:
        # Left whole, a long sum is loaded once for all its bounds.
        allowed = logic.COMPARISONS[operator].preimage(1, -target)
        return Linear(logic.UNARY, (objective.expression,), allowed)
    return logic.as_formula(logic.compare(operator, objective.expression, target))
