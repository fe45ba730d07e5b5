"""What a run assumes in pursuit of an objective: a better cost, and perhaps a neighbourhood."""

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import Activity
from cython.cimports.clpgenet.checkers.complete.branching.large_neighbourhood import (
    Assumptions,
    Neighbourhoods,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    always,
    append_literal,
    as_view,
    at_most,
    bound_plus,
)
from cython.cimports.clpgenet.checkers.complete.core.state import low_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.kernel.types import (
    DONE,
    FAILED,
    INFINITY,
    PAUSED,
    Flag,
    Int,
    Real,
    Word,
    gap_between,
)

# Neighbourhoods' work for each unit of the complete runs': while they are paying, and after that.
_EAGER_SHARE = cython.declare(Real, 3)
_STALE_SHARE = cython.declare(Real, 0.25)
_LEAST_PATIENCE = cython.declare(Int, 40_000_000)
_LONGEST_STEP = cython.declare(Word, 1 << 61)
# A cost creeps after this many gains in a row, each so small that half the gap is many of them.
_CREEPING = cython.declare(Int, 3)
_MOST_STEPS = cython.declare(Int, 8)


class Optimisation:
    """The cost is to be least. A run in a neighbourhood is `confined`, and proves nothing. `floor`
    is the least that the cost can be.

    While `is_polishing`, every run assumes a better cost, without waiting for the store to ask for
    one. Neither leaves behind a clause that does not hold.
    """

    def __init__(self, agenda: Agenda, activity: Activity, seed: Word) -> None:
        self.state, self.neighbourhoods = activity.state, Neighbourhoods(agenda, activity, seed)
        self.eagerness = 1
        self.aim(False)

    def aim(self, is_aiming: Flag) -> None:
        self.is_aiming, self.has_best, self.is_polishing = is_aiming, False, False
        self.credit, self.aimed_at, self.floor = 0, self.state.work, -INFINITY
        self.step, self.leap, self.small_gains = 1, 1, 0

    def set_cost(self, view: tuple[int, int]) -> None:
        self.cost = as_view(view)

    def note_best(self, cost: Int) -> None:
        self.has_best, self.best, self.improved_at = True, cost, self.state.work

    def begin_run(self, assumed: Assumptions) -> cython.int:
        """`target` is what a complete run assumes, if that is all: its failure refutes it."""
        self.run_began, self.target = self.state.work, always()
        self.floor = low_of(self.state, self.cost) if self.is_aiming else -INFINITY
        is_free: Flag = self.has_best and assumed.size == 0
        self.is_confined = is_free and self.credit > 0 and self.neighbourhoods.subsets.count > 0
        self.leap = min(self.leap, self.half_gap())
        if self.is_confined:
            append_literal(assumed[0], at_most(self.cost, bound_plus(self.best, -self.step)))
            self.neighbourhoods.choose(assumed)
        elif is_free and (self.is_polishing or self.leap > 1):
            self.target = at_most(self.cost, bound_plus(self.best, -self.leap))
            append_literal(assumed[0], self.target)

    def end_run(self, outcome: Int, was_easy: Flag) -> Flag:
        """Returns whether a failure was just the run's own, for having assumed too much."""
        # Beginning is charged too, or runs that fail at once would never use up their credit.
        spent = self.state.work - self.run_began + 100
        has_leapt: Flag = self.target.side != 0 and self.leap > 1
        if self.is_confined:
            self.neighbourhoods.judge(outcome, was_easy)
            self.credit -= spent
            self.step = self.step if outcome == DONE else 1
        elif self.is_aiming:
            if self.has_best or outcome == DONE:
                self.credit += spent * self.share()
            if outcome == PAUSED:
                self.leap, self.small_gains = max(self.leap // 4, 1), 0
        if outcome == DONE and self.is_aiming:
            self.note_gain(low_of(self.state, self.cost))
        return outcome == FAILED and (self.is_confined or has_leapt)

    def share(self) -> Real:
        """Once improvements have stopped, even an eager search turns more and more to the proof."""
        patience: Real = max(self.improved_at - self.aimed_at, _LEAST_PATIENCE)
        waited: Real = self.state.work - self.improved_at
        if waited <= patience:
            return _EAGER_SHARE * self.eagerness
        return _STALE_SHARE * max(self.eagerness * patience / waited, min(self.eagerness, 2.0))

    def note_gain(self, cost: Int) -> cython.void:
        """A cost that creeps is asked for more: twice its step in a neighbourhood, and half the
        gap in a complete run."""
        gain: Int = (
            min(gap_between(cost, self.best), _LONGEST_STEP) if self.has_best else _LONGEST_STEP
        )
        self.has_best, self.best, self.improved_at = True, cost, self.state.work
        if self.is_confined:
            self.step = min(2 * self.step, self.half_gap()) if gain < 2 * self.step else 1
        self.small_gains = self.small_gains + 1 if gain < self.half_gap() // _MOST_STEPS else 0
        if self.small_gains >= _CREEPING and self.eagerness > 0:
            self.leap = self.half_gap()

    def half_gap(self) -> Int:
        if not self.has_best or self.best <= self.floor:
            return 1
        return min(gap_between(self.floor, self.best) // 2 + 1, _LONGEST_STEP)
