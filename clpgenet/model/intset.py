"""Sets of integers as sorted, disjoint spans."""

from collections.abc import Iterable, Iterator
from typing import Any

import cython

# No value reaches INFINITY, so a span that ends there is unbounded.
INFINITY = 2**63 - 1
LARGEST = INFINITY - 1
_BOTTOM = -INFINITY


@cython.no_gc
@cython.cclass
class IntSet:
    def __init__(self, spans: tuple[tuple[int, int], ...]) -> None:
        self.spans = spans
        self._hash = hash(spans)
        self._size: Any = None

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, IntSet) and self.spans == other.spans)

    def __reduce__(self) -> tuple[Any, ...]:
        return IntSet, (self.spans,)

    def __repr__(self) -> str:
        return f"IntSet({self.spans})"

    @staticmethod
    def between(low: int, high: int) -> "IntSet":
        if -LARGEST <= low <= high <= LARGEST:
            return IntSet(((low, high),))
        return IntSet.joining([(low, high)])

    @staticmethod
    def of(values: Iterable[int]) -> "IntSet":
        return IntSet.joining([(value, value) for value in sorted(values)])

    @staticmethod
    def joining(spans: Iterable[tuple[int, int]]) -> "IntSet":
        """The union of inclusive spans, which may be empty, overlap or come in any order."""
        joined: list[tuple[int, int]] = []
        for low, high in sorted(spans):
            if low > high or low > LARGEST or high < -LARGEST:
                continue
            low, high = max(low, -INFINITY), min(high, INFINITY)
            if joined and low <= joined[-1][1] + 1:
                joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
            else:
                joined.append((low, high))
        return IntSet(tuple(joined))

    @property
    def low(self) -> int:
        return self.spans[0][0]

    @property
    def high(self) -> int:
        return self.spans[-1][1]

    @property
    def size(self) -> int:
        if self._size is None:
            self._size = sum([high - low + 1 for low, high in self.spans])
        return self._size

    @property
    def is_bounded(self) -> bool:
        return not self.spans or (self.spans[0][0] > _BOTTOM and self.spans[-1][1] < INFINITY)

    def values(self) -> Iterator[int]:
        for low, high in self.spans:
            yield from range(low, high + 1)

    def __iter__(self) -> Iterator[int]:
        return self.values()

    def __bool__(self) -> bool:
        return bool(self.spans)

    def __contains__(self, value: Any) -> bool:
        return self.covers(value, value)

    def covers(self, low: Any, high: Any) -> Any:
        """Whether it has every value of `low..high`, which is not empty."""
        first: cython.Py_ssize_t = 0
        after = len(self.spans)
        while first < after:
            middle = (first + after) // 2
            start, end = self.spans[middle]
            if low < start:
                after = middle
            elif low > end:
                first = middle + 1
            else:
                return high <= end
        return False

    def __invert__(self) -> "IntSet":
        lows = [-INFINITY, *(high + 1 for _, high in self.spans)]
        highs = [*(low - 1 for low, _ in self.spans), INFINITY]
        return IntSet.joining(zip(lows, highs, strict=True))

    def __or__(self, other: "IntSet") -> "IntSet":
        return IntSet.joining(self.spans + other.spans)

    def __and__(self, other: "IntSet") -> "IntSet":
        mine, theirs, common = self.spans, other.spans, []
        i = j = 0
        while i < len(mine) and j < len(theirs):
            low, high = max(mine[i][0], theirs[j][0]), min(mine[i][1], theirs[j][1])
            if low <= high:
                common.append((low, high))
            if mine[i][1] < theirs[j][1]:
                i += 1
            else:
                j += 1
        return IntSet(tuple(common))

    def preimage(self, factor: int, offset: int = 0) -> "IntSet":
        """Every x for which `factor * x + offset` is in this set. `factor` is not zero."""
        spans = self.spans
        if factor < 0:
            spans, factor, offset = tuple([(-high, -low) for low, high in spans]), -factor, -offset
        return IntSet.joining(
            [
                (
                    low if low == -INFINITY else -((offset - low) // factor),
                    high if high == INFINITY else (high - offset) // factor,
                )
                for low, high in spans
            ]
        )


EMPTY = IntSet(())
ZERO = IntSet.of([0])
ONE = IntSet.of([1])
BOOLEAN = IntSet.between(0, 1)
NONZERO = ~ZERO
NATURAL = IntSet.between(0, INFINITY)
