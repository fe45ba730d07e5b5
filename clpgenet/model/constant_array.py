"""The constants that look-ups share."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

if TYPE_CHECKING:
    from array import array


class ConstantArray:
    """Hashing and comparing take no longer for a long one. Make it with `constant_array`."""

    def __init__(self, values: tuple[int, ...]) -> None:
        self.values, self.low, self.high = values, min(values), max(values)
        self._hash = hash(values)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if type(other) is not ConstantArray or self._hash != other._hash:
            return False
        return self is other or self.values == other.values  # two threads may each have made one

    def __reduce__(self) -> tuple[Any, ...]:
        return constant_array, (self.values,)

    @cached_property
    def distinct(self) -> frozenset[int]:
        return frozenset(self.values)

    @cached_property
    def packed(self) -> "array[int]":
        """As 64-bit integers, for compiled code."""
        from array import array

        return array("q", self.values)


_in_use: WeakValueDictionary[tuple[int, ...], ConstantArray] = WeakValueDictionary()


def constant_array(values: Iterable[int]) -> ConstantArray:
    """The one array of these values, of which there must be some."""
    values = tuple(values)
    if (known := _in_use.get(values)) is None:
        known = _in_use[values] = ConstantArray(values)
    return known
