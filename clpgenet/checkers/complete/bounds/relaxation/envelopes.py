"""Rows that hold of products and powers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import floor
from typing import NamedTuple

from clpgenet.checkers.complete.bounds.relaxation.rows import Row, Rows
from clpgenet.checkers.complete.loading.pairs import View, constant, mirrored
from clpgenet.model.intset import INFINITY

_LEAST_VIOLATION = 1e-6


class Curve(NamedTuple):
    """`y = function(x)`, which is convex on the integers within x's bounds."""

    x: View
    y: View
    function: Callable[[int], int]

    def line(self, rows: Rows, left: int, right: int) -> Row | None:
        """Through two points: neighbours, for a line below it, or its ends, for one above."""
        run, start = right - left, self.function(left)
        rise = self.function(right) - start
        height = [(run, self.y), (-rise, self.x), (1, constant(rise * left - run * start))]
        return rows.sum_row(height, *((0, INFINITY) if run == 1 else (-INFINITY, 0)))

    def tangents_near(self, rows: Rows, value: int) -> Iterator[Row]:
        """At distances that double, on each side."""
        low, high = rows.bounds(self.x)
        distances = [0, *(1 << power for power in range((high - low).bit_length()))]
        for left in [x for far in distances for x in (value + far, value - far - 1)]:
            if low <= left < high and (row := self.line(rows, left, left + 1)):
                yield row

    def broken(
        self, rows: Rows, point: Sequence[float], columns: Mapping[int, int]
    ) -> Iterator[Row]:
        """The tangent at the point, if that is beneath it."""
        if not all(side & ~1 in columns for side, _ in (self.x, self.y)):
            return
        x, y = (k + point[columns[side & ~1]] * (1 - 2 * (side & 1)) for side, k in self[:2])
        low, high = rows.bounds(self.x)
        left = min(max(floor(x), low), high - 1)
        start = self.function(left)
        height = start + (self.function(left + 1) - start) * (x - left)
        is_beneath = height - y > _LEAST_VIOLATION * (1 + abs(height) / 1e4)
        if is_beneath and (row := self.line(rows, left, left + 1)):
            yield row


def envelop(
    rows: Rows, operations: Sequence[tuple[str, View, View, View]], guess: Callable[[View], int]
) -> list[Curve]:
    """Add their rows. Returns the curves, whose tangents are too many to add. Those near a `guess`
    at the optimum save many rounds of cuts."""
    curves = []
    for operator, a, b, result in operations:
        if operator == "+":
            rows.keep(rows.sum_row([(1, a), (1, b), (-1, result)], 0, 0), is_firm=True)
        elif curve := _as_curve(rows, operator, a, b, result):
            curves.append(curve)
            low, high = rows.bounds(curve.x)
            rows.keep(curve.line(rows, low, high), is_firm=False)
            for row in curve.tangents_near(rows, min(max(guess(curve.x), low), high)):
                rows.keep(row, is_firm=True)
        elif operator == "*":
            _add_corners(rows, a, b, result)
    return curves


def _as_curve(rows: Rows, operator: str, a: View, b: View, result: View) -> Curve | None:
    (a_low, a_high), (b_low, b_high) = rows.bounds(a), rows.bounds(b)
    if operator == "*" and a_low < a_high and a[0] == b[0]:
        return Curve(a, result, lambda x: x * (x - a[1] + b[1]))
    if operator == "*" and a_low < a_high and a[0] == b[0] ^ 1:
        return Curve(a, mirrored(result), lambda x: x * (x - a[1] - b[1]))
    if operator != "^" or b_low < 0:
        return None
    if a_low < a_high and b_low == b_high and (a_low >= 0 or b_low % 2 == 0):
        return Curve(a, result, lambda x: x**b_low)
    if a_low == a_high > 1 and b_low < b_high:
        return Curve(b, result, lambda x: a_low**x)
    return None


def _add_corners(rows: Rows, a: View, b: View, product: View) -> None:
    """McCormick's: at each corner (p, q) of their bounds, `(a - p) * (b - q)` has a known sign."""
    is_linear = any(low == high for low, high in map(rows.bounds, (a, b)))
    for a_sign, p in zip((1, -1), rows.bounds(a), strict=True):
        for b_sign, q in zip((1, -1), rows.bounds(b), strict=True):
            expanded = [(1, product), (-q, a), (-p, b), (1, constant(p * q))]
            ends = (0, INFINITY) if a_sign == b_sign else (-INFINITY, 0)
            rows.keep(rows.sum_row(expanded, *ends), is_firm=is_linear)
