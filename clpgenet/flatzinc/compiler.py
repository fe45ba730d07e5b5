"""Builds the model of a FlatZinc file, undoing what flattening did.

A variable that a constraint defines is replaced by its expression. So it is computed and not
searched, and a clause over reified comparisons is a disjunction of those comparisons again.
"""

from collections.abc import Sequence
from math import prod
from typing import Any

import cython
from cython.cimports.clpgenet.flatzinc.items import Constraint, Slot, slots_in

from clpgenet.flatzinc.annotations import read_strategy
from clpgenet.flatzinc.bounds import grounds
from clpgenet.flatzinc.calls import Calls
from clpgenet.flatzinc.fitting import ASSUMED_BOUND, Attempt, attempts, names_in_arrays
from clpgenet.flatzinc.flat_model import FlatModel
from clpgenet.flatzinc.polarity import free_to_rise
from clpgenet.flatzinc.reader import Call, Declaration
from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import Expression, Formula, Integer, Truth, Variable
from clpgenet.model.intset import INFINITY, ZERO, IntSet
from clpgenet.model.model import Clipped, Model, Objective
from clpgenet.model.outputs import Axis, Output, Shape
from clpgenet.model.overflow import TooLargeError
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Origin, Source, Span
from clpgenet.source.poller import Poller

# Every this many links, a chain of definitions gets a real variable, which keeps scopes small.
_LONGEST_CHAIN = 200
_DEFINING = object()


def compile_flatzinc(
    source: Source, deadline: Deadline, *, annotate: bool = False, free_search: bool = True
) -> Model:
    for attempt in attempts(source, deadline):
        try:
            model = _Compiler(attempt, deadline, annotate).model()
        except TooLargeError as error:
            refusal = error
            continue
        return model._replace(strategy=read_strategy(attempt.flat, deadline, free=free_search))
    raise refusal


def _origin(item: Any) -> Origin:
    return Origin(item.span, " ".join(item.span.text.removeprefix("constraint").split()))


@cython.final
@cython.cclass
class _Compiler:
    _flat: FlatModel
    _attempt: Any
    _grounds: dict[Expression, list[Origin]]
    _deadline: Deadline
    _poller: Poller
    _annotate: cython.bint
    _calls: Calls
    _variables: list[Variable]
    _goals: list[Formula]
    _clipped: list[tuple[Slot, bool]]  # and whether it is the upper end

    def __init__(self, attempt: Attempt, deadline: Deadline, annotate: bool) -> None:
        self._flat, self._deadline, self._annotate = attempt.flat, deadline, annotate
        self._attempt, self._grounds = attempt, {}
        self._calls, self._poller = Calls(), Poller(deadline)
        self._variables, self._goals, self._clipped = [], [], []

    def model(self) -> Model:
        slot: Slot
        constraint: Constraint
        flat = self._flat
        self._choose_definitions()
        for slot in flat.slots:
            if slot.value is None:
                self._resolve(slot)
        for constraint in flat.constraints:
            if not constraint.is_absorbed:
                self._poller.poll()
                try:
                    self._add_goal(self._calls.truth(constraint), constraint)
                except ClpError as error:
                    raise self._located(error, constraint) from None
        shown = [self._shown(declaration, value) for declaration, value in flat.shown]
        outputs, keys = [output for output, _ in shown], [x for _, xs in shown for x in xs]
        objective = None
        if flat.solve.method != "satisfy":
            (expression,) = self._expressions([flat.solve.objective], flat.solve.span)
            objective = Objective(expression, flat.solve.method == "maximize")
        for slot in flat.slots:
            slot.definition = None  # a cycle would keep the whole file in memory
        goals = logic.conjuncts(self._goals)
        model = Model(self._variables, goals, outputs, objective, keys, self._what_is_clipped())
        return model._replace(grounds=self._grounds)

    def _choose_definitions(self) -> None:
        constraint: Constraint
        slot: Any
        constraints = self._flat.constraints
        for constraint in constraints:
            self._poller.poll()
            slot = constraint.defines
            if (
                type(slot) is Slot
                and not slot.definition
                and self._calls.can_define(constraint, slot)
            ):
                slot.definition = constraint
        rising = free_to_rise(self._flat, self._deadline)
        for constraint in constraints if rising else []:
            slot = constraint.defines
            if type(slot) is Slot and slot in rising and self._calls.is_switch(constraint, slot):
                slot.definition = constraint
        # A variable with no bounds is better computed, even if no annotation says so.
        unbounded = {
            slot for slot in self._flat.slots if not slot.definition and not slot.domain.is_bounded
        }
        for constraint in constraints if unbounded else []:
            for slot in slots_in(constraint.arguments) if constraint.defines is None else []:
                if slot in unbounded and self._calls.can_define(constraint, slot):
                    slot.definition = constraint
                    unbounded.remove(slot)
                    break

    @cython.cfunc
    def _resolve(self, root: Slot) -> None:
        """Give a slot its value, after the slots that define it. A variable cuts a cycle."""
        slot: Slot
        stack = [root]
        while stack:
            slot = stack[-1]
            if slot.value is not None and slot.value is not _DEFINING:
                stack.pop()
            elif slot.definition is not None and slot.value is None:
                self._visit(slot, stack)
            else:
                self._poller.poll()
                if slot.definition is None:
                    self._search_for(slot)
                else:
                    self._define(slot, slot.definition)

    @cython.cfunc
    def _visit(self, slot: Slot, stack: list[Slot]) -> None:
        """Stack the slots that its definition still waits for."""
        x: Slot
        inputs = slots_in(slot.definition.arguments)
        for x in inputs:
            if x.value is _DEFINING:
                self._search_for(slot)
                return
        slot.value = _DEFINING
        for x in inputs:
            if x.value is None:
                stack.append(x)

    @cython.cfunc
    def _define(self, slot: Slot, definition: Constraint) -> None:
        x: Slot
        guards: list[Truth] = []
        try:
            value = self._calls.solve_for(definition, slot, guards)
        except ClpError as error:
            raise self._located(error, definition) from None
        bounds = arithmetic.as_expression(value)
        for x in slots_in(definition.arguments):
            if x is not slot:
                slot.depth = max(slot.depth, x.depth)
        slot.depth += 1
        if slot.depth > _LONGEST_CHAIN or max(-bounds.low, bounds.high) > ASSUMED_BOUND:
            reach = IntSet.between(bounds.low, bounds.high)
            # The declared domain may be all that keeps later products within 64 bits.
            if slot.depth > _LONGEST_CHAIN or reach != reach & slot.domain:
                slot.domain, slot.depth = slot.domain & reach, 0
                self._search_for(slot)
                return
        slot.value, definition.is_absorbed = value, True
        # A search learns more about a partial sum than about its terms.
        arithmetic.keep_whole(value)
        logic.guard_within(value, slot.domain, guards)
        for guard in guards:
            self._add_goal(guard, definition)
            if self._annotate and guard is not True:
                self._note_grounds(logic.conjuncts(self._goals[-1:]), slot)

    @cython.cfunc
    def _search_for(self, slot: Slot) -> None:
        domain = slot.domain
        if not domain:
            self._add_goal(False, slot)
        elif not slot.domain.is_bounded:
            finite = [abs(end) for span in domain.spans for end in span if abs(end) != INFINITY]
            reach = min(max(finite, default=0) + self._attempt.reach, INFINITY - 1)
            ends = (domain.low, domain.high)
            self._clipped += [(slot, end > 0) for end in ends if abs(end) == INFINITY]
            domain &= IntSet.between(-reach, reach)
        slot.value = Variable(len(self._variables), slot.name, domain or ZERO, slot.span)
        self._variables.append(slot.value)
        if self._annotate:
            self._note_grounds([slot.value], slot)

    def _note_grounds(self, nodes: Sequence[Expression], slot: Slot) -> None:
        if origins := [_origin(own) for own in grounds(slot, self._attempt.causes)]:
            self._grounds.update(dict.fromkeys(nodes, origins))

    def _located(self, error: ClpError, constraint: Constraint) -> ClpError:
        if isinstance(error, TooLargeError):
            operands = [slot.value for slot in slots_in(constraint.arguments)]
            error = error.naming(operands, names_in_arrays(self._flat))
        return error.at(constraint.span)

    def _what_is_clipped(self) -> Clipped:
        solve = self._flat.solve
        if self._attempt.is_clipped:
            return Clipped.SOLUTIONS
        if not self._clipped:
            return Clipped.NOTHING
        only_worse = self._clipped == [(solve.objective, solve.method == "minimize")]
        return Clipped.WORSE_SOLUTIONS if only_worse else Clipped.SOLUTIONS

    @cython.cfunc
    def _add_goal(self, truth: Truth, item: Any) -> None:
        """`item` is the constraint or the slot that it comes from."""
        if truth is True:
            return
        goal = logic.as_formula(truth)
        if self._annotate:
            origin = _origin(item)
            for part in logic.conjuncts([goal]):
                for formula in [part, *part.operands]:
                    if isinstance(formula, Formula):
                        formula.origin = formula.origin or origin
        self._goals.append(goal)

    def _expressions(self, items: Sequence[Any], span: Span) -> tuple[Expression, ...]:
        if not all(isinstance(item, int | Slot) for item in items):
            raise ClpError("expected an integer or a Boolean", span)
        values: list[Integer] = [item.value if type(item) is Slot else item for item in items]
        return arithmetic.as_expressions(values)

    def _shown(self, declaration: Declaration, value: Any) -> tuple[Output, Sequence[Expression]]:
        expressions = self._expressions(
            value if declaration.is_array else [value], declaration.span
        )
        cells, labels = list(expressions), None
        if declaration.kind == "bool":
            numbered = [arithmetic.weighted_sum([(1, cell), (1, 1)]) for cell in cells]
            cells, labels = list(arithmetic.as_expressions(numbered)), ("false", "true")
        if not declaration.is_array:
            return Output(declaration.name, cells[0], labels), expressions
        note = declaration.annotations[0]
        ranges = note.arguments[0] if type(note) is Call and note.arguments else None
        well_formed = type(ranges) is list and all(type(indices) is IntSet for indices in ranges)
        if not ranges or not well_formed or prod(indices.size for indices in ranges) != len(cells):
            raise ClpError("`output_array` needs index ranges that fit the array", declaration.span)
        shape = Shape([Axis(None, range(1, len(cells) + 1))])
        return Output(declaration.name, cells, labels, ranges, shape), expressions
