"""Which variables use their values only as names, so that the values might be permuted."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, TypeVar

from clpgenet.checkers.complete.symmetry.budget import Budget
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.binpacking import BinPacking
from clpgenet.model.constraints.table import Table
from clpgenet.model.expressions import (
    Absolute,
    Constant,
    Count,
    Element,
    Expression,
    Linear,
    Lookup,
    Sum,
    Variable,
)
from clpgenet.model.intset import NONZERO, ZERO, IntSet
from clpgenet.model.logic import DIFFERENCE, UNARY
from clpgenet.search.store import Store

T = TypeVar("T", bound=Hashable)

_MOST_VALUES = 512
_MOST_TABLE_CELLS = 4_000
_NAMING = (Variable, Constant)


class Sort:
    """Variables whose values are permuted together. `values` holds all that they can take."""

    def __init__(self, values: IntSet) -> None:
        self.values = values


class Classes(Generic[T]):
    """Disjoint sets. An item that was never joined is alone in its own."""

    def __init__(self) -> None:
        self._parent: dict[T, T] = {}

    def find(self, item: T) -> T:
        parent = self._parent
        while item in parent:
            above = parent[item]
            parent[item] = parent.get(above, above)
            item = parent[item]
        return item

    def join(self, one: T, other: T) -> None:
        one, other = self.find(one), self.find(other)
        if one != other:
            self._parent[other] = one


def signless_sum(node: Expression) -> Sum | None:
    """The sum inside `abs(a - b)`, which may as well be `b - a`."""
    if type(node) is Absolute and type(inner := node.operands[0]) is Sum and not inner.offset:
        return inner if len(inner.operands) > 1 else None
    return None


def parts_of(node: Expression) -> Sequence[Expression]:
    """The operands, looking through a signless sum, which is no node of its own here."""
    return (signless_sum(node) or node).operands if type(node) is Absolute else node.operands


def _naming_operands(node: Expression, store: Store) -> int:
    """How many of the first operands the node treats as names. It does arithmetic on the rest."""
    operands, count = node.operands, 0
    if type(node) is Linear:
        if node.coefficients == UNARY:
            return int(type(operands[0]) is Variable)
        if node.coefficients == DIFFERENCE and node.allowed in (ZERO, NONZERO):
            count = 2
    elif type(node) is Count or type(node) is AllDifferent:
        count = len(operands)
    elif type(node) is Table:
        count = len(operands) if len(node.rows) * len(operands) <= _MOST_TABLE_CELLS else 0
    elif type(node) is BinPacking:
        count = len(node.sizes)
    elif isinstance(node, Element | Lookup) and type(index := operands[0]) is Variable:
        # An index out of range picks the nearest end, which depends on the values' order.
        domain = store.domain(index)
        size = len(node.table) if isinstance(node, Lookup) else len(operands) - 1
        return int(node.first <= domain.low and domain.high < node.first + size)
    return count if count and all(type(x) in _NAMING for x in operands[:count]) else 0


def find_sorts(
    nodes: Sequence[Expression], numbers: Iterable[Expression], store: Store, budget: Budget
) -> dict[Expression, Sort]:
    """The sort of each variable that has one. None of `numbers` has."""
    linked: Classes[Expression] = Classes()
    numeric = set(numbers)
    mentioned: list[tuple[Expression, tuple[int, int]]] = []
    for node in nodes:
        count = _naming_operands(node, store)
        budget.spend(2 + 2 * count)
        numeric.update(parts_of(node)[count:])
        # A table's columns need not be of one sort.
        if not count or type(node) is Table or (type(node) is Linear and count == 1):
            continue
        names = node.operands[:count]
        if variables := [x for x in names if type(x) is Variable]:
            first = variables[0]
            for other in variables[1:]:
                linked.join(first, other)
            mentioned += [(first, (x.low, x.low)) for x in names if type(x) is Constant]
            if type(node) is BinPacking:
                mentioned.append((first, (node.first, node.first + len(node.operands) - count - 1)))

    groups: dict[Expression, list[Variable]] = {}
    for node in nodes:
        if type(node) is Variable:
            budget.spend(6 + len(node.domain.spans) + len(store.domain(node).spans))
            groups.setdefault(linked.find(node), []).append(node)
    extra: dict[Expression, list[tuple[int, int]]] = {}
    for variable, span in mentioned:
        extra.setdefault(linked.find(variable), []).append(span)

    # Nothing links the items in `sum(w[i] * (bin[i] = b))` but their being declared alike.
    alike: dict[IntSet, tuple[list[Variable], list[tuple[int, int]]]] = {}
    for leader, group in groups.items():
        if numeric.isdisjoint(group):
            budget.spend(10)
            declared = IntSet.joining({span for x in group for span in x.domain.spans})
            members, spans = alike.setdefault(declared, ([], []))
            members += group
            spans += [span for x in group for span in store.domain(x).spans]
            spans += extra.get(leader, ())
    sorts: dict[Expression, Sort] = {}
    for members, spans in alike.values():
        if (values := IntSet.joining(set(spans))).size <= _MOST_VALUES:
            sorts.update(dict.fromkeys(members, Sort(values)))
    return sorts
