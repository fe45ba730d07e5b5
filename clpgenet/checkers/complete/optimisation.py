"""What a run assumes in pursuit of an objective: a better cost, and perhaps a neighbourhood."""

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import Activity
from cython.cimports.clpgenet.checkers.complete.branching.large_neighbourhood import (
    Assumptions,
    Neighbourhoods,
)
from cython.cimports.clpgenet.checkers.complete.literals import (
    append_literal,
    as_view,
    at_most,
    bound_plus,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.checkers.complete.state import low_of
from cython.cimports.clpgenet.kernel.types import DONE, FAILED, Flag, Int, Real, Word, gap_between

# Neighbourhoods' work for each unit of the complete runs': while they are paying, and after that.
_EAGER_SHARE = cython.declare(Real, 3)
_STALE_SHARE = cython.declare(Real, 0.25)
_LEAST_PATIENCE = cython.declare(Int, 40_000_000)
_LONGEST_STEP = cython.declare(Int, 1 << 61)


class Optimisation:
    """The cost is to be least. A run in a neighbourhood is `confined`, and proves nothing.

    While `is_polishing`, every run assumes a better cost, without waiting for the store to ask for
    one. Neither leaves behind a clause that does not hold.
    """

    def __init__(self, agenda: Agenda, activity: Activity, seed: Word) -> None:
        self.state, self.neighbourhoods = activity.state, Neighbourhoods(agenda, activity, seed)
        self.eagerness = 1
        self.aim(False)

    def aim(self, is_aiming: Flag) -> None:
        self.is_aiming, self.has_best, self.is_polishing = is_aiming, False, False
        self.credit, self.step, self.aimed_at = 0, 1, self.state.work

    def set_cost(self, view: tuple[int, int]) -> None:
        self.cost = as_view(view)

    def note_best(self, cost: Int) -> None:
        self.has_best, self.best, self.improved_at = True, cost, self.state.work

    def begin_run(self, assumed: Assumptions) -> cython.int:
        self.run_began = self.state.work
        self.is_confined = (
            self.has_best and self.credit > 0 and self.neighbourhoods.subsets.count > 0
        )
        if self.is_confined or self.is_polishing:
            append_literal(assumed[0], at_most(self.cost, bound_plus(self.best, -self.step)))
        if self.is_confined:
            self.neighbourhoods.choose(assumed)

    def end_run(self, outcome: Int) -> Flag:
        """Returns whether a failure was just the run's own, for having assumed too much."""
        # Beginning is charged too, or runs that fail at once would never use up their credit.
        spent, step = self.state.work - self.run_began + 100, self.step
        if self.is_confined:
            self.neighbourhoods.judge(outcome)
            self.credit -= spent
        elif self.is_aiming:
            patience = max(self.improved_at - self.aimed_at, _LEAST_PATIENCE)
            is_stale: Flag = self.state.work - self.improved_at > patience
            if self.has_best or outcome == DONE:
                self.credit += spent * self.eagerness * (_STALE_SHARE if is_stale else _EAGER_SHARE)
        self.step = 1
        if outcome == DONE and self.is_aiming:
            cost = low_of(self.state, self.cost)
            # A cost that gains no more than it must is asked for twice as much.
            if self.is_polishing and gap_between(cost, self.best) < 2 * step:
                self.step = min(2 * step, _LONGEST_STEP)
            self.has_best, self.best, self.improved_at = True, cost, self.state.work
        return outcome == FAILED and (self.is_confined or step > 1)
