"""Gives each integer expression a view, and the constraints that compute it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import Any

import cython
from cython.cimports.clpgenet.checkers.complete.loading.inequalities import Inequalities
from cython.cimports.clpgenet.checkers.complete.loading.pairs import (
    at_least,
    at_most,
    constant,
    mirrored,
    negation,
    shifted,
)
from cython.cimports.clpgenet.checkers.complete.loading.variables import Variables

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading import tables
from clpgenet.checkers.complete.loading.pairs import FALSE, MODERATE, TRUE, Literal, View
from clpgenet.checkers.complete.loading.variables import MOST_ENCODED, Choices
from clpgenet.checkers.complete.propagators.element import Element
from clpgenet.checkers.complete.propagators.maximum import Maximum
from clpgenet.checkers.complete.propagators.operation import Operation
from clpgenet.model import expressions as model
from clpgenet.model.constant_array import ConstantArray
from clpgenet.model.expressions import OPERATORS, Expression
from clpgenet.model.intset import INFINITY, ZERO, IntSet

_MOST_INDEX_PAIRS = 20_000  # an index made of two variables is tied to them value by value
_MOST_TABULATED = 64  # values of the one variable in an operation

Weighted = Sequence[tuple[int, View]]


@cython.final
@cython.cclass
class Terms:
    tables = cython.declare(list, visibility="readonly")
    large_tables = cython.declare(object, visibility="readonly")
    operations = cython.declare(list, visibility="readonly")  # operator, operands and result
    _agenda: Any
    _variables: Variables
    _inequalities: Inequalities
    _bounds: Any
    _clause: Any
    _sums: dict[tuple[tuple[int, View], ...], View]
    _pairs: dict[int, Weighted]  # the sums of one or two terms, by their side
    _tied: dict[int, None]
    _constants: dict[ConstantArray, list[View]]

    def __init__(self, engine: Engine, variables: Variables, inequalities: Inequalities) -> None:
        self._agenda, self._variables, self._inequalities = engine.agenda, variables, inequalities
        self._bounds, self._clause = engine.bounds, engine.add_clause
        self._sums, self._pairs, self._tied, self._constants = {}, {}, {}, {}
        self.large_tables = tables.Tables(engine, variables)
        self.operations = []
        self.tables = [
            self._sums,
            self._pairs,
            self._tied,
            self.operations,
            *self.large_tables.tables,
        ]

    def build(self, node: Expression, xs: Sequence[View]) -> View:
        """For any term but a variable or a count."""
        if type(node) is model.Sum:
            return self.total(list(zip(node.coefficients, xs, strict=True)), node.offset)
        if type(node) is model.Operation:
            return self._operation(node, xs[0], xs[1])
        if type(node) is model.Element:
            return self._element(xs[0], xs[1:], node.first)
        if type(node) is model.Lookup:
            return self._element(xs[0], self._views_of(node.array), node.first)
        if type(node) is model.Maximum:
            return self._maximum(xs)
        if type(node) is model.Minimum:
            return mirrored(self._maximum([mirrored(x) for x in xs]))
        if type(node) is model.Absolute:
            return self._absolute(xs[0])
        return constant(node.low)

    @cython.cfunc
    def _views_of(self, array: Any) -> list[View]:
        if array not in self._constants:
            views = {value: constant(value) for value in array.distinct}
            self._constants[array] = [views[value] for value in array.values]
        return self._constants[array]

    def known_total(self, weighted: Weighted) -> View | None:
        """The view of this sum, if it has one already."""
        if (view := self._sums.get(tuple(weighted))) is not None or not self._sums:
            return view
        view = self._sums.get(tuple([(-weight, x) for weight, x in weighted]))
        return view and mirrored(view)

    def total(self, weighted: Weighted, offset: int) -> View:
        size = abs(offset)
        least = most = 0
        for weight, x in weighted:
            low, high = self._bounds(x)
            size += abs(weight) * max(-low, high, abs(x[1]))
            least += weight * (low if weight > 0 else high)
            most += weight * (high if weight > 0 else low)
        if size >= MODERATE:
            return self._wide_total(weighted, offset)
        if len(weighted) == 1 and abs(weighted[0][0]) == 1:
            weight, x = weighted[0]
            return shifted(x if weight > 0 else mirrored(x), offset)
        view = self.known_total(weighted)
        if view is None:
            view = self._variables.new_term(least, most)
            self._sums[tuple(weighted)] = view
            self._inequalities.within([(-1, view), *weighted], ZERO)
            if len(weighted) <= 2 and view[0]:
                self._pairs[view[0]] = weighted
        return shifted(view, offset)

    @cython.cfunc
    def _wide_total(self, weighted: Weighted, offset: int) -> View:
        """One step at a time: the model has seen to it that each partial sum fits."""
        total = constant(offset)
        for weight, x in weighted:
            ends = sorted([weight * end for end in self._bounds(x)])
            part = self._apply("*", constant(weight), x, ends[0], ends[1])
            low, high = self._bounds(total)
            total = self._apply("+", total, part, low + ends[0], high + ends[1])
        return total

    @cython.cfunc
    def _apply(self, operator: str, a: View, b: View, low: int, high: int) -> View:
        result = self._variables.new_term(low, high)
        Operation(self._agenda, operator, a, b, result)
        self.operations.append((operator, a, b, result))
        return result

    def _maximum(self, xs: Sequence[View], floor: int = -INFINITY) -> View:
        ranges = {x: self._bounds(x) for x in xs}
        leader = max(ranges, key=ranges.__getitem__)
        rivals = [x for x, (_, high) in ranges.items() if high > ranges[leader][0] and x != leader]
        if not rivals:
            return leader
        high = max([high for _, high in ranges.values()])
        result = self._variables.new_term(max(ranges[leader][0], floor), high)
        for x in [leader, *rivals]:
            self._inequalities.precede(x, 0, result)
        Maximum(self._agenda, result, [leader, *rivals])
        return result

    @cython.cfunc
    def _absolute(self, x: View) -> View:
        low, high = self._bounds(x)
        if low < 0 < high and self._variables.is_encoded(x):
            return self._lookup(_grouped(self._variables.choices(x), abs))
        return self._maximum([x, mirrored(x)], floor=0)

    def _operation(self, node: model.Operation, a: View, b: View) -> View:
        variables, operator = self._variables, node.operator
        (a_low, a_high), (b_low, b_high) = self._bounds(a), self._bounds(b)
        apply = OPERATORS[operator]
        if b_low == b_high and (variables.size(a) <= _MOST_TABULATED):
            return self._lookup(_grouped(self.choices(a), lambda value: apply(value, b_low)))
        if a_low == a_high and variables.size(b) <= _MOST_TABULATED:
            return self._lookup(_grouped(self.choices(b), lambda value: apply(a_low, value)))
        if operator == "*" and (0, 1) in ((a_low, a_high), (b_low, b_high)):
            switch, other = (a, b) if (a_low, a_high) == (0, 1) else (b, a)
            if self._bounds(other) == (0, 1):
                both = variables.new_boolean()
                variables.tie_all(both, [at_least(a, 1), at_least(b, 1)])
                return variables.as_integer(both)
            return self._element(switch, [constant(0), other], 0)
        rounds_down = operator in ("div", "mod") or (operator in ("quot", "rem") and a_low >= 0)
        if (
            rounds_down
            and 0 < b_low == b_high < MODERATE // 4
            and max(-a_low, a_high) < MODERATE // 4
        ):
            quotient = variables.new_term(a_low // b_low, a_high // b_low)
            remainder = [(1, a), (-b_low, quotient)]
            if operator in ("div", "quot"):
                self._inequalities.within(remainder, IntSet.between(0, b_low - 1))
                return quotient
            result = variables.new_term(0, b_low - 1)
            self._inequalities.within([(-1, result), *remainder], ZERO)
            self._inequalities.within(remainder, IntSet.between(0, b_low - 1))
            return result
        return self._apply(operator, a, b, node.low, node.high)

    def choices(self, view: View) -> Choices:
        """As `Variables.choices`, and a sum of two variables loses the values that they cannot
        make, as the index into a matrix should."""
        side, variables = view[0] & ~1, self._variables
        if side in self._pairs and side not in self._tied:
            self._tied[side] = None
            weighted = self._pairs[side]
            sizes = [variables.size(x) for _, x in weighted]
            if sizes[0] * sizes[-1] ** (len(sizes) - 1) <= _MOST_INDEX_PAIRS:
                self._tie_values(variables.choices((side, 0)), weighted)
        return variables.choices(view)

    @cython.cfunc
    def _tie_values(self, totals: Choices, weighted: Weighted) -> None:
        options = [self._variables.choices(x) for _, x in weighted]
        makers: defaultdict[int, list[tuple[Literal, ...]]] = defaultdict(list)
        for combination in product(*[own.items() for own in options]):
            values, literals = zip(*combination, strict=True)
            total = sum([weight * value for (weight, _), value in zip(weighted, values)])  # noqa: B905
            makers[total].append(literals)
            self._clause([totals.get(total, FALSE), *[negation(x) for x in literals]])
        for place in range(len(weighted)):
            made: defaultdict[Literal, list[Literal]] = defaultdict(list)
            for total, literal in totals.items():
                self._clause([negation(literal), *[literals[place] for literals in makers[total]]])
                for literals in makers[total]:
                    made[literals[place]].append(literal)
            for literal, supports in made.items():
                self._clause([negation(literal), *supports])

    @cython.cfunc
    def _lookup(self, causes: dict[int, list[Literal]]) -> View:
        """The value that has a true literal. Exactly one of all the literals must be true."""
        if len(causes) <= 1:
            return constant(next(iter(causes), 0))
        choices = {value: self._variables.any_of(causes[value]) for value in sorted(causes)}
        return self._variables.new_choice(choices)

    @cython.cfunc
    def _element(self, index: View, items: Sequence[View], first: int) -> View:
        if len(items) > tables.MOST_ROWS_AS_CLAUSES and (
            result := self._long_lookup(shifted(index, -first), items)
        ):
            return result
        causes: dict[View, list[Literal]] = {}
        for place, literal in self._places(index, first, first + len(items) - 1).items():
            item = items[place - first]
            if item[0]:
                low, high = self._bounds(item)
                item = constant(low) if low == high else item
            if (literals := causes.get(item)) is None:
                causes[item] = [literal]
            else:
                literals.append(literal)
        options = list(causes)
        if len(options) <= 1:
            return options[0] if options else items[0]
        if not max(options)[0]:
            return self._lookup({value: literals for (_, value), literals in causes.items()})
        ranges = [self._bounds(item) for item in options]
        result = self._variables.new_term(min(ranges)[0], max([high for _, high in ranges]))
        choices = [self._variables.any_of(literals) for literals in causes.values()]
        for place in range(len(options)):
            self._inequalities.equal(result, options[place], choices[place])
        Element(self._agenda, result, choices, options)
        Element(self._agenda, mirrored(result), choices, [mirrored(item) for item in options])
        return result

    def _long_lookup(self, index: View, items: Sequence[View]) -> View | None:
        """A matrix's index is taken apart, so that its row and its column each lose values."""
        side, offset = index
        sign = -1 if side & 1 else 1
        parts = self._pairs.get(side & ~1) or [(1, (side & ~1, 0))]
        xs, (last_side, _) = [x for _, x in parts], max(items)
        rows = prod([self._variables.size(x) for x in xs])
        if last_side or not tables.MOST_ROWS_AS_CLAUSES < rows <= 4 * len(items):
            return None
        values = [value for _, value in items]
        if not self.large_tables.can_take(xs, min(values), max(values)):
            return None
        return self.large_tables.look_up(
            [(sign * weight, x) for weight, x in parts], offset, values
        )

    @cython.cfunc
    def _places(self, index: View, first: int, last: int) -> Choices:
        """The literal for each place. An index out of range picks the nearest end."""
        low, high = self._bounds(index)
        if high <= first or low >= last or first == last:
            return {first if high <= first else last: TRUE}
        if self._variables.size(index) <= max(MOST_ENCODED, 4 * (last - first)):
            places = self.choices(index)
            if low < first or high > last:
                places = {v: own for v, own in places.items() if first <= v <= last}
        else:
            inside = range(max(low, first), min(high, last) + 1)
            places = {place: self._variables.equals(index, place) for place in inside}
        if low < first:
            places[first] = at_most(index, first)
        if high > last:
            places[last] = at_least(index, last)
        return places


@cython.cfunc
def _grouped(choices: Choices, function: Callable[[int], int]) -> dict[int, list[Literal]]:
    causes: dict[int, list[Literal]] = {}
    for value, literal in choices.items():
        causes.setdefault(function(value), []).append(literal)
    return causes
