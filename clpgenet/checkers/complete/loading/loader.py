"""Walks a constraint's expressions, and gives each a view or a literal.

Formulas are half reified. A formula's literal is made at once, but `literal -> formula` is posted
only when something may need the literal true, and the converse only when something needs it false.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

import cython  # noqa: F401 (it is compiled)

from clpgenet.checkers.complete.engine import Engine
from clpgenet.checkers.complete.loading.inequalities import Inequalities
from clpgenet.checkers.complete.loading.pairs import (
    FALSE,
    MODERATE,
    TRUE,
    Literal,
    View,
    at_least,
    at_most,
    mirrored,
    negation,
    shifted,
)
from clpgenet.checkers.complete.loading.posting import Posting
from clpgenet.checkers.complete.loading.terms import Terms
from clpgenet.checkers.complete.loading.variables import Variables
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.expressions import And, Count, Expression, Formula, Linear, Or, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.logic import DIFFERENCE, UNARY, as_formula
from clpgenet.model.traversal import fold
from clpgenet.search.follower import Table
from clpgenet.source.deadline import Deadline

Handle = tuple[int, int]  # a formula's literal, or any other expression's view

_complement = lru_cache(maxsize=4096)(IntSet.__invert__)
_opposite = lru_cache(maxsize=4096)(lambda allowed: allowed.preimage(-1))


def _poster(node: Expression) -> Callable[[Posting, Formula, Sequence[View], Literal], None] | None:
    from clpgenet.checkers.complete.loading.global_constraints import POSTERS

    return POSTERS.get(type(node))


class _Meaning(NamedTuple):
    """What a literal implies: a formula, given its operands as it takes them, or its negation."""

    literal: Literal
    formula: Formula
    operands: Sequence[Handle]
    holds: bool


class Loader:
    """Expressions that are built alike share one handle."""

    def __init__(self, engine: Engine, domain_of: Callable[[Variable], IntSet]) -> None:
        self._engine, self._domain_of, self._deadline = engine, domain_of, Deadline()
        self.variables = Variables(engine)
        self.inequalities = Inequalities(engine, self.variables)
        self.terms = Terms(engine, self.variables, self.inequalities)
        self.posting = Posting(engine, self.variables, self.inequalities, self.terms)
        self.structures = self.posting.structures
        self.views: dict[Variable, View] = {}
        self._handles: dict[Expression, Handle] = {}
        self._alike: dict[Hashable, Handle] = {}
        self._meanings: dict[int, _Meaning] = {}  # by the side of the literal
        self._needed: dict[int, None] = {}
        self._decompositions: dict[Expression, Formula] = {}
        self._waiting: list[_Meaning] = []  # needed, and not yet posted
        self._required: list[None] = []
        parts = self.variables, self.inequalities, self.terms, self.structures
        self.tables: list[Table] = [table for part in parts for table in part.tables]
        self.tables += [self.views, self._handles, self._alike, self._meanings, self._needed]
        self.tables += [self._decompositions, self._waiting, self._required]

    @property
    def constraint_count(self) -> int:
        """Of those that did more than bound one term."""
        return len(self._required)

    def poll(self, deadline: Deadline) -> None:
        self._deadline = self.posting.deadline = deadline

    def require(self, formula: Formula, when: Literal = TRUE) -> None:
        """`when -> formula`. If the deadline cuts this short, it can be asked again."""
        goals = [formula]
        while goals and not self._engine.has_failed:
            goal = goals.pop()
            if type(goal) is And:
                goals.extend(reversed(goal.operands))
            elif type(goal) is Linear and goal.coefficients == UNARY:
                self._require_membership(goal, when, goals)
            elif isinstance(goal, GlobalConstraint) and not _poster(goal):
                goals.append(self._decomposition(goal))
            elif not (when == TRUE and type(goal) is Linear and self._merge(goal)):
                operands = self._as_taken(goal, [self._handle(x) for x in goal.operands])
                self._post(_Meaning(when, goal, operands, True))
                self._required.append(None)
        self._post_waiting()

    def view(self, expression: Expression) -> View:
        view = self._as_view(expression, self._handle(expression))
        self._post_waiting()
        return view

    def free_sides(self) -> list[int]:
        """Of the Booleans that a solution of the model may leave open."""
        half = [side for side in self._meanings if side not in self._needed]
        return half + self.inequalities.free

    def _require_membership(self, goal: Linear, when: Literal, goals: list[Formula]) -> None:
        operand, allowed = goal.operands[0], goal.allowed
        if isinstance(operand, Formula) and 1 in allowed and 0 not in allowed:
            goals.append(operand)
        elif type(operand) is Count and operand not in self._handles and len(allowed.spans) == 1:
            self.inequalities.within(self.counted(operand), allowed, when)
            self._required.append(None)
        else:
            self.variables.confine(self.view(operand), allowed, when)

    def counted(self, count: Count) -> list[tuple[int, View]]:
        return self._indicators([self.view(x) for x in count.operands], count.counted)

    def _indicators(self, xs: Sequence[View], counted: IntSet) -> list[tuple[int, View]]:
        return [(1, self._as_integer(self._membership(x, counted))) for x in xs]

    def _merge(self, goal: Linear) -> bool:
        """Make a new variable that equals another expression, give or take a constant, its view."""
        spans = goal.allowed.spans
        if len(goal.operands) != 2 or len(spans) != 1 or spans[0][0] != spans[0][1]:
            return False
        terms = list(zip(goal.coefficients, goal.operands, strict=True))
        if any(abs(weight) != 1 or max(-x.low, x.high) >= MODERATE // 4 for weight, x in terms):
            return False
        for (sign, x), (other_sign, other) in (terms, terms[::-1]):
            if type(x) is Variable and x not in self.views:
                view = self.view(other)
                view = shifted(mirrored(view) if sign == other_sign else view, sign * spans[0][0])
                if x in self.views or abs(view[1]) >= MODERATE:
                    return False
                self.views[x] = view
                self.variables.confine(view, self._domain_of(x))
                return True
        return False

    def _handle(self, expression: Expression) -> Handle:
        if type(expression) is Variable:
            return self.views.get(expression) or self._new_variable(expression)
        return self._handles.get(expression) or fold(
            expression, self._build, self._handles, self._parts
        )

    def _new_variable(self, variable: Variable) -> View:
        view = self.views[variable] = self.variables.new_variable(self._domain_of(variable))
        return view

    def _parts(self, node: Expression) -> Sequence[Expression]:
        if isinstance(node, GlobalConstraint) and not _poster(node):
            return [self._decomposition(node)]
        return node.operands

    def _decomposition(self, node: GlobalConstraint) -> Formula:
        if node not in self._decompositions:
            self._decompositions[node] = as_formula(node.decompose())
        return self._decompositions[node]

    def _build(self, node: Expression, operands: list[Handle]) -> Handle:
        if type(node) is Variable:
            return self._handle(node)
        if type(node) is Linear:
            return self._comparison(node, operands)
        if isinstance(node, GlobalConstraint) and not _poster(node):
            return operands[0]
        operands = self._as_taken(node, operands)
        key = (type(node), node.parameters, *operands)
        if key not in self._alike:
            self._deadline.check()
            self._alike[key] = self._new_handle(node, operands)
        return self._alike[key]

    def _new_handle(self, node: Expression, operands: list[Handle]) -> Handle:
        if isinstance(node, And | Or):
            return self._junction(node, operands)
        if isinstance(node, Formula):
            return self._reified(node, operands)
        if type(node) is Count:
            return self.terms.total(self._indicators(operands, node.counted), 0)
        return self.terms.build(node, operands)

    def _junction(self, node: And | Or, literals: list[Literal]) -> Literal:
        flip = negation if type(node) is And else (lambda literal: literal)
        is_true, options = self._engine.is_true, list(map(flip, literals))
        if any(map(is_true, options)):
            return flip(TRUE)
        left = [option for option in options if not is_true(negation(option))]
        return self._reified(node, literals) if len(left) > 1 else flip(left[0] if left else FALSE)

    def _comparison(self, node: Linear, operands: list[Handle]) -> Literal:
        allowed, coefficients = node.allowed, node.coefficients
        if coefficients == UNARY and isinstance(node.operands[0], Formula):
            truth, holds_if_true, holds_if_false = operands[0], 1 in allowed, 0 in allowed
            if holds_if_true == holds_if_false:
                return TRUE if holds_if_true else FALSE
            return truth if holds_if_true else negation(truth)
        xs = self._as_taken(node, operands)
        if coefficients == UNARY:
            return self._membership(xs[0], allowed)
        if coefficients == DIFFERENCE and xs[0] > xs[1]:
            xs, allowed = xs[::-1], _opposite(allowed)
        if len(xs) > 2 and (total := self.terms.known_total(list(zip(coefficients, xs)))):  # noqa: B905
            return self._membership(total, allowed)
        return self._sum_within(coefficients, xs, allowed)

    def _sum_within(
        self, coefficients: tuple[int, ...], xs: list[View], allowed: IntSet
    ) -> Literal:
        key = (coefficients, allowed, *xs)
        if known := self._alike.get(key):
            return known
        if known := self._alike.get((coefficients, _complement(allowed), *xs)):
            return negation(known)
        self._deadline.check()
        literal = self._alike[key] = self._reified(Linear(coefficients, (), allowed), xs)
        return literal

    def _membership(self, x: View, allowed: IntSet) -> Literal:
        low, high = self._engine.bounds(x)
        spans = [span for span in allowed.spans if span[0] <= high and span[1] >= low]
        if not spans:
            return FALSE
        first, last = spans[0][0], spans[-1][1]
        if len(spans) == 1 and first <= low and last >= high:
            return TRUE
        if len(spans) == 1 and max(first, low) == min(last, high):
            return self.variables.equals(x, max(first, low))
        if len(spans) == 1 and (first <= low or last >= high):
            return at_most(x, last) if first <= low else at_least(x, first)
        if len(spans) == 2 and first <= low and last >= high and spans[0][1] + 2 == spans[1][0]:
            return negation(self.variables.equals(x, spans[0][1] + 1))
        return self._sum_within(UNARY, [x], allowed)

    def _reified(self, formula: Formula, operands: Sequence[Handle]) -> Literal:
        literal = self.variables.new_boolean()
        self._meanings[literal[0]] = _Meaning(literal, formula, operands, True)
        self._meanings[literal[0] ^ 1] = _Meaning(negation(literal), formula, operands, False)
        return literal

    def _need(self, literal: Literal) -> Literal:
        side = literal[0]
        if side in self._meanings and side not in self._needed:
            self._needed[side] = None
            self._waiting.append(self._meanings[side])
        return literal

    def _as_integer(self, literal: Literal) -> View:
        self._need(negation(literal))
        return self.variables.as_integer(self._need(literal))

    def _as_view(self, node: Expression, handle: Handle) -> View:
        return self._as_integer(handle) if isinstance(node, Formula) else handle

    def _as_taken(self, node: Expression, handles: list[Handle]) -> list[Handle]:
        """`and` and `or` take literals, and every other node views."""
        if type(node) is And or type(node) is Or:
            return handles
        return list(map(self._as_view, node.operands, handles))

    def _post_waiting(self) -> None:
        waiting = self._waiting
        while waiting:
            place = len(waiting) - 1
            if not self._engine.has_failed:
                self._post(waiting[place])
            del waiting[place]
            self._deadline.check()

    def _post(self, meaning: _Meaning) -> None:
        when, formula, operands, holds = meaning
        if self._engine.is_true(negation(when)):
            return
        if self._engine.is_true(when):
            when = TRUE
        if isinstance(formula, And | Or):
            self._post_junction(when, formula, operands, holds)
            return
        if type(formula) is Linear:
            allowed = formula.allowed if holds else _complement(formula.allowed)
            self._post_sum(list(zip(formula.coefficients, operands, strict=True)), allowed, when)
        elif holds and (post := _poster(formula)):
            post(self.posting, formula, operands, when)
        else:
            assert isinstance(formula, GlobalConstraint)
            fails = negation(self._handle(self._decomposition(formula)))
            self._engine.add_clause([negation(when), self._need(fails)])

    def _post_junction(
        self, when: Literal, junction: And | Or, literals: Sequence[Literal], holds: bool
    ) -> None:
        parts = literals if holds else list(map(negation, literals))
        if (type(junction) is Or) != holds:
            for part in parts:
                self._engine.add_clause([negation(when), self._need(part)])
        elif not any(map(self._engine.is_true, parts)):
            self._engine.add_clause([negation(when), *map(self._need, parts)])
            if when != TRUE or any(map(self._is_junction, parts)):
                self.structures.disjunctions.append((when, parts))

    def _is_junction(self, literal: Literal) -> bool:
        meaning = self._meanings.get(literal[0])
        return meaning is not None and isinstance(meaning.formula, And | Or)

    def _post_sum(self, weighted: list[tuple[int, View]], allowed: IntSet, when: Literal) -> None:
        total = self.terms.known_total(weighted) if len(weighted) > 1 else None
        if total is None and len(weighted) > 2 and when == TRUE and _is_range(allowed):
            total = self.terms.total(weighted, 0)  # as FlatZinc bounds a sum that it names
        if total is None:
            self.inequalities.within(weighted, allowed, when)
        else:
            self.variables.confine(total, allowed, when)


def _is_range(allowed: IntSet) -> bool:
    return len(allowed.spans) == 1 and -INFINITY < allowed.low < allowed.high < INFINITY
