"""What an expression evaluates to while a program compiles, and how to take it as one kind.

A value is a Python integer or truth value, a `Member`, a model expression, a `Partial`, a `Scaled`,
an `Ambiguous`, or a collection: a `range`, a `MemberRange`, a `list` (indexed from 1), an `Array`
or a `Selected`. The kinds that data can give too are defined in the model, and offered here.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from clpgenet.language.values.long_decimals import refusal_of
from clpgenet.model import arithmetic, logic
from clpgenet.model.enums import Enum, Member
from clpgenet.model.expressions import Expression, Formula, Integer, Sum, Term, Truth, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.outputs import unscaled
from clpgenet.model.values import Ambiguous as Ambiguous
from clpgenet.model.values import Array as Array
from clpgenet.model.values import MemberRange as MemberRange
from clpgenet.model.values import Scaled as Scaled
from clpgenet.model.values import Value as Value
from clpgenet.model.values import indexed_by as indexed_by
from clpgenet.model.values import indexed_from as indexed_from
from clpgenet.model.values import length as length
from clpgenet.model.values import with_places as with_places
from clpgenet.source import limits
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span
from clpgenet.source.trampoline import Steps, complete, each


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
        """The function of whichever collection is picked, here and in any choice within."""

        def mapped(choice: Selected) -> Steps[Value]:
            results = yield each(
                mapped(own) if type(own) is Selected else function(own) for own in choice.options
            )
            return select(choice.position, results, choice.first)

        return complete(mapped(self))


UNDEFINED = Partial(0, False)
_COLLECTIONS = (list, range, Selected)
_INTEGER, _INTEGER_OR_VARIABLE = frozenset([int]), frozenset([int, Variable])
_CONSTANTS = (int, range, Ambiguous)
_LONGEST_REMEMBERED = 256


def first_index(items: Value) -> int:
    return items.first if type(items) is Array else 1


def is_collection(value: Value) -> bool:
    return isinstance(value, _COLLECTIONS)


def are_integers(value: Value) -> bool:
    """Whether it is a flat list of constants."""
    return isinstance(value, list) and _INTEGER.issuperset(map(type, value))


def are_plain(value: Value) -> bool:
    """Whether it is a flat list of constants and variables."""
    return isinstance(value, list) and _INTEGER_OR_VARIABLE.issuperset(map(type, value))


def is_constant(value: Value) -> bool:
    stack, seen = [value], set()
    while stack:
        item = stack.pop()
        if isinstance(item, list):
            if id(item) not in seen:
                seen.add(id(item))
                stack.extend(part for part in item if type(part) is not int)
        elif not isinstance(item.numerator if type(item) is Scaled else item, _CONSTANTS):
            return False
    return True


def describe(value: Value) -> str:
    if type(value) is Partial:
        value = value.value
    if isinstance(value, (bool, Formula)):
        return "a truth value"
    if isinstance(value, int | Expression | Ambiguous):
        return "an integer"
    if type(value) is Scaled:
        return "a decimal"
    return "a range" if isinstance(value, range | MemberRange) else "a list"


def _no_integer(value: Value) -> ClpError:
    if type(value) is Ambiguous:
        enums = [member.enum.name for member in value.members]
        advice = f'say which, as in `{enums[0]}["{value.name}"]`'
        return ClpError(f'"{value.name}" is a member of {" and of ".join(enums)}; {advice}')
    found = describe(value)
    if type(value) is Scaled and isinstance(value.numerator, int):
        found = f"{unscaled(*value):f}; round it with `floor`, `ceil` or `round`"
    elif type(value) is Scaled:
        found += "; use whole numbers here, in a smaller unit if need be"
    return ClpError(f"expected an integer, found {found}")


def as_integer(value: Value, guards: list[Truth]) -> Integer:
    """The value as an integer; the condition for its being defined is added to `guards`."""
    if isinstance(value, int):
        return int(value)
    if isinstance(value, Expression):
        return value
    if type(value) is Partial:
        guards.append(value.guard)
        return arithmetic.as_expression(value.value)
    raise _no_integer(value)


def as_truth(value: Value) -> Truth:
    if isinstance(value, (bool, Formula)):
        return value
    if type(value) is Partial and (value.guard is False or isinstance(value.value, Formula)):
        return guarded(logic.within(value.value, IntSet.of([1])), [value.guard])
    hint = "; compare it with something" if describe(value) in ("an integer", "a decimal") else ""
    raise ClpError(f"expected a truth value, found {describe(value)}{hint}")


def as_constant(value: Value, role: str) -> int:
    if isinstance(value, int):
        return int(value)
    if is_collection(value) or is_constant(value):
        raise _no_integer(value)
    raise ClpError(f"{role} must be constant, and this depends on a variable")


def as_range(value: Value, span: Span) -> Sequence[int]:
    if not isinstance(value, range | MemberRange):
        hint = f", as in `1..{span.text}`" if isinstance(value, int) else ""
        raise ClpError(f"expected a range{hint}, found {describe(value)}", span)
    return value


def as_set(value: Value, role: str) -> IntSet:
    if type(value) is MemberRange:
        value = value.numbers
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
    return complete(_picked_items(value))


def _picked_items(value: Selected) -> Steps[Sequence[Value]]:
    rows = yield each(
        _picked_items(own) if type(own) is Selected else short(own) for own in value.options
    )
    if len({(len(row), first_index(row)) for row in rows}) > 1:
        raise ClpError("a variable picks this list from lists with different indices")
    columns = zip(*rows, strict=True)
    picked = [select(value.position, column, value.first) for column in columns]
    return indexed_by(rows[0].indices, picked) if type(rows[0]) is Array else picked


def short(items: Sequence[Value]) -> Sequence[Value]:
    if length(items) > limits.LIST_LENGTH:
        raise ClpError(f"this list has more than {limits.LIST_LENGTH:,} items; make it shorter")
    return items


def flatten(collection: Value) -> list[Value]:
    if are_plain(collection):
        return list(short(collection))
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
    if are_plain(collection):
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
    return Choices(options).pick(position, first)


class Choices:
    """Values made ready for a variable to pick from, however often."""

    def __init__(self, options: Sequence[Value]) -> None:
        kinds = set(map(type, options))
        are_collections = {issubclass(kind, _COLLECTIONS) for kind in kinds}
        if len(are_collections) > 1:
            raise ClpError("a variable cannot choose between a list and a single value")
        self._collections = options if True in are_collections else None
        if self._collections is not None:
            return
        self._places, self._guards = 0, None
        if Scaled in kinds:
            options, self._places = aligned(options, are_varied=True)
        if Ambiguous in kinds:
            options = settled(options)
            for option in options:
                as_integer(option, [])
        self._enum = common_enum(options)
        self._are_truths = all(x is UNDEFINED or describe(x) == "a truth value" for x in options)
        if not kinds <= _INTEGER and Partial in map(type, options):
            self._guards = arithmetic.Options([type(x) is not Partial or x.guard for x in options])
            options = [x.value if type(x) is Partial else x for x in options]
        self._values = arithmetic.Options(options)

    def pick(self, position: Value, first: int) -> Value:
        if self._collections is not None:
            return Selected(position, self._collections, first)
        guards: list[Truth] = []
        index = arithmetic.as_expression(as_integer(position, guards))
        last = first + len(self._values.items) - 1
        logic.guard_within(index, IntSet.between(first, last), guards)
        picked: Integer = self._values.element(index, first)
        if self._enum and isinstance(picked, Term):
            picked.enum = self._enum
        if self._guards:
            guards.append(logic.compare("=", self._guards.element(index, first), 1))
        if self._are_truths:
            picked = logic.compare("=", picked, 1)
        return with_places(defined_where(picked, guards), self._places)


def aligned(values: Sequence[Value], *, are_varied: bool = False) -> tuple[list[Value], int]:
    """Numerators over one power of ten. Constants may pass 64 bits if they meet no variable."""
    pairs = [value if type(value) is Scaled else (value, 0) for value in values]
    places = max([own for _, own in pairs], default=0)
    are_varied = are_varied or not all(isinstance(numerator, int) for numerator, _ in pairs)
    numerators = []
    try:
        for numerator, own in pairs:
            guards: list[Truth] = []
            if isinstance(numerator, int):
                numerator = int(numerator) * 10 ** (places - own)
                numerator = arithmetic.exact(numerator) if are_varied else numerator
            elif own < places and numerator is not UNDEFINED:
                terms = [(10 ** (places - own), as_integer(numerator, guards))]
                numerator = defined_where(arithmetic.weighted_sum(terms), guards)
            numerators.append(numerator)
    except ClpError as error:
        if "64 bits" not in error.message:
            raise
        longest = next(pair for pair in pairs if pair[1] == places)
        raise ClpError(refusal_of(Scaled(*longest))) from None
    return numerators, places


def enum_of(value: Value) -> Enum | None:
    if type(value) is Partial:
        value = value.value
    return value.enum if isinstance(value, Member | Term) else None


def common_enum(values: Sequence[Value]) -> Enum | None:
    if isinstance(values, range) or not values or (enum := enum_of(values[0])) is None:
        return None
    return enum if all(enum_of(value) is enum or value is UNDEFINED for value in values) else None


def among(picked: Integer, options: Sequence[Value]) -> Integer:
    """A new value that is always one of the options is a member of their enum."""
    enum = common_enum(options)
    if enum and isinstance(picked, int):
        return enum.members[picked - 1]
    if enum and isinstance(picked, Term):
        picked.enum = enum
    return picked


def as_number(result: Integer) -> Integer:
    """The result of arithmetic is no member, even where it is just one of its operands."""
    if isinstance(result, Term) and result.enum:
        return Sum({result: 1}, 0, 0, result.low, result.high)
    return result


def settled(values: Sequence[Value]) -> Sequence[Value]:
    """With shared names taken from the one enum that has all the values, if there is just one."""
    if Ambiguous not in map(type, values):
        return values
    possible: list[set[Enum | None]] = [
        {member.enum for member in value.members} if type(value) is Ambiguous else {enum_of(value)}
        for value in values
    ]
    enums = set.intersection(*possible)
    if len(enums) != 1:
        return values
    return [
        next(m for m in value.members if m.enum in enums) if type(value) is Ambiguous else value
        for value in values
    ]
