"""The kinds of value, beyond integers and lists, that both data and programs can give."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from clpgenet.model.enums import Enum, Member
from clpgenet.model.intset import LARGEST
from clpgenet.source import limits
from clpgenet.source.errors import ClpError

if TYPE_CHECKING:
    from decimal import Decimal

Value = Any


class MemberRange(list[Member]):
    """An enum, or a stretch of one."""

    def __init__(self, enum: Enum, numbers: range) -> None:
        super().__init__(enum.members[numbers.start - 1 : numbers.stop - 1] if numbers else ())
        self.enum, self.numbers = enum, numbers


class Array(list[Value]):
    """A list whose indices start at `first`, and may be members of an enum."""

    def __init__(self, first: int, items: Iterable[Value], enum: Enum | None = None) -> None:
        super().__init__(items)
        self.first, self.enum = first, enum

    @property
    def indices(self) -> Sequence[int]:
        numbers = range(self.first, self.first + len(self))
        return MemberRange(self.enum, numbers) if self.enum else numbers


class Scaled(NamedTuple):
    """A decimal: an integer, which need not be constant, over `10^places`."""

    numerator: Value
    places: int


class Ambiguous:
    """A name that several enums have, until its use tells which is meant."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.members, self.name = members, members[0].name


class Record(list[Value]):
    """A list of the declared columns. `key` has its indices in the table, which may be named."""

    __slots__ = ("key",)
    key: Sequence[Value]
    columns: ClassVar[dict[str, int]]
    indices: ClassVar[dict[str, int]]


def record_type(columns: Sequence[str], indices: Sequence[str]) -> type[Record]:
    places = [{name: n for n, name in enumerate(own) if name} for own in (columns, indices)]
    return type("Row", (Record,), {"__slots__": (), "columns": places[0], "indices": places[1]})


def indexed_from(first: int, items: list[Value]) -> list[Value]:
    return items if first == 1 else Array(first, items)


def indexed_by(indices: Any, items: list[Value]) -> list[Value]:
    """By a range or a `MemberRange`."""
    if type(indices) is MemberRange:
        return Array(indices.numbers.start, items, indices.enum)
    return indexed_from(indices.start, items)


def length(items: Sequence[Value]) -> int:
    """As `len`, but also for a range of 2^63 values or more."""
    try:
        return len(items)
    except OverflowError:
        return items[-1] - items[0] + 1


def with_places(numerator: Value, places: int) -> Value:
    """A constant that is whole is an integer."""
    if isinstance(numerator, int):
        while places and numerator % 10 == 0:
            numerator, places = numerator // 10, places - 1
        if abs(numerator) > LARGEST * 10**places:
            raise ClpError("this constant does not fit in 64 bits")
    return Scaled(numerator, places) if places else numerator


def from_digits(text: str) -> Value:
    """For `18.50`."""
    whole, _, fraction = text.partition(".")
    whole, fraction = whole.lstrip("0"), fraction.rstrip("0")
    check_places(len(fraction))
    if len(whole) > 19:
        raise ClpError("this constant does not fit in 64 bits")
    return with_places(int(f"0{whole}{fraction}"), len(fraction))


def from_decimal(number: "Decimal") -> Value:
    if not number.is_finite() or (number and number.adjusted() > 19):
        raise ClpError("this constant does not fit in 64 bits")
    check_places(-number.adjusted() if number else 0)
    value = from_digits(f"{number.copy_abs():f}" if number else "0")
    if number >= 0:
        return value
    return Scaled(-value.numerator, value.places) if type(value) is Scaled else -value


def check_places(places: int) -> None:
    if places > limits.DECIMAL_PLACES:
        raise ClpError(f"this has more than {limits.DECIMAL_PLACES} decimal places; round it")
