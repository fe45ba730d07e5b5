# cython: annotation_typing=False
"""Flat gates as plain data, before they are laid out in memory.

Nearly every node is a sum. A function of one node with few values is no node at all, but a table
on the wire that leaves it. So `sum(x[i] = 3 for i in ...)` is one node, and a change of `x[i]`
touches it only if that comes from 3 or goes to it.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import IntEnum
from math import gcd
from typing import NamedTuple

import cython  # noqa: F401 (it is compiled)

from clpgenet.model.intset import IntSet

# The source, the number of a table, a shift and a coefficient. Its value is the coefficient times
# `table[source + shift]`; with no table, the coefficient times the source, plus the shift.
Input = tuple[int, int, int, int]
NO_TABLE = 0
# A constant, plus these inputs. Here one with no table has no shift.
Form = tuple[int, tuple[Input, ...]]

_LARGEST = 1 << 61  # so that a difference of two values fits in 64 bits
_ALWAYS_TABULATED = 16  # values of a source
_USUALLY_TABULATED = 256
_WIDEST_TABULATED = 1 << 16  # of a variable, or a source that is looked up in a table anyway
# Of a source whose tests for one value share a table. A narrower one's join its other functions.
_NARROWEST_TESTED, _WIDEST_TESTED = 64, 2048
_SPIKE = 1  # the number of the table for those tests
_MOST_CELLS = 1_000_000  # in all the tables beyond the smallest. That many take half a second
_MOST_SLOTS = 2_000_000


class UnsuitedError(Exception):
    """Flat gates cannot hold this expression."""


class Kind(IntEnum):
    """As in evaluator.pxd."""

    SUM = 0
    VARIABLE = 1
    MAXIMUM = 2
    ELEMENT = 3  # the first input picks among the others, from 0
    OPERATION = 4
    MEMBERSHIP = 5
    DISTANCE = 6  # from a set
    CONSTRAINT = 7  # a sum that should stay within its bounds
    SLOT = 8  # a constraint: how many members of an `alldifferent` have the value `low`


class Node(NamedTuple):
    kind: Kind
    inputs: tuple[Input, ...]
    low: int
    high: int
    detail: int | IntSet = 0  # an operation's operator; a set; a slot's constant members


class Table(NamedTuple):
    values: Sequence[int]
    low: int
    high: int
    nonzero: Sequence[tuple[int, int]] | None  # places and values, if there are few


class Netlist:
    """The variables come first, and each node after its inputs. Equal nodes are one."""

    def __init__(self, domains: Sequence[IntSet]) -> None:
        self.nodes = [Node(Kind.VARIABLE, (), own.low, own.high) for own in domains]
        self.variable_count = len(domains)
        for node in self.nodes:
            _check(node.low, node.high)
        spike = (0,) * _WIDEST_TESTED + (1,) + (0,) * _WIDEST_TESTED
        self.tables = [Table((), 0, 0, None), Table(spike, 0, 1, [(_WIDEST_TESTED, 1)])]
        self.members: list[tuple[int, int]] = []  # a source, and its slot when it is 0
        self._node_numbers: dict[Hashable, int] = {}
        self._sums: dict[tuple[Input, ...], int] = {}
        self._table_numbers: dict[Hashable, int] = {}
        self._tabulated: dict[Hashable, tuple[int, int, int]] = {}
        self._cells_left, self._slots_left = _MOST_CELLS, _MOST_SLOTS

    def bounds(self, form: Form) -> tuple[int, int]:
        low = high = form[0]
        for source, table, shift, coefficient in form[1]:
            own = self.tables[table] if table else self.nodes[source]
            if not table:
                low, high = low + shift, high + shift
            if coefficient > 0:
                low, high = low + coefficient * own.low, high + coefficient * own.high
            else:
                low, high = low + coefficient * own.high, high + coefficient * own.low
        return low, high

    def node(
        self, kind: Kind, inputs: tuple[Input, ...], low: int, high: int, detail: int | IntSet = 0
    ) -> Form:
        key = kind, inputs, detail
        number = self._node_numbers.get(key)
        if number is None:
            number = self._node_numbers[key] = self._add(Node(kind, inputs, low, high, detail))
        return 0, ((number, NO_TABLE, 0, 1),)

    def source(self, form: Form) -> int:
        """A node whose value is the form's, less its constant."""
        inputs = form[1]
        if len(inputs) == 1 and inputs[0][1:] == (NO_TABLE, 0, 1):
            return inputs[0][0]
        if (number := self._sums.get(inputs)) is None:
            merged = self._merged(inputs)
            number = self.node(Kind.SUM, merged, *self.bounds((0, merged)))[1][0][0]
            self._sums[inputs] = number
        return number

    def add_total(self, form: Form) -> int:
        """The sum of its inputs, as the last node."""
        _check(form[0], form[0])
        inputs = self._merged(form[1])
        return self._add(Node(Kind.SUM, inputs, *self.bounds((0, inputs))))

    def operand(self, form: Form) -> Input:
        """One input with the form's value."""
        constant, inputs = form
        if not inputs:
            return 0, NO_TABLE, constant, 0
        if len(inputs) == 1 and inputs[0][1] == NO_TABLE:
            return inputs[0][0], NO_TABLE, constant, inputs[0][3]
        return self.source(form), NO_TABLE, constant, 1

    def require(self, form: Form, low: int, high: int) -> None:
        least, most = self.bounds(form)
        if low > least or high < most:
            _check(least - form[0], most - form[0])
            low, high = max(low, min(least, high)), min(high, max(most, low))
            self._add(Node(Kind.CONSTRAINT, self._merged(form[1]), low - form[0], high - form[0]))

    def require_different(self, forms: Sequence[Form]) -> None:
        bounds = [self.bounds(form) for form in forms]
        first, last = min(low for low, _ in bounds), max(high for _, high in bounds)
        _check(first, last)
        if last - first >= min(self._slots_left, _USUALLY_TABULATED * len(forms)):
            raise UnsuitedError
        self._slots_left -= last - first + 1
        members = [(self.source(form), form[0]) for form in forms if form[1]]
        taken = Counter(constant for constant, inputs in forms if not inputs)
        self.members += [(source, len(self.nodes) + shift - first) for source, shift in members]
        inputs = tuple([(source, NO_TABLE, shift, 1) for source, shift in members])
        self.nodes += [Node(Kind.SLOT, inputs, v, v, taken[v]) for v in range(first, last + 1)]

    def looked_up(self, index: Form, values: Sequence[int]) -> Form:
        """`values[index]`, for an index that stays in range. The values are shared, not copied."""
        number = self._table_numbers.get(id(values))
        if number is None:
            number = self._table_numbers[id(values)] = len(self.tables)
            self.tables.append(Table(values, min(values), max(values), None))
            _check(self.tables[-1].low, self.tables[-1].high)
        return 0, ((self.source(index), number, index[0], 1),)

    def applied(self, form: Form, name: Hashable, function: Callable[[int], int]) -> Form | None:
        """The function of the form, as a table on one wire. None if that would be too long."""
        constant, inputs = form
        if not inputs:
            return function(constant), ()
        inputs = self.on_one_source(form)[1]
        source = inputs[0][0]
        node = self.nodes[source]
        key = name, constant, node.low, node.high, *[own[1:] for own in inputs]
        if (known := self._tabulated.get(key)) is None:
            size = node.high - node.low + 1
            is_welcome = node.kind is Kind.VARIABLE or inputs[0][1] != NO_TABLE
            most = min(_WIDEST_TABULATED if is_welcome else _USUALLY_TABULATED, self._cells_left)
            if size > max(most, _ALWAYS_TABULATED):
                return None
            self._cells_left -= size * (size > _ALWAYS_TABULATED)
            values = list(map(function, self._values(constant, inputs)))
            known = self._tabulated[key] = self._in_lowest_terms(values, node.low)
        constant, table, coefficient = known
        if not coefficient:
            return constant, ()
        return constant, ((source, table, -node.low if table else 0, coefficient),)

    def equality(self, form: Form, value: int) -> Form | None:
        """Its truth, as a view of one table that all such tests share. None where `applied` does
        as well, or nothing does."""
        if not form[1]:
            return None
        (source, table, _, factor), *rest = self.on_one_source(form)[1]
        node, (wanted, remainder) = self.nodes[source], divmod(value - form[0], factor)
        if table or rest or not _NARROWEST_TESTED <= node.high - node.low < _WIDEST_TESTED:
            return None
        if remainder or not node.low <= wanted <= node.high:
            return 0, ()
        return 0, ((source, _SPIKE, _WIDEST_TESTED - wanted, 1),)

    def on_one_source(self, form: Form) -> Form:
        constant, inputs = form
        if len(inputs) < 2 or (inputs[0][0] == inputs[-1][0] and self._is_narrow(inputs[0][0])):
            return form
        # In lowest terms, so that a sum and its negative share a node.
        factor = gcd(*[own[3] for own in inputs]) * (1 if inputs[0][3] > 0 else -1)
        reduced = tuple([(*own[:3], own[3] // factor) for own in inputs])
        return constant, ((self.source((0, reduced)), NO_TABLE, 0, factor),)

    def _add(self, node: Node) -> int:
        _check(node.low, node.high)
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _is_narrow(self, source: int) -> bool:
        return self.nodes[source].high - self.nodes[source].low < _USUALLY_TABULATED

    def _values(self, constant: int, inputs: Sequence[Input]) -> list[int]:
        """Of inputs with one source, for each of its values."""
        node = self.nodes[inputs[0][0]]
        totals = [constant] * (node.high - node.low + 1)
        for _, table, shift, coefficient in inputs:
            own: Sequence[int] = range(node.low, node.high + 1)
            if table:
                own = self.tables[table].values[node.low + shift : node.high + shift + 1]
            totals = [total + coefficient * x for total, x in zip(totals, own, strict=True)]
        return totals

    def _in_lowest_terms(self, values: list[int], first: int) -> tuple[int, int, int]:
        """A constant, a table and a coefficient. The table is mostly 0, and its negative's too."""
        step = values[1] - values[0] if len(values) > 1 else 0
        if all(value == values[0] + step * place for place, value in enumerate(values)):
            return values[0] - step * first, NO_TABLE, step
        ((usual, _),) = Counter(values).most_common(1)
        rises = [value - usual for value in values]
        factor = gcd(*rises) * (1 if next(filter(None, rises)) > 0 else -1)
        reduced = tuple([rise // factor for rise in rises])
        if reduced not in self._table_numbers:
            nonzero = [(place, value) for place, value in enumerate(reduced) if value]
            is_sparse = 3 * len(nonzero) <= len(reduced) <= _USUALLY_TABULATED or len(nonzero) == 1
            _check(min(reduced), max(reduced))
            self._table_numbers[reduced] = len(self.tables)
            table = Table(reduced, min(reduced), max(reduced), nonzero if is_sparse else None)
            self.tables.append(table)
        return usual, self._table_numbers[reduced], factor

    def _merged(self, inputs: tuple[Input, ...]) -> tuple[Input, ...]:
        """With one table for each narrow source, since those of a sum often add up to a simpler."""
        if len({own[0] for own in inputs}) == len(inputs):
            return inputs
        by_source: dict[int, list[Input]] = {}
        for own in inputs:
            by_source.setdefault(own[0], []).append(own)
        merged: list[Input] = []
        for source, several in by_source.items():
            whole = None
            if len(several) > 1 and self._is_narrow(source):
                whole = self.applied((0, tuple(several)), int, int)
            merged += several if whole is None else whole[1]
            if whole and whole[0]:
                merged.append((source, NO_TABLE, whole[0], 0))
        return tuple(merged)


def weighted_sum(coefficients: Iterable[int], forms: Iterable[Form], constant: int = 0) -> Form:
    every: list[Input] = []
    for factor, (own, inputs) in zip(coefficients, forms, strict=False):
        constant += factor * own
        if factor == 1:
            every += inputs
        elif factor:
            every += [(source, table, shift, factor * k) for source, table, shift, k in inputs]
    if len(every) < 2 or len({own[0] for own in every}) == len(every):
        return constant, tuple(sorted(every))
    merged: dict[tuple[int, int, int], int] = {}
    for source, table, shift, coefficient in every:
        wire = source, table, shift
        merged[wire] = merged.get(wire, 0) + coefficient
    return constant, tuple(sorted([(*wire, weight) for wire, weight in merged.items() if weight]))


def _check(low: int, high: int) -> None:
    if low < -_LARGEST or high > _LARGEST:
        raise UnsuitedError
