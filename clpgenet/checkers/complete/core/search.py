"""The search loop. It can pause anywhere and go on later."""

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import FREE, record_of
from cython.cimports.clpgenet.checkers.complete.branching.brancher import Brancher
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    append_literal,
    as_pair,
    negation,
    never,
)
from cython.cimports.clpgenet.checkers.complete.core.optimisation import Optimisation
from cython.cimports.clpgenet.checkers.complete.core.propagation import Propagation
from cython.cimports.clpgenet.checkers.complete.core.search import NOT_FAILED
from cython.cimports.clpgenet.checkers.complete.core.state import (
    BRANCH,
    CLAUSE,
    DECISION,
    Cause,
    plain_cause,
    width_of,
)
from cython.cimports.clpgenet.checkers.complete.learning.analysis import Analysis
from cython.cimports.clpgenet.checkers.complete.learning.clauses import PERMANENT
from cython.cimports.clpgenet.checkers.complete.learning.forgetting import Forgetting
from cython.cimports.clpgenet.checkers.complete.learning.mailbox import Mailbox
from cython.cimports.clpgenet.kernel.types import DONE, FAILED, PAUSED, Flag, Int, Small
from cython.cimports.libc.stdlib import free

_CONFLICTS_IN_A_NEIGHBOURHOOD = cython.declare(Int, 50)
_EASY_CONFLICTS = cython.declare(Int, 3)
# Leaving a nogood out costs only time: runs grow longer, so the search still ends.
_LONGEST_NOGOOD = cython.declare(Int, 300)


class Search:
    """A run goes from the root to a solution, a refutation or a restart. What it assumes takes one
    level, just above the root. A neighbourhood makes that level a scope, which ends with the run.

    A conflict is answered with a learned clause. With learning off, or on a level that holds a
    decision already refuted, the latest decision is refuted instead, as in plain backtracking. That
    is also how a listing leaves a solution. A restart keeps such refutations as clauses.
    """

    def __init__(self, propagation: Propagation, learns: Flag, seed: int) -> None:
        self.propagation, self.state, self.clauses = (
            propagation,
            propagation.state,
            propagation.clauses,
        )
        self.analysis = Analysis(self.state, propagation.reasons)
        self.forgetting, self.mailbox = Forgetting(self.clauses), Mailbox(self.clauses)
        self.brancher = Brancher(propagation.agenda, seed)
        self.optimisation = Optimisation(
            propagation.agenda, self.brancher.activity, (seed * 4 + 3) % 2**64
        )
        self.learns, self.failed_scope = learns, NOT_FAILED
        self.decisions = self.conflicts = self.restarts = self.last_descent = self.probed = 0

    def __dealloc__(self) -> None:
        free(self.assumed.items)
        free(self.nogoods.items)
        free(self.nogood.items)

    def search(self, work_limit: Int) -> Small:
        """DONE at a solution. FAILED if there is none, or none under the assumptions."""
        while self.failed_scope == NOT_FAILED:
            outcome = FAILED if self.has_stumbled else self.propagation.fixpoint(work_limit)
            self.has_stumbled = False
            if outcome == PAUSED:
                return PAUSED
            if outcome == FAILED:
                if not self.resolve_conflict() and not self.end_run(FAILED):
                    return FAILED
            elif not self.is_running and self.mailbox.incoming.size > 0:
                self.fail_unless(self.mailbox.deliver())
            elif not self.is_running:
                self.begin_run()
            elif self.patience <= 0:
                self.end_run(PAUSED)
            elif self.state.level < self.base():
                self.has_stumbled = not self.assume()
            elif not self.is_consulted:
                self.is_consulted, self.has_stumbled = True, not self.brancher.consult()
            else:
                decision, self.is_consulted = self.brancher.decide(), False
                if decision.side == 0:
                    self.end_run(DONE)
                    return DONE
                self.decisions += 1
                self.state.open_level(decision)
                self.state.enforce(decision, plain_cause(DECISION))
        return FAILED

    def settle(self, work_limit: Int) -> Small:
        """Propagate at the root."""
        if self.failed_scope != NOT_FAILED:
            return FAILED
        outcome = self.propagation.fixpoint(work_limit)
        self.fail_unless(outcome != FAILED)
        return outcome

    def probe(self, work_limit: Int) -> cython.int:
        """At the root, try the top eighth of each side's range, and learn from any failure."""
        self.assumed.size = 0
        while self.settle(work_limit) == DONE and self.state.work < work_limit:
            side: Small = self.probed % self.state.sides.size
            width = width_of(self.state, side)
            self.probed, self.state.work = self.probed + 1, self.state.work + 5
            if width > 0:
                top = Literal(-self.state.lows.items[side ^ 1] - cython.cast(Int, width >> 3), side)
                self.state.open_level(top)
                self.state.enforce(top, plain_cause(DECISION))
                if self.propagation.fixpoint(work_limit) == FAILED:
                    self.resolve_conflict()
                    self.probed -= 1
                self.propagation.backtrack(self.state.root)  # which saves no phases

    def base(self) -> Small:
        return self.state.root + (self.assumed.size > 0 and not self.is_in_neighbourhood)

    def begin_run(self) -> cython.int:
        self.forgetting.make_room(self.state.root)
        self.is_running, self.run_began = True, self.state.work
        self.assumed.size = self.given_assumptions
        self.optimisation.begin_run(cython.address(self.assumed))
        if self.optimisation.is_confined:
            self.brancher.begin_neighbourhood(self.optimisation.neighbourhoods.subsets.round)
            self.patience = _CONFLICTS_IN_A_NEIGHBOURHOOD
            self.is_in_neighbourhood, self.state.root = True, self.state.root + 1
            self.has_stumbled = not self.assume()
        else:
            self.patience = self.brancher.begin_run()

    def end_run(self, outcome: Int) -> Flag:
        """DONE at a solution, FAILED with none left, PAUSED out of patience. Returns whether the
        search goes on."""
        refuted = self.optimisation.target if self.is_running and outcome == FAILED else always()
        was_easy: Flag = _CONFLICTS_IN_A_NEIGHBOURHOOD - self.patience <= _EASY_CONFLICTS
        goes_on: Flag = self.is_running and self.optimisation.end_run(outcome, was_easy)
        if self.is_running and not self.optimisation.is_confined:
            self.brancher.end_run()
            self.restarts += outcome == PAUSED
        if outcome == DONE:
            self.brancher.activity.save_best()
            self.brancher.has_solution = True
            self.last_descent = self.state.work - self.run_began + 1
        if outcome != DONE or self.optimisation.is_aiming:
            self.return_to_root()
        if refuted.side != 0:
            self.fail_unless(self.state.enforce(negation(refuted), plain_cause(DECISION)))
        return goes_on

    def assume(self) -> Flag:
        self.state.open_level(always())
        for index in range(self.assumed.size):
            if not self.state.enforce(self.assumed.items[index], plain_cause(DECISION)):
                return False
        return True

    def resolve_conflict(self) -> Flag:
        """False if there is no decision to take back."""
        self.conflicts += 1
        self.patience -= 1
        if self.state.level == self.state.root:
            self.fail_unless(False)
            return False
        level = self.analysis.take_conflict()
        if self.state.failed_cause.kind <= BRANCH:
            level = self.state.level
        if level <= self.base():
            self.fail_unless(level > self.state.root)
            if self.given_assumptions > 0 and not self.analysis.find_assumptions():
                self.analysis.clause.size = 0
            return False
        if self.learns and level > self.propagation.unexplained_level and self.analysis.learn():
            self.keep_clause()
        else:
            self.brancher.activity.bump(self.analysis.involved, self.analysis.conflict_size)
            self.refute_decision(level)
        self.state.work += self.state.steps_back
        return True

    def keep_clause(self) -> cython.int:
        self.brancher.activity.bump(self.analysis.involved, self.analysis.conflict_size)
        self.forgetting.age()
        clause, scope = self.analysis.clause, self.analysis.scope
        if self.propagation.reasons.is_audited:
            with cython.gil:
                pairs = [as_pair(clause.items[index]) for index in range(clause.size)]
                self.propagation.reasons.auditor.learned(pairs, scope)
        if scope <= self.state.root - self.is_in_neighbourhood:
            self.mailbox.offer(clause, self.analysis.glue)
        self.backtrack(max(self.analysis.backjump_level, self.propagation.unexplained_level))
        cause = Cause(cython.NULL, CLAUSE, self.clauses.add(clause, scope, self.analysis.glue), 0)
        self.state.enforce(clause.items[0], cause)

    def refute_decision(self, level: Small) -> cython.int:
        decision = self.state.levels.items[level].decision
        self.backtrack(level - 1)
        self.propagation.unexplained_level = level - 1
        self.state.enforce(negation(decision), plain_cause(BRANCH))

    def skip_solution(self) -> cython.int:
        """Leave the solution that the search stands on, and every copy of it that differs only in
        free Booleans, which must have been decided last."""
        level = self.state.level
        while level > self.state.root:
            if (
                record_of(self.brancher.activity, self.state.levels.items[level].decision.side).role
                != FREE
            ):
                self.patience = max(self.patience, _CONFLICTS_IN_A_NEIGHBOURHOOD)
                return self.refute_decision(level)
            level -= 1
        self.fail_unless(False)

    def backtrack(self, level: Small) -> cython.void:
        self.is_consulted = False
        self.brancher.backtrack(level)
        self.propagation.backtrack(level)

    def return_to_root(self) -> cython.int:
        self.nogoods.size = 0
        if self.assumed.size == 0 and (self.enumerates or not self.learns):
            self.collect_nogoods()
        was_deep: Flag = self.state.level > self.state.root
        self.backtrack(self.state.root - self.is_in_neighbourhood)
        if self.is_in_neighbourhood:
            self.leave_neighbourhood()
            was_deep = True
        self.is_running = self.has_stumbled = False
        self.nogood.size = 0
        for index in range(self.nogoods.size):
            if self.nogoods.items[index].side != 0:
                append_literal(self.nogood, self.nogoods.items[index])
                continue
            if self.propagation.reasons.is_audited:
                with cython.gil:
                    pairs = [as_pair(self.nogood.items[at]) for at in range(self.nogood.size)]
                    self.propagation.reasons.auditor.recorded(pairs)
            glue: Small = PERMANENT if self.enumerates else self.nogood.size
            self.fail_unless(self.clauses.add_at_root(self.nogood, glue))
            self.nogood.size = 0
        if was_deep:
            self.fail_unless(self.clauses.enforce_units())

    def leave_neighbourhood(self) -> cython.int:
        self.is_in_neighbourhood, self.state.root = False, self.state.root - 1
        self.optimisation.neighbourhoods.release()
        self.clauses.roll_back(self.state.root, self.state.sides.size)
        if self.propagation.reasons.is_audited:
            with cython.gil:
                self.propagation.reasons.auditor.rolled_back(self.state.root)

    def collect_nogoods(self) -> cython.int:
        """For each refutation on the trail, the clause that the decisions before it imply it. A
        `never` ends each."""
        levels, root = self.state.levels.items, self.state.root
        if self.state.level == root:
            return 0
        for index in range(levels[root + 1].first_event, self.state.events.size):
            event = self.state.events.items + index
            if event.cause.kind == BRANCH and (
                self.enumerates or event.level - root < _LONGEST_NOGOOD
            ):
                for level in range(root + 1, event.level + 1):
                    append_literal(self.nogoods, negation(levels[level].decision))
                append_literal(self.nogoods, Literal(event.bound, event.side))
                append_literal(self.nogoods, never())

    def fail_unless(self, consistent: Flag) -> cython.void:
        if not (consistent or self.is_in_neighbourhood):
            self.failed_scope = min(self.failed_scope, self.state.root)
