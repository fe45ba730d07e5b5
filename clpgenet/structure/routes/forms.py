"""What an expression comes to for each value of one variable, worked out for all of them at once.

Every array here has a cell for each *case*, which is one of those values.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from functools import reduce
from itertools import product, zip_longest
from typing import NamedTuple

import numpy as np

from clpgenet.model import logic
from clpgenet.model.expressions import (
    OPERATORS,
    Absolute,
    And,
    Constant,
    Count,
    Element,
    Expression,
    Formula,
    Linear,
    Lookup,
    Maximum,
    Minimum,
    Operation,
    Or,
    Sum,
    Variable,
)
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.model.traversal import fold
from clpgenet.structure.routes.graph import LARGEST, Mask, Numbers
from clpgenet.structure.tabulation import members

NONE = -1  # in place of a variable's index
_DEEPEST = 30
_MOST_BRANCHES = 4  # a look-up among more is in an array, whose items must not depend on the case
_MOST_FORMS = 4
_MOST_TERMS = 6


class UnreadableError(Exception):
    """The expression is more than a few variables added up."""


class Form(NamedTuple):
    """`offset`, plus for each term a coefficient times the variable with that index."""

    offset: Numbers
    terms: tuple[tuple[Numbers, Numbers], ...] = ()

    def times(self, factor: Numbers | int) -> "Form":
        return Form(self.offset * factor, tuple([(k * factor, x) for k, x in self.terms]))

    def plus(self, other: "Form") -> "Form":
        if len(self.terms) + len(other.terms) > _MOST_TERMS:
            raise UnreadableError
        return Form(self.offset + other.offset, self.terms + other.terms)

    def picked(self, places: Numbers) -> "Form":
        return Form(self.offset[places], tuple([(k[places], x[places]) for k, x in self.terms]))

    def merged(self) -> "Form":
        """With no variable in two terms."""
        terms: list[tuple[Numbers, Numbers]] = []
        for k, x in self.terms:
            for place, (earlier, y) in enumerate(terms):
                same = (x == y) & (earlier != 0)
                terms[place], k = (earlier + k * same, y), k * ~same
            terms.append((k, x))
        return Form(self.offset, tuple(terms))


class Value(NamedTuple):
    """The greatest of the forms if `bend` is 1, the least if it is -1, and else the only one."""

    forms: Sequence[Form]
    bend: int = 0

    @property
    def numbers(self) -> Numbers:
        if self.bend or any(k.any() for k, _ in self.forms[0].terms):
            raise UnreadableError
        return self.forms[0].offset

    def times(self, factor: int) -> "Value":
        forms = [form.times(factor) for form in self.forms] if factor != 1 else self.forms
        return Value(forms, self.bend if factor > 0 else -self.bend)

    def plus(self, other: "Value") -> "Value":
        if self.bend * other.bend < 0 or len(self.forms) * len(other.forms) > _MOST_FORMS:
            raise UnreadableError
        forms = [a.plus(b) for a, b in product(self.forms, other.forms)]
        return Value(forms, self.bend or other.bend)


class Need(NamedTuple):
    """In these cases, one of the forms must not be negative."""

    cases: Mask
    forms: Sequence[Form]


class Outcome(NamedTuple):
    """A formula is false where it `fails`. Elsewhere it holds if its needs are met, unless the case
    is `unread`."""

    fails: Mask
    unread: Mask
    needs: Sequence[Need] = ()

    @property
    def undecided(self) -> Mask:
        return reduce(np.logical_or, [need.cases for need in self.needs], self.unread) & ~self.fails

    def only_in(self, cases: Mask) -> "Outcome":
        needs = [Need(need.cases & cases, need.forms) for need in self.needs]
        return Outcome(self.fails & cases, self.unread & cases, needs)


class Reader:
    """What the cases of all the `keys` share.

    `twins[variable, place]` is an equal variable that stands for it at that place of an array.
    """

    def __init__(self, keys: Container[Variable], domains: Sequence[IntSet]) -> None:
        self.keys, self.domains = keys, domains
        self.twins: Mapping[tuple[int, int], int] = {}
        self.arrays: dict[tuple[Expression, ...], Value | None] = {}
        self._keys_in: dict[Expression, tuple[Variable, ...]] = {}
        self._tables: dict[int, tuple[object, Numbers]] = {}

    def keys_in(self, root: Expression) -> tuple[Variable, ...]:
        """No more than two. It notes the arrays that they look up in."""
        return fold(root, self._keys_of, self._keys_in, _deciding_operands)

    def table(self, lookup: Lookup) -> Numbers:
        if id(lookup.table) not in self._tables:
            self._tables[id(lookup.table)] = lookup.table, np.array(lookup.table, np.int64)
        return self._tables[id(lookup.table)][1]

    def array(self, items: tuple[Expression, ...]) -> Value:
        """With a case for each item."""
        if (known := self.arrays.get(items)) is None:
            one = np.zeros(1, np.int64)
            values = [Cases(self, None, one, at).value(item) for at, item in enumerate(items)]
            known = self.arrays[items] = _stacked(values)
        return known

    def _keys_of(self, node: Expression, parts: list[tuple[Variable, ...]]) -> tuple[Variable, ...]:
        if type(node) is Variable:
            return (node,) if node in self.keys else ()
        if type(node) is Element and parts[0]:
            self.arrays.setdefault(node.operands[1:])
        return tuple(dict.fromkeys([key for part in parts for key in part]))[:2]


class Cases:
    """`key` has each of `values` in turn. It is at `place` in its own array."""

    def __init__(self, reader: Reader, key: Variable | None, values: Numbers, place: int) -> None:
        self._reader, self._key, self._values, self._place = reader, key, values, place
        self._zero = np.zeros(len(values), np.int64)
        self._never = np.zeros(len(values), bool)
        self._known: dict[Expression, Value] = {}
        self._outcomes: dict[Expression, Outcome] = {}

    def value(self, node: Expression, depth: int = 0) -> Value:
        if node not in self._known:
            if depth > _DEEPEST or max(-node.low, node.high) > LARGEST:
                raise UnreadableError
            found = self._evaluate(node, depth + 1)
            self._known[node] = found if isinstance(found, Value) else Value([Form(found)])
        return self._known[node]

    def outcome(self, goal: Formula, depth: int = 0) -> Outcome:
        goal = logic.unwrap(goal)
        if goal not in self._outcomes:
            try:
                self._outcomes[goal] = self._decide(goal, depth + 1)
            except UnreadableError:
                self._outcomes[goal] = Outcome(self._never, ~self._never)
        return self._outcomes[goal]

    def _evaluate(self, node: Expression, depth: int) -> Value | Numbers:
        match node:
            case Constant():
                return self._zero + node.low
            case Variable():
                return self._variable(node)
            case Sum():
                terms = zip(node.coefficients, node.operands, strict=True)
                return self._total(terms, node.offset, depth)
            case Lookup():
                places = self.value(node.operands[0], depth).numbers - node.first
                return self._reader.table(node).take(places, mode="clip")
            case Element():
                return self._element(node, depth)
            case Formula():
                outcome = self.outcome(node, depth)
                if outcome.undecided.any():
                    raise UnreadableError
                return self._zero + ~outcome.fails
        operands = [self.value(operand, depth) for operand in node.operands]
        match node:
            case Maximum() | Minimum():
                return _extreme(operands, 1 if type(node) is Maximum else -1)
            case Absolute():
                return abs(operands[0].numbers)
            case Count():
                return np.sum([members(x.numbers, node.counted) for x in operands], axis=0)
            case Operation():
                return _operation(node.operator, *operands)
        raise UnreadableError

    def _variable(self, variable: Variable) -> Value | Numbers:
        domain = self._reader.domains[variable.index]
        if variable is self._key:
            return self._values
        if domain.size == 1:
            return self._zero + domain.low
        if variable in self._reader.keys:
            raise UnreadableError
        index = self._reader.twins.get((variable.index, self._place), variable.index)
        return Value([Form(self._zero, ((self._zero + 1, self._zero + index),))])

    def _total(self, terms: Iterable[tuple[int, Expression]], offset: int, depth: int) -> Value:
        total = Value([Form(self._zero + offset)])
        for coefficient, operand in terms:
            if abs(coefficient) * max(-operand.low, operand.high, 1) > LARGEST:
                raise UnreadableError
            total = total.plus(self.value(operand, depth).times(coefficient))
        return total

    def _element(self, node: Element, depth: int) -> Value:
        items = node.operands[1:]
        places = (self.value(node.operands[0], depth).numbers - node.first).clip(0, len(items) - 1)
        if len(items) > _MOST_BRANCHES or not any(map(self._reader.keys_in, items)):
            array = self._reader.array(items)
        else:
            array = _stacked([self.value(item, depth) for item in items])
            places = places * len(places) + np.arange(len(places))
        return Value([form.picked(places) for form in array.forms], array.bend)

    def _decide(self, goal: Formula, depth: int) -> Outcome:
        if depth > _DEEPEST:
            raise UnreadableError
        if type(goal) is And:
            return _all([self.outcome(part, depth) for part in goal.operands])
        if type(goal) is Or:
            return self._any([self.outcome(part, depth) for part in goal.operands])
        if type(goal) is not Linear:
            raise UnreadableError
        terms = list(zip(goal.coefficients, goal.operands, strict=True))
        for place, (k, x) in enumerate(terms):
            if isinstance(x, Formula) and self.outcome(x, depth).undecided.any():
                rest = self._total(terms[:place] + terms[place + 1 :], 0, depth).numbers
                return self._equivalence(x, rest, k, goal.allowed, depth)
        allowed = goal.allowed
        if len(allowed.spans) > 1 and goal.coefficients == logic.UNARY:
            allowed &= IntSet.between(goal.operands[0].low, goal.operands[0].high)
        return self._within(self._total(terms, 0, depth), allowed)

    def _equivalence(
        self, part: Formula, rest: Numbers, factor: int, allowed: IntSet, depth: int
    ) -> Outcome:
        """`factor * part + rest in allowed`."""
        if abs(factor) > LARGEST:
            raise UnreadableError
        may_hold, may_fail = members(rest + factor, allowed), members(rest, allowed)
        opposite = logic.as_formula(logic.negation(part))
        return _all(
            [
                self.outcome(part, depth).only_in(~may_fail),
                self.outcome(opposite, depth).only_in(~may_hold),
            ]
        )

    def _within(self, value: Value, allowed: IntSet) -> Outcome:
        forms = [form.merged() for form in value.forms]
        varies = reduce(np.logical_or, [k != 0 for f in forms for k, _ in f.terms], self._never)
        pick = np.maximum if value.bend > 0 else np.minimum
        fails = ~varies & ~members(reduce(pick, [form.offset for form in forms]), allowed)
        if len(allowed.spans) != 1 or not varies.any():
            return Outcome(fails, varies)
        needs = []
        for sign, end in ((1, allowed.low), (-1, allowed.high)):
            if abs(end) == INFINITY:
                continue
            if abs(end) > LARGEST:
                raise UnreadableError
            margins = [Form(form.offset - end, form.terms).times(sign) for form in forms]
            groups = [margins] if sign == value.bend else [[margin] for margin in margins]
            needs += [Need(varies, group) for group in groups]
        return Outcome(fails, self._never, needs)

    def _any(self, parts: Sequence[Outcome]) -> Outcome:
        undecided = [part.undecided for part in parts]
        hopes = sum([~part.fails for part in parts], self._zero)
        is_open = hopes == sum(undecided, self._zero)
        last = [
            part.only_in(own & is_open & (hopes == 1))
            for part, own in zip(parts, undecided, strict=True)
        ]
        return _all([Outcome(hopes == 0, is_open & (hopes > 1)), *last])


def _deciding_operands(node: Expression) -> Sequence[Expression]:
    is_array = type(node) is Element and len(node.operands) > _MOST_BRANCHES + 1
    return node.operands[:1] if is_array else node.operands


def _all(parts: Sequence[Outcome]) -> Outcome:
    return Outcome(
        reduce(np.logical_or, [part.fails for part in parts]),
        reduce(np.logical_or, [part.unread for part in parts]),
        [need for part in parts for need in part.needs],
    )


def _extreme(operands: Sequence[Value], bend: int) -> Value:
    forms = [form for operand in operands for form in operand.forms]
    pick = np.maximum if bend > 0 else np.minimum
    fixed = [form.offset for form in forms if not form.terms]
    forms = [form for form in forms if form.terms] + ([Form(reduce(pick, fixed))] if fixed else [])
    if len(forms) > _MOST_FORMS or any(operand.bend == -bend for operand in operands):
        raise UnreadableError
    return Value(forms, bend if len(forms) > 1 else 0)


def _operation(operator: str, a: Value, b: Value) -> Value | Numbers:
    if operator == "*" and not a.bend and not b.bend:
        a, b = (b, a) if b.forms[0].terms else (a, b)
        return Value([a.forms[0].times(b.numbers)])
    pairs = zip(a.numbers.tolist(), b.numbers.tolist(), strict=True)
    return np.array([OPERATORS[operator](x, y) for x, y in pairs], np.int64)


def _stacked(values: Sequence[Value]) -> Value:
    """The cases of each, one after another."""
    bends = {value.bend for value in values} - {0}
    if len(bends) > 1:
        raise UnreadableError
    zero, stacked = np.zeros_like(values[0].forms[0].offset), []
    for place in range(max(len(value.forms) for value in values)):
        forms = [value.forms[min(place, len(value.forms) - 1)] for value in values]
        terms = [
            (np.concatenate([k for k, _ in column]), np.concatenate([x for _, x in column]))
            for column in zip_longest(*[f.terms for f in forms], fillvalue=(zero, zero + NONE))
        ]
        stacked.append(Form(np.concatenate([form.offset for form in forms]), tuple(terms)))
    return Value(stacked, sum(bends))
