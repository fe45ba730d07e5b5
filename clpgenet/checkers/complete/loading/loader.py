"""Walks a constraint's expressions, and gives each a view or a literal.

Formulas are half reified. A formula's literal is made at once, but `literal -> formula` is posted
only when something may need the literal true, and the converse only when something needs it false.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any

import cython
from cython.cimports.clpgenet.checkers.complete.loading.pairs import (
    at_least,
    at_most,
    mirrored,
    negation,
    shifted,
)
from cython.cimports.clpgenet.checkers.complete.loading.variables import Variables

from clpgenet.checkers.complete.engine import Engine
from clpgenet.checkers.complete.loading.inequalities import Inequalities
from clpgenet.checkers.complete.loading.pairs import FALSE, MODERATE, TRUE, Literal, View
from clpgenet.checkers.complete.loading.posting import Posting
from clpgenet.checkers.complete.loading.terms import Terms
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.expressions import And, Count, Expression, Formula, Linear, Or, Term, Variable
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.logic import DIFFERENCE, UNARY, as_formula
from clpgenet.source.deadline import Deadline

Handle = tuple[int, int]  # a formula's literal, or any other expression's view

_complement = lru_cache(maxsize=4096)(IntSet.__invert__)
_opposite = lru_cache(maxsize=4096)(lambda allowed: allowed.preimage(-1))


def _poster(node: Expression) -> Callable[[Posting, Formula, Sequence[View], Literal], None] | None:
    from clpgenet.checkers.complete.loading.global_constraints import POSTERS

    return POSTERS.get(type(node))


@cython.final
@cython.no_gc
@cython.cclass
class _Meaning:
    """What a literal implies: a formula, given its operands as it takes them, or its negation."""

    literal: Literal
    formula: Formula
    operands: list[Handle]
    holds: cython.bint

    def __init__(
        self, literal: Literal, formula: Formula, operands: list[Handle], holds: cython.bint
    ) -> None:
        self.literal, self.formula, self.operands, self.holds = literal, formula, operands, holds


@cython.final
@cython.cclass
class Loader:
    """Expressions that are built alike share one handle."""

    variables = cython.declare(Variables, visibility="readonly")
    inequalities = cython.declare(object, visibility="readonly")
    terms = cython.declare(object, visibility="readonly")
    posting = cython.declare(object, visibility="readonly")
    structures = cython.declare(object, visibility="readonly")
    views = cython.declare(dict, visibility="readonly")  # by variable
    tables = cython.declare(list, visibility="readonly")
    _engine: Engine
    _is_true: Any
    _domain_of: Any
    _deadline: Deadline
    _handles: dict[Expression, Handle]  # of all but the variables
    _alike: dict[Hashable, Handle]
    _meanings: dict[int, _Meaning]  # by the side of the literal
    _needed: dict[int, None]
    _decompositions: dict[Expression, Formula]
    _waiting: list[_Meaning]  # needed, and not yet posted
    _required: list[None]

    def __init__(self, engine: Engine, domain_of: Callable[[Variable], IntSet]) -> None:
        self._engine, self._domain_of, self._deadline = engine, domain_of, Deadline()
        self.variables = Variables(engine)
        self.inequalities = Inequalities(engine, self.variables)
        self.terms = Terms(engine, self.variables, self.inequalities)
        self.posting = Posting(engine, self.variables, self.inequalities, self.terms)
        self.structures = self.posting.structures
        self._is_true = engine.is_true
        self.views, self._handles, self._alike, self._meanings, self._needed = {}, {}, {}, {}, {}
        self._decompositions, self._waiting, self._required = {}, [], []
        parts = self.variables, self.inequalities, self.terms, self.structures
        self.tables = [table for part in parts for table in part.tables]
        self.tables += [self.views, self._handles, self._alike, self._meanings, self._needed]
        self.tables += [self._decompositions, self._waiting, self._required]

    @property
    def constraint_count(self) -> int:
        """Of those that did more than bound one term."""
        return len(self._required)

    @property
    def handles(self) -> dict[Expression, Handle]:
        return self._handles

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

    @cython.cfunc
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

    @cython.cfunc
    def _indicators(self, xs: Sequence[View], counted: IntSet) -> list[tuple[int, View]]:
        return [(1, self._as_integer(self._membership(x, counted))) for x in xs]

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _merge(self, goal: Linear) -> bool:
        """Make a new variable that equals another expression, give or take a constant, its view."""
        spans = goal.allowed.spans
        if len(goal.operands) != 2 or len(spans) != 1 or spans[0][0] != spans[0][1]:
            return False
        terms = list(zip(goal.coefficients, goal.operands, strict=True))
        for weight, x in terms:
            if abs(weight) != 1 or max(-x.low, x.high) >= MODERATE // 4:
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

    @cython.cfunc
    def _handle(self, expression: Expression) -> Handle:
        """`traversal.fold`, without a call back into Python for each node."""
        if (handle := self._known(expression)) is not None:
            return handle
        parts: tuple[Expression, ...]
        stack = [expression]
        while stack:
            node = stack[-1]
            if self._known(node) is not None:
                stack.pop()
            elif type(node) is Variable:
                self._new_variable(stack.pop())
            else:
                parts = self._parts(node)
                operands = [self._known(part) for part in parts]
                height = len(stack)
                for place in reversed(range(len(parts))):
                    if operands[place] is None:
                        stack.append(parts[place])
                if len(stack) == height:
                    self._handles[stack.pop()] = self._build(node, operands)
        return self._known(expression)

    @cython.cfunc
    def _known(self, node: Expression) -> Any:
        """Its handle, or None."""
        return self.views.get(node) if type(node) is Variable else self._handles.get(node)

    @cython.cfunc
    def _new_variable(self, variable: Any) -> None:
        self.views[variable] = self.variables.new_variable(self._domain_of(variable))

    @cython.cfunc
    def _parts(self, node: Expression) -> tuple[Expression, ...]:
        if isinstance(node, GlobalConstraint) and not _poster(node):
            return (self._decomposition(node),)
        return node.operands

    @cython.cfunc
    def _decomposition(self, node: GlobalConstraint) -> Formula:
        if node not in self._decompositions:
            self._decompositions[node] = as_formula(node.decompose())
        return self._decompositions[node]

    @cython.cfunc
    def _build(self, node: Expression, operands: list[Handle]) -> Handle:
        if type(node) is Linear:
            return self._comparison(node, operands)
        if isinstance(node, GlobalConstraint) and not _poster(node):
            return operands[0]
        operands = self._as_taken(node, operands)
        key = (type(node), node.parameters, *operands)
        handle = self._alike.get(key)
        if handle is None:
            self._deadline.check()
            handle = self._alike[key] = self._new_handle(node, operands)
        return handle

    @cython.cfunc
    def _new_handle(self, node: Expression, operands: list[Handle]) -> Handle:
        if type(node) is And or type(node) is Or:
            return self._junction(node, operands)
        if isinstance(node, Formula):
            return self._reified(node, operands)
        if type(node) is Count:
            return self.terms.total(self._indicators(operands, node.counted), 0)
        return self.terms.build(node, operands)

    @cython.cfunc
    def _junction(self, node: And | Or, literals: list[Literal]) -> Literal:
        is_and, left = type(node) is And, []
        for literal in literals:
            opposite = negation(literal)
            if self._is_true(opposite if is_and else literal):
                return FALSE if is_and else TRUE
            if not self._is_true(literal if is_and else opposite):
                left.append(literal)
        if len(left) > 1:
            return self._reified(node, literals)
        return left[0] if left else TRUE if is_and else FALSE

    @cython.cfunc
    def _comparison(self, node: Linear, operands: list[Handle]) -> Literal:
        allowed, coefficients = node.allowed, node.coefficients
        if coefficients == UNARY and isinstance(node.operands[0], Formula):
            if 1 in allowed:
                return TRUE if 0 in allowed else operands[0]
            return negation(operands[0]) if 0 in allowed else FALSE
        xs = self._as_taken(node, operands)
        if coefficients == UNARY:
            return self._membership(xs[0], allowed)
        if coefficients == DIFFERENCE and xs[0] > xs[1]:
            xs, allowed = xs[::-1], _opposite(allowed)
        if len(xs) > 2 and (total := self.terms.known_total(list(zip(coefficients, xs)))):  # noqa: B905
            return self._membership(total, allowed)
        return self._sum_within(coefficients, xs, allowed)

    @cython.cfunc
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

    @cython.cfunc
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

    @cython.cfunc
    def _reified(self, formula: Formula, operands: list[Handle]) -> Literal:
        literal = self.variables.new_boolean()
        self._meanings[literal[0]] = _Meaning(literal, formula, operands, True)
        self._meanings[literal[0] ^ 1] = _Meaning(negation(literal), formula, operands, False)
        return literal

    @cython.cfunc
    def _need(self, literal: Literal) -> Literal:
        side = literal[0]
        if side in self._meanings and side not in self._needed:
            self._needed[side] = None
            self._waiting.append(self._meanings[side])
        return literal

    @cython.cfunc
    def _as_integer(self, literal: Literal) -> View:
        self._need(negation(literal))
        return self.variables.as_integer(self._need(literal))

    @cython.cfunc
    def _as_view(self, node: Expression, handle: Handle) -> View:
        return handle if isinstance(node, Term) else self._as_integer(handle)

    @cython.cfunc
    def _as_taken(self, node: Expression, handles: list[Handle]) -> list[Handle]:
        """`and` and `or` take literals, and every other node views."""
        if type(node) is And or type(node) is Or:
            return handles
        operands: tuple[Expression, ...] = node.operands
        return [self._as_view(operands[place], handles[place]) for place in range(len(handles))]

    @cython.cfunc
    def _post_waiting(self) -> None:
        waiting = self._waiting
        while waiting:
            place = len(waiting) - 1
            if not self._engine.has_failed:
                self._post(waiting[place])
            del waiting[place]
            self._deadline.check()

    @cython.cfunc
    def _post(self, meaning: _Meaning) -> None:
        when, formula = meaning.literal, meaning.formula
        operands, holds = meaning.operands, meaning.holds
        if self._is_true(negation(when)):
            return
        if self._is_true(when):
            when = TRUE
        if type(formula) is And or type(formula) is Or:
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

    @cython.cfunc
    def _post_junction(
        self, when: Literal, junction: And | Or, literals: list[Literal], holds: cython.bint
    ) -> None:
        parts = literals if holds else [negation(literal) for literal in literals]
        if (type(junction) is Or) != holds:
            for part in parts:
                self._engine.add_clause([negation(when), self._need(part)])
        elif not any(map(self._is_true, parts)):
            self._engine.add_clause([negation(when)] + [self._need(part) for part in parts])
            if when != TRUE or self._has_junction(parts):
                self.structures.disjunctions.append((when, parts))

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _has_junction(self, literals: list[Literal]) -> bool:
        meaning: _Meaning | None
        for literal in literals:
            meaning = self._meanings.get(literal[0])
            if meaning is not None and type(meaning.formula) in (And, Or):
                return True
        return False

    @cython.cfunc
    def _post_sum(self, weighted: list[tuple[int, View]], allowed: IntSet, when: Literal) -> None:
        total = self.terms.known_total(weighted) if len(weighted) > 1 else None
        if total is None and len(weighted) > 2 and when == TRUE and _is_range(allowed):
            total = self.terms.total(weighted, 0)  # as FlatZinc bounds a sum that it names
        if total is None:
            self.inequalities.within(weighted, allowed, when)
        else:
            self.variables.confine(total, allowed, when)


@cython.cfunc
@cython.exceptval(-1, check=False)
def _is_range(allowed: IntSet) -> bool:
    return len(allowed.spans) == 1 and -INFINITY < allowed.low < allowed.high < INFINITY
