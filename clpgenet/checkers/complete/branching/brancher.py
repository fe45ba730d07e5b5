"""Takes turns among the ways of branching, since none suits every model."""

import cython
from cython.cimports.clpgenet.checkers.complete.bounds.relaxation.exact import ExactRows
from cython.cimports.clpgenet.checkers.complete.branching.activity import Activity
from cython.cimports.clpgenet.checkers.complete.branching.belief_propagation import Beliefs
from cython.cimports.clpgenet.checkers.complete.branching.brancher import (
    AS_ADVISED,
    BY_ACTIVITY,
    BY_BELIEF,
    BY_RELAXATION,
    BY_WEIGHT,
    MODES,
    TOP_DOWN,
)
from cython.cimports.clpgenet.checkers.complete.branching.disjunctions import Disjunctions
from cython.cimports.clpgenet.checkers.complete.branching.rounding import round_optimum
from cython.cimports.clpgenet.checkers.complete.branching.stages import Stages, backtrack_stages
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, always
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real, Small

_SHORT_RUN = cython.declare(Int, 15)  # conflicts: a good guess needs no long search
_OVERDRAFT = cython.declare(Real, 2)


@cython.cfunc
@cython.nogil
def _luby(index: Int) -> Int:
    """1, 1, 2, 1, 1, 2, 4, 1, ..., from an index of 1."""
    power: Int = 1
    while index != 2 * power - 1:
        if index > 2 * power - 1:
            power *= 2
        else:
            index, power = index - power + 1, 1
    return power


class Brancher:
    """Each run, from one restart to the next, has one mode. Activity finishes its work."""

    def __init__(self, agenda: Agenda, seed: int) -> None:
        seeds = [(seed * 4 + stream) % 2**64 for stream in range(3)]
        self.state, self.activity = agenda.state, Activity(agenda.state)
        self.advised = Stages(agenda, self.activity, seeds[0])
        self.weighted = Stages(agenda, self.activity, seeds[1])
        self.beliefs = Beliefs(self.state, seeds[2])
        self.disjunctions = Disjunctions(self.activity)
        self.has_solution, self.run_unit = False, 100

    def share_work(
        self, *, activity: float, advice: float, weight: float, belief: float, top_down: float = 0
    ) -> None:
        """In these proportions. The first run is as advised, whatever they are."""
        self.shares[BY_ACTIVITY], self.shares[AS_ADVISED] = activity, advice
        self.shares[BY_WEIGHT], self.shares[BY_BELIEF] = weight, belief
        self.shares[TOP_DOWN] = top_down

    def guide_by(self, relaxation: ExactRows, share: Real) -> None:
        """A new share counts from now on, and makes up for nothing."""
        self.relaxation, self.shares[BY_RELAXATION] = relaxation, share
        self.spent[BY_RELAXATION] = max(self.rounds() - 1, 0) * share

    def rounds(self) -> Real:
        """The least work that any mode but the relaxation has had, for each unit of its share."""
        least: Real = 0
        for mode in range(BY_RELAXATION):
            if self.shares[mode] > 0:
                own = self.spent[mode] / self.shares[mode]
                least = own if least == 0 else min(least, own)
        return least

    def keep_guide_within(self, scope: Small) -> cython.void:
        if self.relaxation is not None and self.relaxation.scope > scope:
            self.relaxation, self.shares[BY_RELAXATION] = None, 0
            self.mode = BY_ACTIVITY

    def begin_run(self) -> Int:
        """Returns how many conflicts the run may have."""
        chosen: Small = -1
        for mode in range(MODES - 1, -1, -1):
            # Beliefs know nothing of an objective.
            if self.shares[mode] == 0 or (mode == BY_BELIEF and self.has_solution):
                continue
            if mode == BY_RELAXATION and self.activity.postpones_free:
                continue
            if (
                chosen < 0
                or self.spent[mode] / self.shares[mode] < self.spent[chosen] / self.shares[chosen]
            ):
                chosen = mode
        self.mode = AS_ADVISED if self.runs[AS_ADVISED] == 0 else chosen
        self.runs[self.mode] += 1
        self.run_began, runs = self.state.work, self.runs[self.mode]
        # Values come from the best solution in every other run, unless solutions are being listed.
        self.follows_best = runs % 2 == 1 and not self.activity.postpones_free
        self.advised.follows_best = not self.has_solution and runs == 1  # a warm start
        self.weighted.follows_best, self.weighted.shuffles = self.follows_best, runs > 1
        # The relaxation's conflicts are so slow that one run could far outlast its share.
        self.guided_until = (
            self.state.work + _OVERDRAFT * self.rounds() * self.shares[BY_RELAXATION]
        )
        if self.mode == BY_BELIEF:
            self.beliefs.reset()
        if self.mode == BY_BELIEF or self.shares[self.mode] == 0:
            return _SHORT_RUN
        return self.run_unit * _luby(self.runs[self.mode])

    def begin_neighbourhood(self, round: Int) -> cython.void:
        self.mode = (
            BY_RELAXATION if round % 4 == 3 and self.shares[BY_RELAXATION] >= 1 else round % 3
        )
        if self.shares[self.mode] == 0 and not (self.mode == AS_ADVISED and self.advised.count > 0):
            self.mode = BY_WEIGHT
        self.follows_best = self.weighted.follows_best = self.weighted.shuffles = True
        self.guided_until = INFINITY

    def end_run(self) -> cython.void:
        self.spent[self.mode] += self.state.work - self.run_began

    def backtrack(self, level: Small) -> cython.void:
        """Call this while the later levels are still there."""
        if level < self.state.level:
            self.activity.before_undo(self.state.levels.items[level + 1].first_event)
            backtrack_stages(self.advised, level)
            backtrack_stages(self.weighted, level)
            if self.shares[BY_RELAXATION] > 0:
                self.relaxation.has_point = False

    def consult(self) -> Flag:
        """At a fixpoint, let the relaxation infer what it can. False on a conflict."""
        if self.mode == BY_RELAXATION and self.state.work > self.guided_until:
            self.end_run()
            self.mode, self.run_began = BY_ACTIVITY, self.state.work
        return self.mode != BY_RELAXATION or self.relaxation.consult()

    def decide(self) -> Literal:
        """`always` if every variable is fixed."""
        decision = always()
        if self.mode == BY_BELIEF:
            decision = self.beliefs.decide()
        elif self.mode == AS_ADVISED:
            decision = self.advised.decide()
        elif self.mode == TOP_DOWN:
            decision = self.disjunctions.decide(self.follows_best)
        elif self.mode == BY_RELAXATION:
            decision = round_optimum(self.relaxation, self.activity)
        if decision.side == 0 and self.mode != BY_ACTIVITY:
            decision = self.weighted.decide()
        return self.activity.decide(self.follows_best) if decision.side == 0 else decision
