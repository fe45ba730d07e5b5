"""What the driver asks of a checker."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple

from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Strategy
from clpgenet.search.options import Options
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline


class Verdict(StrEnum):
    """A checker's answer. The driver backtracks on UNKNOWN and UNSAT."""

    SAT = "sat"  # `assignment` satisfies the store
    CONSISTENT = "consistent"  # no objection so far; not allowed in a final check
    UNKNOWN = "unknown"  # gave up
    UNSAT = "unsat"  # proved that the store has no solution


class Request(NamedTuple):
    """One question to a checker.

    `final`: the branch is whole, so an assignment is wanted.
    `deadline`: call `deadline.check()` every few milliseconds; it raises when time is up.
    `cycles`: how many rounds a stochastic checker may take; None if it has no cycle limit.
    `effort`: if set, only a short try is wanted, of about this many elementary steps.
    `report`: call it now and then during a long check, to update the progress line and the bound.
    """

    final: bool
    deadline: Deadline
    cycles: int | None = None
    effort: int | None = None
    report: Callable[[], None] = lambda: None


class Checker:
    """Decides whether the store can be satisfied. Subclass it, and write `check` and `assignment`.

    One instance serves one search, so it may keep what it learns from check to check.
    """

    stochastic = False
    """It searches in cycles and may give up, so `--cycles` and `--max-cycles` apply."""

    takes_disjunctions = False
    """It wants each `or` as one constraint, in place of the driver's choice points."""

    cycles = 0
    """Cycles used so far. A stochastic checker adds to it."""

    def __init__(self, store: Store, options: Options) -> None:
        self.store = store
        self.options = options

    def check(self, request: Request) -> Verdict:
        """Judge the store as it is now."""
        raise NotImplementedError

    def assignment(self) -> Sequence[int]:
        """After SAT, a value for each of `store.variables`."""
        raise NotImplementedError

    def backtrack(self, depth: int) -> None:
        """The store is about to lose constraints: it goes back to `store.marks[depth]`."""

    def exclude(self) -> bool:
        """Move on from the present solution, until the next backtrack.

        Return False to have the driver post a constraint that forbids it.
        """
        return False

    def aim(self, objective: Objective | None) -> None:
        """A hint: the driver will be tightening a bound on this objective."""

    def bound(self) -> int | None:
        """If it is proved: no solution of the store has an objective better than this.

        It is asked within `request.report()` and as a check ends, and must be quick. Forget in
        `backtrack` and `aim` whatever no longer holds.
        """
        return None

    def best_so_far(self) -> Sequence[int] | None:
        """After the time limit or Ctrl-C has ended an optimisation: the best solution that it has,
        if it may have held one back."""
        return None

    def advise(self, strategy: Strategy) -> None:
        """A hint: the model asks to be searched in this way."""

    def domain(self, variable: Variable) -> IntSet:
        """The values that consistency has left to a variable."""
        return self.store.domain(variable)

    def statistics(self) -> dict[str, int]:
        """Counts for `--stats`, such as `moves` and `removed`."""
        return {}

    def progress(self) -> dict[str, int]:
        """Counts for the progress line, such as `violations`. It must be quick."""
        return {}


CheckerFactory = Callable[[Store, Options], Checker]
