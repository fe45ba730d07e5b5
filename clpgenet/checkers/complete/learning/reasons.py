"""Turns a cause into its reason: true literals that imply what was inferred."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    append_literal,
    as_pair,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import CLAUSE, LAZY, STORED, Cause, State
from cython.cimports.clpgenet.checkers.complete.learning.clauses import (
    Clauses,
    clause_at,
    literals_at,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    condition_at,
    explain_at,
    scope_at,
)
from cython.cimports.clpgenet.kernel.types import Small

from clpgenet.checkers.complete.core.auditing import Auditor


class Reasons:
    """A reason is pushed on `State.reasons`, and whoever asked for it takes it off again."""

    def __init__(self, state: State, clauses: Clauses, auditor: Auditor | None) -> None:
        self.state, self.clauses = state, clauses
        self.auditor, self.is_audited = auditor, auditor is not None

    def push(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        """Returns the scope that the inference rests on."""
        start, scope = self.state.reasons.size, self.state.root
        if cause.kind == CLAUSE:
            literals, clause = (
                literals_at(self.clauses, cause.index),
                clause_at(self.clauses, cause.index),
            )
            for index in range(clause.size):
                if literals[index].side != literal.side:
                    append_literal(self.state.reasons, negation(literals[index]))
            scope = clause.scope
        elif cause.kind == LAZY:
            scope = explain_at(literal, cause, moment)
        elif cause.kind == STORED:
            for index in range(cause.index, cause.index + cause.detail):
                stored = self.state.reasons.items[index]
                append_literal(self.state.reasons, stored)
            scope = scope if cause.propagator == cython.NULL else scope_at(cause.propagator)
        scope = min(scope, self.state.root)  # it may once have used an encoding that is gone
        if cause.propagator != cython.NULL and condition_at(cause.propagator).side >= 2:
            append_literal(self.state.reasons, condition_at(cause.propagator))
        self.state.work += 10 + 4 * (self.state.reasons.size - start)
        if self.is_audited and cause.kind >= CLAUSE:
            with cython.gil:
                self.report(literal, cause, moment, start, scope)
        return scope

    def push_conflict(self) -> Small:
        """The true literals that cannot all hold, after an inference has failed."""
        literal, cause = self.state.failed_literal, self.state.failed_cause
        if cause.kind == LAZY:
            literal.bound = 1 - self.state.lows.items[literal.side ^ 1]
        scope = self.push(literal, cause, self.state.events.size)
        append_literal(self.state.reasons, negation(literal))
        return scope

    def report(
        self, literal: Literal, cause: Cause, moment: Small, start: Small, scope: Small
    ) -> cython.int:
        source = None if cause.propagator == cython.NULL else cython.cast(object, cause.propagator)
        if self.auditor is not None:
            self.auditor.inferred(source, as_pair(literal), self.pairs_from(start), moment, scope)

    def pairs_from(self, start: Small) -> list:  # type: ignore[type-arg]
        reasons = self.state.reasons
        return [as_pair(reasons.items[index]) for index in range(start, reasons.size)]
