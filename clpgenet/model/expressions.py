# cython: annotation_typing=False
"""The nodes of a model. They form a graph that is shared freely and never changed.

Every node is total and has an integer value; a formula's is 0 or 1. `apply` is a node's definition,
against which every solution is verified. Build nodes through `arithmetic` and `logic`, which fold
constants and check bounds.

The graph has no cycles, so the cycle collector is kept out of it.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from operator import mul
from types import GetSetDescriptorType, MemberDescriptorType
from typing import Any

import cython

from clpgenet.model.constant_array import ConstantArray
from clpgenet.model.intset import IntSet
from clpgenet.source.places import Origin, Span


@cython.no_gc
@cython.cclass
class Expression:
    def __init__(self, operands: tuple["Expression", ...], low: int, high: int, /) -> None:
        self.operands, self.low, self.high = operands, low, high

    def __getstate__(self) -> tuple[Any, dict[str, Any]]:
        """For `copy` and `pickle`, which do not see a compiled class's attributes."""
        kind: type = type(self)
        fields = {name: getattr(self, name) for name in _fields_of(kind)}
        return getattr(self, "__dict__", None), fields

    @property
    def parameters(self) -> Hashable:
        """What tells this node from another of its class with the same operands."""
        return None

    def apply(self, values: Sequence[int]) -> int:
        """The node's value, given its operands' values."""
        raise NotImplementedError


@cache
def _fields_of(kind: type) -> list[str]:
    stored = GetSetDescriptorType, MemberDescriptorType
    names = [name for name in dir(kind) if isinstance(getattr(kind, name), stored)]
    return [name for name in names if name != "parameters" and not name.startswith("__")]


@cython.no_gc
@cython.cclass
class Term(Expression):
    """An integer that lies in `low..high` whatever the variables' values.

    A front end may set `enum`, if its values are members of one. No checker looks at that.
    """

    if not cython.compiled:
        enum: Any = None


@cython.no_gc
@cython.cclass
class Variable(Term):
    """`index` is its place in an assignment. `domain` is never empty."""

    def __init__(self, index: int, name: str, domain: IntSet, span: Span | None = None) -> None:
        self.operands = ()
        self.low = domain.spans[0][0]
        self.high = domain.spans[-1][1]
        self.index = index
        self.name = name
        self.domain = domain
        self.span = span

    def __repr__(self) -> str:
        return self.name


@cython.no_gc
@cython.cclass
class Constant(Term):
    def __init__(self, value: int) -> None:
        self.operands, self.low, self.high = (), value, value

    @property
    def parameters(self) -> Hashable:
        return self.low

    def apply(self, values: Sequence[int]) -> int:
        return self.low


@cython.no_gc
@cython.cclass
class Sum(Term):
    """`generation` counts how often its terms were copied out of other sums."""

    def __init__(
        self, terms: dict[Expression, int], offset: int, generation: int, low: int, high: int, /
    ) -> None:
        self.operands, self.low, self.high = tuple(terms), low, high
        self.coefficients = tuple(terms.values())
        self.offset, self.generation = offset, generation

    @property
    def parameters(self) -> Hashable:
        return self.coefficients, self.offset

    def apply(self, values: Sequence[int]) -> int:
        return _weighted(self.coefficients, values) + self.offset


@cython.cfunc
def _weighted(coefficients: tuple[int, ...], values: Sequence[int]) -> Any:
    total: Any = 0
    for place in range(len(coefficients)):
        total += coefficients[place] * values[place]
    return total


def _quotient(a: Any, b: Any) -> Any:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1) if b else 0


# Where an operator is undefined its node is 0, and a guard keeps that from being seen.
OPERATORS: dict[str, Callable[[int, int], int]] = {
    "*": mul,
    "div": lambda a, b: a // b if b else 0,
    "mod": lambda a, b: a % b if b else 0,
    "quot": _quotient,
    "rem": lambda a, b: a - b * _quotient(a, b) if b else 0,
    "^": lambda a, b: a**b if b >= 0 else 0,
}


@cython.no_gc
@cython.cclass
class Operation(Term):
    """One of `OPERATORS` on two operands."""

    def __init__(
        self, operands: tuple[Expression, ...], operator: str, low: int, high: int, /
    ) -> None:
        self.operands, self.low, self.high = operands, low, high
        self.operator = operator

    @property
    def parameters(self) -> Hashable:
        return self.operator

    def apply(self, values: Sequence[int]) -> int:
        return OPERATORS[self.operator](*values)


@cython.no_gc
@cython.cclass
class Absolute(Term):
    def apply(self, values: Sequence[int]) -> int:
        return abs(values[0])


@cython.no_gc
@cython.cclass
class Minimum(Term):
    def apply(self, values: Sequence[int]) -> int:
        return min(values)


@cython.no_gc
@cython.cclass
class Maximum(Term):
    def apply(self, values: Sequence[int]) -> int:
        return max(values)


@cython.no_gc
@cython.cclass
class Element(Term):
    """The first operand picks among the others, counting from `first`.

    An index out of range picks the nearest end. If all the others are constant, it is a `Lookup`.
    """

    def __init__(
        self, operands: tuple[Expression, ...], first: int, low: int, high: int, /
    ) -> None:
        self.operands, self.low, self.high = operands, low, high
        self.first = first

    @property
    def parameters(self) -> Hashable:
        return self.first

    def apply(self, values: Sequence[int]) -> int:
        return values[1 + min(max(values[0] - self.first, 0), len(values) - 2)]


@cython.no_gc
@cython.cclass
class Lookup(Term):
    """The one operand picks from `table`, as that of an `Element` does.

    `table` is the values of `array`, and the same object in all look-ups in those constants.
    """

    array: ConstantArray = cython.declare(object, visibility="public")
    table: tuple[int, ...] = cython.declare(tuple, visibility="public")
    first: int = cython.declare(object, visibility="public")

    def __init__(self, index: Expression, array: ConstantArray, first: int, /) -> None:
        self.operands, self.low, self.high = (index,), array.low, array.high
        self.array, self.table, self.first = array, array.values, first

    @property
    def parameters(self) -> Hashable:
        return self.array, self.first

    def apply(self, values: Sequence[int]) -> int:
        return self.table[min(max(values[0] - self.first, 0), len(self.table) - 1)]


@cython.no_gc
@cython.cclass
class Count(Term):
    """How many operands have a value in `counted`."""

    def __init__(
        self, operands: tuple[Expression, ...], counted: IntSet, low: int, high: int, /
    ) -> None:
        self.operands, self.low, self.high = operands, low, high
        self.counted = counted

    @property
    def parameters(self) -> Hashable:
        return self.counted

    def apply(self, values: Sequence[int]) -> int:
        return len([value for value in values if value in self.counted])


@cython.no_gc
@cython.cclass
class Formula(Expression):
    """A truth value. As a goal, And and Or are taken apart; any other formula is one constraint."""

    def __init__(self, operands: tuple[Expression, ...]) -> None:
        self.operands, self.low, self.high = operands, 0, 1
        self.origin: Origin | None = None


@cython.no_gc
@cython.cclass
class Linear(Formula):
    """A weighted sum lies in `allowed`. Every comparison and constant membership has this form."""

    def __init__(
        self, coefficients: tuple[int, ...], operands: tuple[Expression, ...], allowed: IntSet
    ) -> None:
        self.operands, self.low, self.high = operands, 0, 1
        self.coefficients = coefficients
        self.allowed = allowed

    @property
    def parameters(self) -> Hashable:
        return self.coefficients, self.allowed

    def apply(self, values: Sequence[int]) -> int:
        total = _weighted(self.coefficients, values)
        return 1 if self.allowed.covers(total, total) else 0


@cython.no_gc
@cython.cclass
class And(Formula):
    def __init__(self, operands: tuple[Formula, ...], /) -> None:
        self.operands: tuple[Formula, ...] = operands
        self.low, self.high = 0, 1

    def apply(self, values: Sequence[int]) -> int:
        return int(all(values))


@cython.no_gc
@cython.cclass
class Or(Formula):
    def __init__(self, operands: tuple[Formula, ...], /) -> None:
        self.operands: tuple[Formula, ...] = operands
        self.low, self.high = 0, 1

    def apply(self, values: Sequence[int]) -> int:
        return int(any(values))


Integer = int | Expression
Truth = bool | Formula
