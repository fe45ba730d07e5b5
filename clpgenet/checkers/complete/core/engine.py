"""The engine as Python sees it: variables, clauses, scopes, and slices of search."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import (
    COMPUTED,
    FREE,
    SEARCHED,
    best_of,
    record_of,
)
from cython.cimports.clpgenet.checkers.complete.branching.brancher import TOP_DOWN
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    LiteralArray,
    always,
    append_literal,
    as_literal,
    as_pair,
    as_view,
    at_least,
    at_most,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.propagation import Propagation
from cython.cimports.clpgenet.checkers.complete.core.search import NOT_FAILED, Search
from cython.cimports.clpgenet.checkers.complete.core.state import (
    DECISION,
    State,
    high_of,
    is_true_at_root,
    plain_cause,
)
from cython.cimports.clpgenet.checkers.complete.learning.clauses import (
    PERMANENT,
    Clauses,
    clause_at,
    literals_at,
    next_clause,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.checkers.complete.propagators.encoding import (
    literal_at,
    position_from,
    value_at,
    values_of,
)
from cython.cimports.clpgenet.kernel.types import DONE, INFINITY, Flag, Int, Small
from cython.cimports.libc.stdlib import free

from clpgenet.checkers.complete.core.auditing import Auditor

Pair = tuple[int, int]


class Mark(NamedTuple):
    scope: int
    sides: int
    agenda: object


@cython.final
@cython.cclass
class Engine:
    """Anything is added at the root, so `stop` a search first."""

    agenda = cython.declare(Agenda, visibility="readonly")
    search = cython.declare(Search, visibility="readonly")
    state: State
    clauses: Clauses
    scratch: LiteralArray

    def __init__(self, seed: int, learns: bool, auditor: Auditor | None = None) -> None:
        self.state = State()
        self.agenda, self.clauses = Agenda(self.state, auditor), Clauses(self.state)
        self.search = Search(Propagation(self.agenda, self.clauses), learns, seed)
        if auditor is not None:
            auditor.attach(self)
        self.add_variable(0, 0)

    def __dealloc__(self) -> None:
        free(self.scratch.items)

    @property
    def work(self) -> int:
        return self.state.work

    @property
    def scope(self) -> int:
        return self.state.root

    @property
    def variable_count(self) -> int:
        return self.state.sides.size // 2

    @property
    def clause_count(self) -> int:
        """Of the learned ones."""
        return self.clauses.learned

    @property
    def has_failed(self) -> bool:
        return self.search.failed_scope != NOT_FAILED

    @property
    def size(self) -> int:
        """About how many literals and terms its constraints have."""
        return self.clauses.pool.size - self.clauses.learned_literals + self.agenda.counted.size

    @property
    def fact_count(self) -> int:
        """It grows whenever the root tightens. Only for use at the root."""
        return self.state.events.size

    @property
    def is_assuming(self) -> bool:
        return self.search.given_assumptions > 0

    @property
    def depth(self) -> int | None:
        """The decisions in force; None in a neighbourhood, where few are ever needed."""
        return None if self.search.is_in_neighbourhood else self.state.level - self.state.root

    def charge(self, work: Int) -> None:
        """Count work that was done outside the engine."""
        self.state.work += work

    def present_high(self, view: Pair) -> int:
        """On the present branch."""
        return high_of(self.state, as_view(view))

    def stated_clauses(self) -> list[list[Pair]]:
        """Those that were not learned."""
        clauses = []
        place: Small = 0
        while place < self.clauses.pool.size:
            clause, literals = clause_at(self.clauses, place), literals_at(self.clauses, place)
            if clause.glue == PERMANENT:
                clauses.append([as_pair(literals[index]) for index in range(clause.size)])
            place = next_clause(self.clauses, place)
        return clauses

    def add_variable(self, low: Int, high: Int, is_computed: Flag = False, owner: Small = 0) -> int:
        """Returns its side. The Boolean for `x = v` has x's side as its `owner`."""
        side = self.state.add_variable(low, high)
        for _ in range(2):
            self.agenda.add_side()
            self.clauses.add_side()
        role = COMPUTED if is_computed else SEARCHED
        self.search.brancher.activity.add_variable(role, (owner or side) >> 1)
        if self.agenda.auditor is not None:
            self.agenda.auditor.added_variable(low, high)
        return side

    def add_clause(self, literals: Iterable[Pair]) -> None:
        if self.agenda.auditor is not None:
            literals = list(literals)
            self.agenda.auditor.added_clause(literals)
        self.scratch.size = 0
        for literal in literals:
            append_literal(self.scratch, as_literal(literal))
        self.search.fail_unless(self.clauses.add_at_root(self.scratch, PERMANENT))

    def receive_clause(self, literals: Sequence[Pair]) -> None:
        """One that follows from the constraints. It is added when the present run has ended."""
        if self.agenda.auditor is not None:
            self.agenda.auditor.added_clause(literals)
        self.search.mailbox.receive(literals)

    def bounds(self, view: Pair) -> Pair:
        """At the root."""
        own, sides = as_view(view), self.state.sides.items
        return own.offset + sides[own.side].root_low, own.offset - sides[own.side ^ 1].root_low

    def choices(self, view: Pair) -> dict[int, Pair]:
        """The values that an encoded variable has at the root, rising, and their literals."""
        own, left = as_view(view), {}
        x = values_of(self.agenda, own.side)
        low, high = (
            self.state.sides.items[own.side].root_low,
            -self.state.sides.items[own.side ^ 1].root_low,
        )
        for position in range(position_from(x, low), position_from(x, high + 1)):
            if not is_true_at_root(self.state, negation(literal_at(x, position))):
                left[value_at(x, position) + own.offset] = as_pair(literal_at(x, position))
        return left

    def is_true(self, literal: Pair) -> bool:
        """At the root."""
        return is_true_at_root(self.state, as_literal(literal))

    def add_weight(self, side: Small) -> None:
        record_of(self.search.brancher.activity, side).weight += 1

    def set_lean(self, side: Small) -> None:
        """The objective wants this side low."""
        record_of(self.search.brancher.activity, side).lean = 1 if side & 1 else -1

    def set_phase(self, view: Pair, value: Int) -> None:
        bound = at_least(as_view(view), value).bound
        record = record_of(self.search.brancher.activity, view[0])
        record.best = record.phase = -bound if view[0] & 1 else bound
        record.has_best = True

    def value(self, view: Pair) -> int:
        """In the latest solution."""
        return best_of(self.search.brancher.activity, as_view(view))

    def mark(self) -> Mark:
        """Open a scope. What is there must have been propagated."""
        mark = Mark(self.state.root, self.state.sides.size, self.agenda.mark())
        self.state.open_level(always())
        self.state.root += 1
        return mark

    def roll_back(self, mark: Mark) -> None:
        """Drop the scopes opened since, and all that rests on them."""
        search, scope = self.search, mark.scope
        search.enumerates = False
        self.stop()
        self.assume([])
        search.optimisation.floor = -INFINITY
        search.mailbox.empty()
        search.brancher.keep_guide_within(scope)
        search.backtrack(scope)
        self.state.root = scope
        self.agenda.roll_back(mark.agenda)
        self.clauses.roll_back(scope, mark.sides)
        search.brancher.activity.roll_back(mark.sides // 2)
        self.state.lows.size = self.state.sides.size = mark.sides
        if self.agenda.auditor is not None:
            self.agenda.auditor.rolled_back(scope)
        if search.failed_scope > scope:
            search.failed_scope = NOT_FAILED
            search.fail_unless(self.clauses.enforce_units())

    def stop(self) -> None:
        self.search.return_to_root()

    def leave_neighbourhood(self) -> None:
        """Within one, what it holds counts as true at the root."""
        if self.search.is_in_neighbourhood:
            self.stop()

    def propagate(self, work: Int) -> int:
        """At the root: DONE, FAILED, or PAUSED after this much work."""
        with cython.nogil:
            outcome = self.search.settle(self.state.work + work)
        return outcome

    def run(self, work: Int) -> int:
        """DONE at a solution, FAILED when there is none, PAUSED after this much work."""
        with cython.nogil:
            outcome = self.search.search(self.state.work + work)
        return outcome

    def probe(self, work: Int) -> None:
        """Look for bounds that fail at once. Nothing may be assumed."""
        self.stop()
        with cython.nogil:
            self.search.probe(self.state.work + work)

    @property
    def enumerates(self) -> bool:
        return self.search.enumerates

    def begin_enumerating(self, free_sides: Iterable[int]) -> None:
        """Until the next roll back, each solution is skipped or blocked."""
        self.stop()
        for side in free_sides:
            record_of(self.search.brancher.activity, side).role = FREE
        self.search.brancher.activity.postpone_free()
        self.search.enumerates = True

    def block_solution(self, views: Iterable[Pair]) -> None:
        """Add a clause that one of these differs from the latest solution."""
        self.stop()
        if self.agenda.auditor is not None:
            self.agenda.auditor.excluded()
        clause = []
        for view in views:
            value: Int = self.value(view)
            clause.append(as_pair(negation(at_least(as_view(view), value))))
            clause.append(as_pair(negation(at_most(as_view(view), value))))
        self.add_clause(clause)

    @property
    def can_skip(self) -> bool:
        """Whether the search stands on a solution for which it decided the free Booleans last."""
        return (
            self.search.enumerates
            and self.search.is_running
            and self.search.brancher.mode != TOP_DOWN
        )

    def skip_solution(self) -> None:
        if self.agenda.auditor is not None:
            self.agenda.auditor.excluded()
        self.search.skip_solution()

    def assume(self, literals: Sequence[Pair]) -> None:
        """For all runs from now on, which then assume nothing else."""
        if not literals and self.search.given_assumptions == 0:
            return
        self.stop()
        self.search.assumed.size, self.search.given_assumptions = 0, len(literals)
        for literal in literals:
            append_literal(self.search.assumed, as_literal(literal))

    def core(self) -> list[Pair]:
        """After a failure under assumptions, those that it used; or none if that is not known."""
        clause = self.search.analysis.clause
        return [] if self.has_failed else [as_pair(clause.items[i]) for i in range(clause.size)]

    def follow(self, values: Sequence[tuple[Pair, int]], work: Int) -> None:
        """Lean toward a solution that was found elsewhere, given as views and their values."""
        self.stop()
        if self.propagate(work) == DONE:
            self.state.open_level(always())
            fits: Flag = True
            for view, value in values:
                fits &= self.state.enforce(at_least(as_view(view), value), plain_cause(DECISION))
                fits &= self.state.enforce(at_most(as_view(view), value), plain_cause(DECISION))
            if fits and self.search.propagation.fixpoint(self.state.work + work) == DONE:
                self.search.brancher.activity.save_best()
            self.search.backtrack(self.state.root)
        for view, value in values:
            self.set_phase(view, value)
        self.search.brancher.has_solution = True
