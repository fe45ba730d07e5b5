"""The nodes of a model. They form a graph that is shared freely and never changed.

Every node is total and has an integer value; a formula's is 0 or 1. `apply` is a node's definition,
against which every solution is verified. Build nodes through `arithmetic` and `logic`, which fold
constants and check bounds.
"""

from collections.abc import Callable, Hashable, Sequence
from operator import mul

from clpgenet.model.intset import IntSet
from clpgenet.source.places import Origin, Span


class Expression:
    __slots__ = ("operands",)
    operands: tuple["Expression", ...]
    low: int
    high: int

    @property
    def parameters(self) -> Hashable:
        """What tells this node from another of its class with the same operands."""
        return None

    def apply(self, values: Sequence[int]) -> int:
        """The node's value, given its operands' values."""
        raise NotImplementedError


class Term(Expression):
    """An integer that lies in `low..high` whatever the variables' values."""

    __slots__ = ("high", "low")

    def __init__(self, operands: tuple[Expression, ...], low: int, high: int) -> None:
        self.operands = operands
        self.low = low
        self.high = high


class Variable(Term):
    """`index` is its place in an assignment. `domain` is never empty."""

    __slots__ = ("domain", "index", "name", "span")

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


class Constant(Term):
    __slots__ = ()

    def __init__(self, value: int) -> None:
        super().__init__((), value, value)

    @property
    def parameters(self) -> Hashable:
        return self.low

    def apply(self, values: Sequence[int]) -> int:
        return self.low


class Sum(Term):
    """`generation` counts how often its terms were copied out of other sums."""

    __slots__ = ("coefficients", "generation", "offset")
    coefficients: tuple[int, ...]
    offset: int
    generation: int

    @property
    def parameters(self) -> Hashable:
        return self.coefficients, self.offset

    def apply(self, values: Sequence[int]) -> int:
        return sum(map(mul, self.coefficients, values), self.offset)


def _quotient(a: int, b: int) -> int:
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


class Operation(Term):
    """One of `OPERATORS` on two operands."""

    __slots__ = ("operator",)
    operator: str

    @property
    def parameters(self) -> Hashable:
        return self.operator

    def apply(self, values: Sequence[int]) -> int:
        return OPERATORS[self.operator](*values)


class Absolute(Term):
    __slots__ = ()

    def apply(self, values: Sequence[int]) -> int:
        return abs(values[0])


class Minimum(Term):
    __slots__ = ()

    def apply(self, values: Sequence[int]) -> int:
        return min(values)


class Maximum(Term):
    __slots__ = ()

    def apply(self, values: Sequence[int]) -> int:
        return max(values)


class Element(Term):
    """The first operand picks among the others, counting from `first`.

    An index out of range picks the nearest end.
    """

    __slots__ = ("first",)
    first: int

    @property
    def parameters(self) -> Hashable:
        return self.first

    def apply(self, values: Sequence[int]) -> int:
        return values[1 + min(max(values[0] - self.first, 0), len(values) - 2)]


class Count(Term):
    """How many operands have a value in `counted`."""

    __slots__ = ("counted",)
    counted: IntSet

    @property
    def parameters(self) -> Hashable:
        return self.counted

    def apply(self, values: Sequence[int]) -> int:
        return sum(value in self.counted for value in values)


class Formula(Expression):
    """A truth value. As a goal, And and Or are taken apart; any other formula is one constraint."""

    __slots__ = ("origin",)
    low = 0
    high = 1

    def __init__(self, operands: tuple[Expression, ...]) -> None:
        self.operands = operands
        self.origin: Origin | None = None


class Linear(Formula):
    """A weighted sum lies in `allowed`. Every comparison and constant membership has this form."""

    __slots__ = ("allowed", "coefficients")

    def __init__(
        self, coefficients: tuple[int, ...], operands: tuple[Expression, ...], allowed: IntSet
    ) -> None:
        self.operands = operands
        self.origin = None
        self.coefficients = coefficients
        self.allowed = allowed

    @property
    def parameters(self) -> Hashable:
        return self.coefficients, self.allowed

    def apply(self, values: Sequence[int]) -> int:
        return int(sum(map(mul, self.coefficients, values)) in self.allowed)


class And(Formula):
    __slots__ = ()
    operands: tuple[Formula, ...]

    def apply(self, values: Sequence[int]) -> int:
        return int(all(values))


class Or(Formula):
    __slots__ = ()
    operands: tuple[Formula, ...]

    def apply(self, values: Sequence[int]) -> int:
        return int(any(values))


Integer = int | Expression
Truth = bool | Formula
