# cython: annotation_typing=False
"""Turns a model's expressions into a netlist."""

from collections.abc import Sequence
from functools import partial
from itertools import repeat
from math import isqrt, prod

import cython  # noqa: F401 (it is compiled)

from clpgenet.gates.flat.netlist import (
    NO_TABLE,
    Form,
    Kind,
    Netlist,
    UnsuitedError,
    weighted_sum,
)
from clpgenet.kernel.operators import NAMES
from clpgenet.model import expressions as model
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.table import Table
from clpgenet.model.expressions import OPERATORS, And, Expression, Formula, Linear, Or, Variable
from clpgenet.model.intset import INFINITY, NONZERO, ZERO, IntSet
from clpgenet.model.logic import as_formula
from clpgenet.model.traversal import fold
from clpgenet.source.deadline import Deadline

_MOST_COMBINATIONS = 1 << 14  # of a `table` that becomes a look-up
_FAN_IN = 8  # a maximum reads all its inputs again, so a wide one is a tree
_MOST_OPENED = 32  # operands of `or`s inside an `or` that join its own
_WORST = 1 << 40  # of a distance, as in evaluator.py


class Translation:
    """It raises `UnsuitedError` for a global constraint that would have to be decomposed, unless
    it `decomposes`. What a refused constraint leaves in the netlist is read by nothing."""

    def __init__(self, domains: Sequence[IntSet], deadline: Deadline, *, decomposes: bool) -> None:
        self._deadline = deadline
        self.netlist, self._decomposes = Netlist(domains), decomposes
        self._forms: dict[Expression, Form] = {}
        self._memberships: dict[tuple[Form, IntSet], Form] = {}
        self._alike: dict[object, Form] = {}
        self._truth_tables: dict[object, tuple[int, ...]] = {}
        self._symmetric: dict[tuple[int, int], bool] = {}

    def form(self, expression: Expression) -> Form:
        """A formula's is its truth value."""
        known = self._forms.get(expression)
        return known or fold(expression, self._shared, self._forms, self._parts)

    def require(self, constraint: Formula) -> None:
        netlist = self.netlist
        if type(constraint) is AllDifferent:
            netlist.require_different([self.form(x) for x in constraint.operands])
        elif type(constraint) is Linear and len(constraint.allowed.spans) == 1:
            netlist.require(self._total(constraint), *constraint.allowed.spans[0])
        elif type(constraint) is Or:
            self._require_any(_opened(constraint))
        else:
            netlist.require(self._violation(constraint), -INFINITY, 0)

    def _require_any(self, alternatives: Sequence[Expression]) -> None:
        """A clause counts its true literals. Where a sum can be nearly right, that is a guide."""
        netlist, truths = self.netlist, [self.form(x) for x in alternatives]
        sources = [own[0] for _, inputs in truths for own in inputs]
        if any(netlist.nodes[source].kind is Kind.MEMBERSHIP for source in sources):
            least = self._extreme(-1, [self._violation(x) for x in alternatives])
            netlist.require(least, -INFINITY, 0)
        else:
            netlist.require(weighted_sum(repeat(1), truths), 1, INFINITY)

    def _violation(self, formula: Expression) -> Form:
        violations = []
        for part in _opened(formula) if type(formula) is And else [formula]:
            if type(part) is Linear and part.allowed:
                violations.append(self._distance(self._total(part), part.allowed))
            else:
                violations.append(weighted_sum([-1], [self.form(part)], 1))
        return weighted_sum(repeat(1), violations)

    def _total(self, comparison: Linear) -> Form:
        return weighted_sum(comparison.coefficients, map(self.form, comparison.operands))

    def _parts(self, node: Expression) -> Sequence[Expression]:
        if type(node) is Linear:
            return node.operands
        if type(node) is And or type(node) is Or:
            return _opened(node)
        if not isinstance(node, GlobalConstraint) or self._is_small_table(node):
            return node.operands
        if not self._decomposes:
            raise UnsuitedError
        return [as_formula(node.decompose())]

    def _is_small_table(self, node: Expression) -> bool:
        sizes = (x.high - x.low + 1 for x in node.operands)
        return type(node) is Table and prod(sizes) <= _MOST_COMBINATIONS

    def _shared(self, node: Expression, forms: list[Form]) -> Form:
        """Models say the same thing in many places, and it is translated once."""
        if type(node) is Variable:
            return self._translate(node, forms)
        key = (type(node), node.parameters, *map(id, forms))
        if (form := self._alike.get(key)) is None:
            self._deadline.check()
            form = self._alike[key] = self._translate(node, forms)
        return form

    def _translate(self, node: Expression, forms: list[Form]) -> Form:
        if isinstance(node, Linear):
            return self._membership(weighted_sum(node.coefficients, forms), node.allowed)
        if isinstance(node, Variable):
            own = self.netlist.nodes[node.index]
            return (own.low, ()) if own.low == own.high else (0, ((node.index, NO_TABLE, 0, 1),))
        if isinstance(node, model.Constant):
            return node.low, ()
        if isinstance(node, model.Sum):
            return weighted_sum(node.coefficients, forms, node.offset)
        if isinstance(node, Or):
            return self._membership(weighted_sum(repeat(1), forms), NONZERO)
        if isinstance(node, And):
            return self._membership(weighted_sum(repeat(-1), forms, len(forms)), ZERO)
        if isinstance(node, model.Count):
            return weighted_sum(repeat(1), [self._membership(x, node.counted) for x in forms])
        if isinstance(node, (model.Maximum, model.Minimum)):
            return self._extreme(1 if type(node) is model.Maximum else -1, forms)
        if isinstance(node, model.Absolute):
            return self._extreme(1, [forms[0], weighted_sum([-1], forms)])
        if isinstance(node, model.Operation):
            return self._operation(node, *forms)
        if isinstance(node, model.Lookup):
            return self._look_up(weighted_sum([1], forms, -node.first), node.table)
        if isinstance(node, model.Element):
            return self._element(weighted_sum([1], forms, -node.first), forms[1:])
        if isinstance(node, Table) and self._is_small_table(node):
            return self._table(node, forms)
        return forms[0]  # of a decomposition

    def _membership(self, form: Form, allowed: IntSet) -> Form:
        """A test of one wire is made once, however many places have it."""
        if len(form[1]) != 1:
            return self._new_membership(self.netlist.on_one_source(form), allowed)
        if (truth := self._memberships.get(key := (form, allowed))) is None:
            truth = self._memberships[key] = self._new_membership(form, allowed)
        return truth

    def _new_membership(self, form: Form, allowed: IntSet) -> Form:
        netlist = self.netlist
        spans = allowed.spans
        if allowed.size == 1 and (truth := netlist.equality(form, allowed.low)):
            return truth
        is_all_but_one = len(spans) == 2 and allowed.size == NONZERO.size
        if is_all_but_one and (truth := netlist.equality(form, spans[0][1] + 1)):
            return weighted_sum([-1], [truth], 1)
        tabulated = netlist.applied(form, allowed, lambda value: int(value in allowed))
        return tabulated or netlist.node(Kind.MEMBERSHIP, (netlist.operand(form),), 0, 1, allowed)

    def _distance(self, form: Form, allowed: IntSet) -> Form:
        netlist = self.netlist
        tabulated = netlist.applied(form, (Kind.DISTANCE, allowed), partial(_distance, allowed))
        return tabulated or netlist.node(
            Kind.DISTANCE, (netlist.operand(form),), 0, _WORST, allowed
        )

    def _extreme(self, sign: int, forms: Sequence[Form]) -> Form:
        """The greatest, or with a sign of -1 the least."""
        netlist, forms = self.netlist, [weighted_sum([sign], [form]) for form in forms]
        while len(forms) > _FAN_IN:
            forms = [
                self._extreme(1, forms[n : n + _FAN_IN]) for n in range(0, len(forms), _FAN_IN)
            ]
        bounds = [netlist.bounds(form) for form in forms]
        low, high = max(own[0] for own in bounds), max(own[1] for own in bounds)
        floor = next(form for form, own in zip(forms, bounds, strict=True) if own[0] == low)
        rivals = [
            x for x, own in zip(forms, bounds, strict=True) if own[1] > low and x is not floor
        ]
        greatest: Form | None = floor if not rivals else None
        if len(rivals) == 1:
            excess = netlist.applied(weighted_sum([1, -1], [*rivals, floor]), max, partial(max, 0))
            greatest = excess and weighted_sum([1, 1], [excess, floor])
        if greatest is None:
            inputs = tuple([netlist.operand(form) for form in (floor, *rivals)])
            greatest = netlist.node(Kind.MAXIMUM, inputs, low, high)
        return weighted_sum([sign], [greatest])

    def _operation(self, node: model.Operation, left: Form, right: Form) -> Form:
        netlist, function = self.netlist, OPERATORS[node.operator]
        if node.operator == "*" and not (left[1] and right[1]):
            return weighted_sum([right[0]], [left]) if left[1] else weighted_sum([left[0]], [right])
        # A form's bounds can be wider than its expression's, where a power would be huge.
        base = node.operands[0]
        if not right[1] and (
            tabulated := netlist.applied(
                left,
                (node.operator, right[0], base.low, base.high),
                lambda value: function(min(max(value, base.low), base.high), right[0]),
            )
        ):
            return tabulated
        inputs = netlist.operand(left), netlist.operand(right)
        return netlist.node(Kind.OPERATION, inputs, node.low, node.high, NAMES.index(node.operator))

    def _within(self, index: Form, size: int) -> Form:
        low, high = self.netlist.bounds(index)
        if low >= 0 and high < size:
            return index
        clamped = self._extreme(-1, [self._extreme(1, [index, (0, ())]), (size - 1, ())])
        if not clamped[1]:
            return clamped
        # A node of its own, to carry the narrower bounds.
        return self.netlist.node(Kind.MAXIMUM, (self.netlist.operand(clamped),), 0, size - 1, size)

    def _look_up(self, index: Form, values: Sequence[int]) -> Form:
        netlist, last = self.netlist, len(values) - 1
        if not index[1] or (len(index[1]) == 1 and last < _FAN_IN**2):
            tabulated = netlist.applied(index, id(values), lambda n: values[min(max(n, 0), last)])
            if tabulated:
                return tabulated
        return netlist.looked_up(self._within(self._upright(index, values), len(values)), values)

    def _upright(self, index: Form, values: Sequence[int]) -> Form:
        """In a symmetric matrix, `[a, b]` and `[b, a]` are one look-up."""
        side = isqrt(len(values))
        if [own[1:] for own in index[1]] != [(NO_TABLE, 0, 1), (NO_TABLE, 0, side)]:
            return index
        column, row = (self.netlist.nodes[own[0]] for own in index[1])
        first = -index[0] // (side + 1)
        fits = first <= min(row.low, column.low) and max(row.high, column.high) < first + side
        if not fits or index[0] % (side + 1) or side * side != len(values):
            return index
        if (key := (id(values), side)) not in self._symmetric:
            rows = (values[n * side : (n + 1) * side] == values[n::side] for n in range(side))
            self._symmetric[key] = all(rows)
        if not self._symmetric[key]:
            return index
        return index[0], ((*index[1][0][:3], side), (*index[1][1][:3], 1))

    def _element(self, index: Form, options: Sequence[Form]) -> Form:
        netlist, index = self.netlist, self._within(index, len(options))
        if not index[1]:
            return options[index[0]]
        bounds = [netlist.bounds(form) for form in options]
        inputs = tuple([netlist.operand(form) for form in (index, *options)])
        low, high = min(own[0] for own in bounds), max(own[1] for own in bounds)
        return netlist.node(Kind.ELEMENT, inputs, low, high)

    def _table(self, node: Table, forms: Sequence[Form]) -> Form:
        """A look-up in the truth values of all the combinations."""
        ranges = tuple([range(x.low, x.high + 1) for x in node.operands])
        strides = [prod(map(len, ranges[place + 1 :])) for place in range(len(ranges))]
        corner = sum(stride * own[0] for stride, own in zip(strides, ranges, strict=True))
        if (key := (node.rows, ranges)) not in self._truth_tables:
            truths = [0] * prod(map(len, ranges))
            for row in node.rows:
                if all(cell in own for cell, own in zip(row, ranges, strict=True)):
                    truths[sum(map(OPERATORS["*"], strides, row)) - corner] = 1
            self._truth_tables[key] = tuple(truths)
        return self._look_up(weighted_sum(strides, forms, -corner), self._truth_tables[key])


def _opened(junction: Expression) -> Sequence[Expression]:
    parts = list(junction.operands)
    for place, part in enumerate(parts):
        while len(parts) < _MOST_OPENED and type(part) is type(junction):
            parts[place], *rest = part.operands
            part = parts[place]
            parts += rest
    return parts


def _distance(allowed: IntSet, value: int) -> int:
    return min(_WORST, *(max(low - value, value - high, 0) for low, high in allowed.spans))
