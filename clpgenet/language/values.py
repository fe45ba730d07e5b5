"""What an expression evaluates to while a program compiles, and how to take it as one kind.

A value is a Python integer or truth value, a model expression, a `Partial`, or a collection:
a `range`, a `list` (indexed from 1), an `Array` or a `Selected`.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import Expression, Formula, Integer, Truth, Variable
from clpgenet.model.intset import IntSet
from clpgenet.source import limits
from clpgenet.source.errors import ClpError

Value = Any


class Array(list[Value]):
    """A list whose indices start at `first`."""

    def __init__(self, first: int, items: Iterable[Value]) -> None:
        super().__init__(items)
        self.first = first


class Partial(NamedTuple):
    """A value that is defined only where `guard` holds."""

    value: Integer
    guard: Truth


class Selected(NamedTuple):
    """The one of several collections that a variable `index`, counting from `first`, picks."""

    position: Value
    options: Sequence[Value]
    first: int

    def map(self, function: Callable[[Value], Value]) -> Value:
        return select(self.position, [function(option) for option in self.options], self.first)


UNDEFINED = Partial(0, False)
_COLLECTIONS = (list, range, Selected)
_INTEGER, _INTEGER_OR_VARIABLE = frozenset([int]), frozenset([int, Variable])
_LONGEST_REMEMBERED = 256


def indexed_from(first: int, items: list[Value]) -> list[Value]:
    return items if first == 1 else Array(first, items)


def first_index(items: Value) -> int:
    return items.first if type(items) is Array else 1


def is_collection(value: Value) -> bool:
    return isinstance(value, _COLLECTIONS)


def are_integers(value: Value) -> bool:
    """Whether it is a flat list of constants."""
    return isinstance(value, list) and _INTEGER.issuperset(map(type, value))


def describe(value: Value) -> str:
    if type(value) is Partial:
        value = value.value
    if isinstance(value, (bool, Formula)):
        return "a truth value"
    if isinstance(value, int | Expression):
        return "an integer"
    return "a range" if isinstance(value, range) else "a list"


def as_integer(value: Value, guards: list[Truth]) -> Integer:
    """The value as an integer; the condition for its being defined is added to `guards`."""
    if isinstance(value, int):
        return int(value)
    if isinstance(value, Expression):
        return value
    if type(value) is Partial:
        guards.append(value.guard)
        return arithmetic.as_expression(value.value)
    raise ClpError(f"expected an integer, found {describe(value)}")


def as_truth(value: Value) -> Truth:
    if isinstance(value, (bool, Formula)):
        return value
    if type(value) is Partial and (value.guard is False or isinstance(value.value, Formula)):
        return guarded(logic.within(value.value, IntSet.of([1])), [value.guard])
    hint = "; compare it with something" if describe(value) == "an integer" else ""
    raise ClpError(f"expected a truth value, found {describe(value)}{hint}")


def as_constant(value: Value, role: str) -> int:
    if isinstance(value, int):
        return int(value)
    if is_collection(value):
        raise ClpError(f"expected an integer, found {describe(value)}")
    raise ClpError(f"{role} must be constant, and this depends on a variable")


def as_set(value: Value, role: str) -> IntSet:
    if isinstance(value, range):
        return IntSet.between(value.start, value.stop - 1)
    if are_integers(value) and len(value) <= _LONGEST_REMEMBERED:
        return _set_of(tuple(value))
    return IntSet.of(as_constant(item, role) for item in flatten(value))


# Loops name the same few sets again and again.
_set_of = lru_cache(maxsize=256)(IntSet.of)


def as_items(value: Value) -> Sequence[Value]:
    """The members of a collection, in order."""
    if isinstance(value, (list, range)):
        return value
    if type(value) is not Selected:
        raise ClpError(f"expected a list or a range, found {describe(value)}")
    rows = [short(as_items(option)) for option in value.options]
    if len({(len(row), first_index(row)) for row in rows}) > 1:
        raise ClpError("a variable picks this list from lists with different indices")
    columns = zip(*rows, strict=True)
    picked = [select(value.position, column, value.first) for column in columns]
    return indexed_from(first_index(rows[0]), picked)


def length(items: Sequence[Value]) -> int:
    """As `len`, but also for a range of 2^63 values or more."""
    try:
        return len(items)
    except OverflowError:
        return items[-1] - items[0] + 1


def short(items: Sequence[Value]) -> Sequence[Value]:
    if length(items) > limits.LIST_LENGTH:
        raise ClpError(f"this list has more than {limits.LIST_LENGTH:,} items; make it shorter")
    return items


def flatten(collection: Value) -> list[Value]:
    flat: list[Value] = []
    stack = [iter(short(as_items(collection)))]
    while stack:
        for item in stack[-1]:
            if is_collection(item):
                stack.append(iter(short(as_items(item))))
                break
            flat.append(item)
        else:
            stack.pop()
            short(flat)
    return flat


def as_integers(collection: Value, guards: list[Truth]) -> list[Integer]:
    if isinstance(collection, list) and _INTEGER_OR_VARIABLE.issuperset(map(type, collection)):
        return list(short(collection))
    return [as_integer(item, guards) for item in flatten(collection)]


def defined_where(value: Integer, guards: list[Truth]) -> Value:
    if not guards:
        return value
    return Partial(arithmetic.as_expression(value), logic.conjunction(guards))


def guarded(truth: Truth, guards: list[Truth]) -> Truth:
    """One constraint that is false wherever a guard is."""
    if not guards:
        return truth
    return logic.as_formula(logic.holds(logic.conjunction([*guards, truth])))


def select(position: Value, options: Sequence[Value], first: int) -> Value:
    """`options[position - first]` for a position that depends on a variable."""
    if any(is_collection(option) for option in options):
        if not all(is_collection(option) for option in options):
            raise ClpError("a variable cannot choose between a list and a single value")
        return Selected(position, options, first)
    guards: list[Truth] = []
    index = arithmetic.as_expression(as_integer(position, guards))
    logic.guard_within(index, IntSet.between(first, first + len(options) - 1), guards)
    values = [option.value if type(option) is Partial else option for option in options]
    picked: Integer = arithmetic.element(index, values, first)
    if any(type(option) is Partial for option in options):
        own_guards = [option.guard if type(option) is Partial else True for option in options]
        guards.append(logic.compare("=", arithmetic.element(index, own_guards, first), 1))
    if all(option is UNDEFINED or describe(option) == "a truth value" for option in options):
        picked = logic.compare("=", picked, 1)
    return defined_where(picked, guards)
