"""States a store as a CP-SAT model.

A global constraint is decomposed, unless it must hold and CP-SAT has a form of its own for it.
"""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python.cp_model import Constraint, CpModel, Domain, IntervalVar, LinearExpr

from clpgenet.model import expressions as model
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.circuit import Circuit
from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn
from clpgenet.model.constraints.inverse import Inverse
from clpgenet.model.constraints.regular import Regular
from clpgenet.model.constraints.subcircuit import Subcircuit
from clpgenet.model.constraints.table import Table
from clpgenet.model.expressions import OPERATORS, Expression, Formula
from clpgenet.model.intset import BOOLEAN, INFINITY, NATURAL, IntSet
from clpgenet.model.logic import as_formula, conjuncts, unwrap
from clpgenet.model.model import Objective
from clpgenet.model.traversal import fold
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError

_LARGEST = 2**62 - 1  # CP-SAT's integers
_POSITIVE = IntSet.between(1, INFINITY)
Term = Any  # a CP-SAT variable, or a negated Boolean one


def _domain(values: IntSet) -> Domain:
    ends = [-INFINITY - 1 if end == -INFINITY else end for span in values.spans for end in span]
    return Domain.from_flat_intervals(ends)


def _parts(node: Expression) -> Sequence[Expression]:
    return [as_formula(node.decompose())] if isinstance(node, GlobalConstraint) else node.operands


class Translation:
    def __init__(self, store: Store, objective: Objective | None, deadline: Deadline) -> None:
        self.model = CpModel()
        self._deadline, self._store = deadline, store
        self.variables = [self._new(store.domain(variable)) for variable in store.variables]
        self._built: dict[Expression, Term] = dict(
            zip(store.variables, self.variables, strict=True)
        )
        self._require_all(store.constraints)
        if objective is not None:
            aim = self.model.maximize if objective.maximize else self.model.minimize
            aim(self._term(objective.expression))

    def _new(self, values: IntSet) -> Term:
        if values.low < -_LARGEST or values.high > _LARGEST:
            raise ClpError("CP-SAT's integers end at 2^62; use `--solver auto`")
        if values == BOOLEAN:
            return self.model.new_bool_var("")
        return self.model.new_int_var_from_domain(_domain(values), "")

    def _between(self, low: int, high: int) -> Term:
        return self._new(IntSet.between(low, high))

    def _term(self, expression: Expression) -> Term:
        return fold(expression, self._build, self._built, _parts)

    def _require_all(self, formulas: Sequence[Formula]) -> None:
        for formula in conjuncts(formulas, through_holds=True):
            self._deadline.check()
            self._require(formula, [self._term(operand) for operand in formula.operands])

    def _require(self, formula: Formula, xs: list[Term]) -> None:
        match formula:
            case model.Linear():
                total = LinearExpr.weighted_sum(xs, formula.coefficients)
                self._confine(total, formula.allowed)
            case model.Or():
                self.model.add_bool_or(xs)
            case AllDifferent():
                self.model.add_all_different(xs)
            case Table():
                self.model.add_allowed_assignments(xs, self._possible_rows(formula))
            case Circuit() | Subcircuit() if len(xs) > 1:
                self._require_circuit(formula, xs)
            case Cumulative():
                self._require_cumulative(formula, xs)
            case Diffn():
                self._require_diffn(formula, xs)
            case Regular():
                self._require_regular(formula, xs)
            case Inverse():
                n = len(xs) // 2
                forward = [self._place(x, formula.first_y, n) for x in xs[:n]]
                self.model.add_inverse(
                    forward, [self._place(y, formula.first_x, n) for y in xs[n:]]
                )
            case _:
                assert isinstance(formula, GlobalConstraint)
                self._require_all([as_formula(formula.decompose())])

    def _build(self, node: Expression, xs: list[Term]) -> Term:
        self._deadline.check()
        if isinstance(node, Formula):
            is_its_part = isinstance(node, GlobalConstraint) or unwrap(node) is not node
            return xs[0] if is_its_part else self._truth(node, xs)
        cp, result = self.model, self._between(node.low, node.high)
        match node:
            case model.Sum():
                cp.add(result == LinearExpr.weighted_sum(xs, node.coefficients) + node.offset)
            case model.Count():
                cp.add(result == sum(self._within(x, node.counted) for x in xs))
            case model.Absolute():
                cp.add_abs_equality(result, xs[0])
            case model.Minimum():
                cp.add_min_equality(result, xs)
            case model.Maximum():
                cp.add_max_equality(result, xs)
            case model.Element():
                self._element(node, xs[0], xs[1:], result)
            case model.Lookup():
                self._element(node, xs[0], node.table, result)
            case model.Operation(operator="*"):
                cp.add_multiplication_equality(result, xs)
            case model.Operation(operator="^"):
                self._power(node, xs[0], xs[1], result)
            case model.Operation():
                self._division(node, xs[0], xs[1], result)
        return result

    def _truth(self, formula: Formula, xs: list[Term]) -> Term:
        match formula:
            case model.Linear():
                total = LinearExpr.weighted_sum(xs, formula.coefficients)
                return self._within(total, formula.allowed)
            case model.And():
                return self._all(xs)
        assert isinstance(formula, model.Or)
        return self._any(xs)

    def _confine(self, total: Term, allowed: IntSet) -> Constraint:
        if not allowed:  # OR-Tools takes a constant to lie in the empty domain
            return self.model.add_bool_or([])
        return self.model.add_linear_expression_in_domain(total, _domain(allowed))

    def _within(self, total: Term, allowed: IntSet) -> Term:
        truth = self.model.new_bool_var("")
        for values, literal in ((allowed, truth), (~allowed, ~truth)):
            self._confine(total, values).only_enforce_if(literal)
        return truth

    def _equals(self, x: Term, value: int) -> Term:
        return self._within(x, IntSet.of([value]))

    def _all(self, literals: Sequence[Term]) -> Term:
        truth = self.model.new_bool_var("")
        self.model.add_bool_and(literals).only_enforce_if(truth)
        self.model.add_bool_or([truth, *(~literal for literal in literals)])
        return truth

    def _any(self, literals: Sequence[Term]) -> Term:
        truth = self.model.new_bool_var("")
        self.model.add_bool_or(literals).only_enforce_if(truth)
        self.model.add_bool_and([~literal for literal in literals]).only_enforce_if(~truth)
        return truth

    def _possible_rows(self, table: Table) -> list[tuple[int, ...]]:
        return [
            row
            for row in sorted(table.rows)
            if all(x.low <= cell <= x.high for x, cell in zip(table.operands, row, strict=True))
        ]

    def _clamped(self, x: Term, bounds: Expression, low: int, high: int) -> Term:
        if low <= bounds.low and bounds.high <= high:
            return x
        raised, result = self._between(low, max(high, bounds.high)), self._between(low, high)
        self.model.add_max_equality(raised, [x, low])
        self.model.add_min_equality(result, [raised, high])
        return result

    def _element(
        self, node: model.Element | model.Lookup, index: Term, items: Sequence[Term], result: Term
    ) -> None:
        index = self._clamped(index, node.operands[0], node.first, node.first + len(items) - 1)
        self.model.add_element(index - node.first, items, result)

    def _division(self, node: model.Operation, a: Term, b: Term, result: Term) -> None:
        """`a = b * quotient + remainder`, with the remainder's sign as the operator has it."""
        cp = self.model
        reach, divisor = (max(-x.low, x.high, 1) for x in node.operands)
        quotient, remainder = self._between(-reach, reach), self._between(-divisor, divisor)
        product = self._between(-reach - divisor, reach + divisor)
        size, divisor_size = self._between(0, divisor), self._between(0, divisor)
        cp.add_multiplication_equality(product, [b, quotient])
        cp.add_abs_equality(size, remainder)
        cp.add_abs_equality(divisor_size, b)
        undefined = self._equals(b, 0)
        cp.add(a == product + remainder).only_enforce_if(~undefined)
        cp.add(size < divisor_size).only_enforce_if(~undefined)
        upward = self._within(b if node.operator in ("div", "mod") else a, NATURAL)
        cp.add(remainder >= 0).only_enforce_if(upward)
        cp.add(remainder <= 0).only_enforce_if(~upward)
        wanted = quotient if node.operator in ("div", "quot") else remainder
        cp.add(result == wanted).only_enforce_if(~undefined)
        cp.add(result == 0).only_enforce_if(undefined)

    def _power(self, node: model.Operation, a: Term, b: Term, result: Term) -> None:
        cp, (base, exponent) = self.model, node.operands
        reach = max(-base.low, base.high)
        cp.add(result == 0).only_enforce_if(self._within(b, ~NATURAL))
        if reach <= 1:
            # The exponent may be huge, and then only its parity matters.
            odd, half = self._between(0, 1), self._between(exponent.low // 2, exponent.high // 2)
            cp.add(b == 2 * half + odd)
            positive, size = self._within(b, _POSITIVE), self._between(0, 1)
            cp.add_abs_equality(size, a)
            cp.add(result == 1).only_enforce_if(self._equals(b, 0))
            cp.add(result == a).only_enforce_if([positive, odd])
            cp.add(result == size).only_enforce_if([positive, ~odd])
            return
        power = self._between(1, 1)
        for count in range(exponent.high + 1):
            if count > 0:
                bound = OPERATORS["^"](reach, count)
                previous, power = power, self._between(-bound, bound)
                cp.add_multiplication_equality(power, [previous, a])
            cp.add(result == power).only_enforce_if(self._equals(b, count))

    def _require_circuit(self, circuit: Circuit | Subcircuit, xs: list[Term]) -> None:
        nodes, arcs = IntSet.between(circuit.first, circuit.first + len(xs) - 1), []
        for node, (operand, x) in enumerate(zip(circuit.operands, xs, strict=True)):
            self._deadline.check()
            values = IntSet.between(operand.low, operand.high)
            if type(operand) is model.Variable:
                values = self._store.domain(operand)
            targets = values & nodes
            if isinstance(circuit, Circuit):  # CP-SAT leaves out a node that has a loop
                targets &= ~IntSet.of([circuit.first + node])
            own = [(node, v - circuit.first, self._equals(x, v)) for v in targets.values()]
            self.model.add_exactly_one(literal for *_, literal in own)
            arcs += own
        if arcs:
            self.model.add_circuit(arcs)

    def _place(self, x: Term, first: int, count: int) -> Term:
        """Which of the `count` values from `first` on `x` has. It must have one."""
        place = self._between(0, count - 1)
        self.model.add(place == x - first)
        return place

    def _amounts(self, operands: Sequence[Expression], xs: Sequence[Term]) -> list[Term]:
        """Requires that none is negative, which CP-SAT wants to see in their domains."""
        return [
            x if operand.low >= 0 else self._place(x, 0, max(operand.high, 0) + 1)
            for operand, x in zip(operands, xs, strict=True)
        ]

    def _all_positive(self, operands: Sequence[Expression], xs: Sequence[Term]) -> Term:
        doubts = [
            self._within(x, _POSITIVE) for o, x in zip(operands, xs, strict=True) if o.low < 1
        ]
        return self._all(doubts) if doubts else True

    def _interval(
        self, start: Expression, size: Expression, amount: Term, is_present: Term
    ) -> IntervalVar:
        """CP-SAT keeps an empty interval out of the others, so ours is absent when it is empty."""
        cp, first = self.model, self._term(start)
        self._deadline.check()
        if size.low == size.high >= 0:
            return cp.new_optional_fixed_size_interval_var(first, size.low, is_present, "")
        end = self._between(start.low, start.high + max(size.high, 0))
        cp.add(end == first + amount)
        return cp.new_optional_interval_var(first, amount, end, is_present, "")

    def _require_cumulative(self, formula: Cumulative, xs: list[Term]) -> None:
        n, operands = formula.task_count, formula.operands
        needs, amounts = operands[n:-1], self._amounts(operands[n:-1], xs[n:-1])
        (capacity,) = self._amounts(operands[-1:], xs[-1:])
        tasks = [
            self._interval(
                start, needs[i], amounts[i], self._all_positive(needs[i::n], amounts[i::n])
            )
            for i, start in enumerate(operands[:n])
        ]
        if operands[-1].low == 1 and all(x.high <= 1 for x in operands[2 * n :]):
            self.model.add_no_overlap(tasks)
        else:
            self.model.add_cumulative(tasks, amounts[n:], capacity)

    def _require_diffn(self, formula: Diffn, xs: list[Term]) -> None:
        n, operands = formula.rectangle_count, formula.operands
        sizes = operands[2 * n :]
        amounts = self._amounts(sizes, xs[2 * n :])
        has_area = [self._all_positive(sizes[i::n], amounts[i::n]) for i in range(n)]
        sides = [
            self._interval(operands[i], sizes[i], amounts[i], has_area[i % n]) for i in range(2 * n)
        ]
        self.model.add_no_overlap_2d(sides[:n], sides[n:])

    def _require_regular(self, formula: Regular, xs: list[Term]) -> None:
        """States are renumbered and impossible values dropped, as either may be too large."""
        low, high = min(x.low for x in formula.operands), max(x.high for x in formula.operands)
        states = dict.fromkeys([formula.start, *formula.moves.values()])
        numbers = {state: number for number, state in enumerate(states)}
        moves = [
            (numbers[state], value, numbers[following])
            for (state, value), following in formula.moves.items()
            if state in numbers and low <= value <= high
        ]
        finals = [number for state, number in numbers.items() if state in formula.finals]
        if moves and finals:
            self.model.add_automaton(xs, 0, finals, moves)
        else:
            self.model.add_bool_or([])
