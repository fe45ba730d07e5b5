"""Walks a constraint's expressions, and gives each a view or a literal."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import cython
from cython.cimports.clpgenet.checkers.complete.loading.pairs import mirrored, negation, shifted

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.formulas import Formulas, Handle, Meaning
from clpgenet.checkers.complete.loading.inequalities import Inequalities
from clpgenet.checkers.complete.loading.pairs import FALSE, MODERATE, TRUE, Literal, View
from clpgenet.checkers.complete.loading.posting import Packing, Posting
from clpgenet.checkers.complete.loading.terms import Terms
from clpgenet.checkers.complete.loading.variables import Variables
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.expressions import (
    And,
    Count,
    Expression,
    Formula,
    Linear,
    Or,
    Sum,
    Term,
    Variable,
)
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import UNARY, as_formula
from clpgenet.source.deadline import Deadline
from clpgenet.source.poller import Poller


def _poster(node: Expression) -> Callable[[Posting, Formula, Sequence[View], Literal], None] | None:
    from clpgenet.checkers.complete.loading.global_constraints import POSTERS

    return POSTERS.get(type(node))


@cython.cfunc
@cython.exceptval(-1)
def _is_decomposed(node: Expression) -> cython.bint:
    if not isinstance(node, Formula) or isinstance(node, Linear | And | Or):
        return False
    return isinstance(node, GlobalConstraint) and not _poster(node)


@cython.cfunc
def _first_tested(node: Expression) -> Any:
    if type(node) is Or:
        node = node.operands[0]
    return node.operands[0] if type(node) is Linear and node.operands else None


@cython.cfunc
@cython.exceptval(-1)
def _may_count_values(terms: tuple[Expression, ...]) -> cython.bint:
    """Whether two terms in a row begin by testing the same thing."""
    before = None
    for term in terms:
        tested = _first_tested(term)
        if tested is not None and tested is before:
            return True
        before = tested
    return False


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
    _formulas: Formulas
    _domain_of: Any
    _poller: Poller
    _handles: dict[Expression, Handle]  # of all but the variables
    _alike: dict[Hashable, Handle]
    _decompositions: dict[Expression, Formula]
    _required: list[None]

    def __init__(self, engine: Engine, domain_of: Callable[[Variable], IntSet]) -> None:
        self._engine, self._domain_of, self._poller = engine, domain_of, Poller(Deadline())
        self.variables = Variables(engine)
        self.inequalities = Inequalities(engine, self.variables)
        self.terms = Terms(engine, self.variables, self.inequalities)
        self.posting = Posting(engine, self.variables, self.inequalities, self.terms)
        self.structures = self.posting.structures
        self._formulas = Formulas(engine, self.posting)
        self.views, self._handles, self._alike = {}, {}, {}
        self._decompositions, self._required = {}, []
        parts = self.variables, self.inequalities, self.terms, self.structures, self._formulas
        self.tables = [table for part in parts for table in part.tables]
        self.tables += [self.views, self._handles, self._alike]
        self.tables += [self._decompositions, self._required]

    @property
    def constraint_count(self) -> int:
        """Of those that did more than bound one term."""
        return len(self._required)

    @property
    def handles(self) -> dict[Expression, Handle]:
        return self._handles

    def poll(self, deadline: Deadline) -> None:
        self._poller, self.posting.deadline = Poller(deadline), deadline

    def require(self, formula: Formula, when: Literal = TRUE) -> None:
        """`when -> formula`. If the deadline cuts this short, it can be asked again."""
        goal: Formula
        goals, opened = [formula], set()
        while goals and not self._engine.has_failed:
            goal = goals.pop()
            if type(goal) is And:
                goals.extend(() if goal in opened else reversed(goal.operands))
                opened.add(goal)
            elif type(goal) is Linear and goal.coefficients == UNARY:
                self._require_membership(goal, when, goals)
            elif _is_decomposed(goal):
                goals.append(self._decomposition(goal))
                self._note_packing(goal, when)
            elif not (when == TRUE and type(goal) is Linear and self._merge(goal)):
                operands = self._as_taken(goal, [self._handle(x) for x in goal.operands])
                if type(goal) is Linear and _may_count_values(goal.operands):
                    goal, operands = self._regrouped_comparison(goal, operands)
                self._post(when, goal, operands, True)
                self._required.append(None)
        self._post_waiting()

    @cython.ccall
    def view(self, expression: Expression) -> View:
        view = self._as_view(expression, self._handle(expression))
        self._post_waiting()
        return view

    def free_sides(self) -> list[int]:
        """Of the Booleans that a solution of the model may leave open."""
        return self._formulas.unneeded_sides() + self.inequalities.free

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

    def _note_packing(self, goal: Formula, when: Literal) -> None:
        from clpgenet.model.constraints.binpacking import BinPacking

        if type(goal) is BinPacking and when == TRUE and min(goal.sizes, default=0) >= 0:
            loads = [self.view(load) for load in goal.operands[len(goal.sizes) :]]
            self.structures.packings.append(Packing(goal.sizes, loads))

    def _regrouped(self, node: Any, xs: list[View]) -> list[tuple[int, View]]:
        from clpgenet.checkers.complete.loading.values_in_use import regrouped

        weighted = list(zip(node.coefficients, xs, strict=True))
        return regrouped(self.posting, weighted, node.operands, self._loaded)

    def _regrouped_comparison(self, node: Any, xs: list[View]) -> tuple[Linear, list[View]]:
        weights, views = zip(*self._regrouped(node, xs), strict=True)
        return Linear(weights, (), node.allowed), list(views)

    def _loaded(self, node: Expression) -> Handle:
        return self._known(node)

    def counted(self, count: Count) -> list[tuple[int, View]]:
        return self._indicators([self.view(x) for x in count.operands], count.counted)

    @cython.cfunc
    def _indicators(self, xs: Sequence[View], counted: IntSet) -> list[tuple[int, View]]:
        formulas = self._formulas
        return [(1, formulas.as_integer(formulas.membership(x, counted))) for x in xs]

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
        node: Expression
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
                    self._poller.poll()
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
        if _is_decomposed(node):
            return (self._decomposition(node),)
        return node.operands

    @cython.cfunc
    def _decomposition(self, node: Any) -> Formula:
        if node not in self._decompositions:
            self._decompositions[node] = as_formula(node.decompose())
        return self._decompositions[node]

    @cython.cfunc
    def _build(self, node: Expression, operands: list[Handle]) -> Handle:
        if type(node) is Linear:
            return self._comparison(node, operands)
        if _is_decomposed(node):
            return operands[0]
        operands = self._as_taken(node, operands)
        key = (type(node), node.parameters, *operands)
        handle = self._alike.get(key)
        if handle is None:
            handle = self._alike[key] = self._new_handle(node, operands)
        return handle

    @cython.cfunc
    def _new_handle(self, node: Expression, operands: list[Handle]) -> Handle:
        if type(node) is And or type(node) is Or:
            return self._formulas.junction(node, operands)
        if isinstance(node, Formula):
            return self._formulas.reified(node, operands)
        if type(node) is Count:
            total = self.terms.total(self._indicators(operands, node.counted), 0)
            self.structures.counts.append((operands, node.counted, total))
            return total
        if type(node) is Sum and _may_count_values(node.operands):
            return self.terms.total(self._regrouped(node, operands), node.offset)
        return self.terms.build(node, operands)

    @cython.cfunc
    def _comparison(self, node: Linear, operands: list[Handle]) -> Literal:
        if (
            len(operands) == 1
            and isinstance(node.operands[0], Formula)
            and node.coefficients == UNARY
        ):
            if 1 in node.allowed:
                return TRUE if 0 in node.allowed else operands[0]
            return negation(operands[0]) if 0 in node.allowed else FALSE
        operands = self._as_taken(node, operands)
        if _may_count_values(node.operands):
            node, operands = self._regrouped_comparison(node, operands)
        return self._formulas.comparison(node, operands)

    @cython.cfunc
    def _as_view(self, node: Expression, handle: Handle) -> View:
        return handle if isinstance(node, Term) else self._formulas.as_integer(handle)

    @cython.cfunc
    def _as_taken(self, node: Expression, handles: list[Handle]) -> list[Handle]:
        """`and` and `or` take literals, and every other node views."""
        if type(node) is And or type(node) is Or:
            return handles
        operands: tuple[Expression, ...] = node.operands
        return [self._as_view(operands[place], handles[place]) for place in range(len(handles))]

    @cython.cfunc
    def _post_waiting(self) -> None:
        meaning: Meaning | None
        waiting = self._formulas.waiting
        while waiting:
            place = len(waiting) - 1
            side = waiting[place]
            meaning, holds = self._formulas.meaning(side), side & 1 == 0
            assert meaning is not None
            if not self._engine.has_failed:
                self._post((side, 1 if holds else 0), meaning.formula, meaning.operands, holds)
            del waiting[place]
            self._poller.poll()

    @cython.cfunc
    def _post(
        self, when: Literal, formula: Formula, operands: list[Handle], holds: cython.bint
    ) -> None:
        """`when ->` the formula, or its negation."""
        if self.variables.is_false(when):
            return
        if self.variables.is_true(when):
            when = TRUE
        if type(formula) is And or type(formula) is Or:
            self._formulas.post_junction(when, formula, operands, holds)
        elif type(formula) is Linear:
            self._formulas.post_comparison(when, formula, operands, holds)
        elif holds and (post := _poster(formula)):
            post(self.posting, formula, operands, when)
        else:
            fails = negation(self._handle(self._decomposition(formula)))
            self._engine.add_clause([negation(when), self._formulas.need(fails)])
