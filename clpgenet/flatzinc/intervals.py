"""What each built-in tells of its arguments' bounds.

A rule takes the arguments, with an `Interval` for each integer, and gives each a new one that holds
in every solution. An end is an integer of any size, or infinite.
"""

from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import Any, NamedTuple

from clpgenet.model.intset import INFINITY, IntSet

End = Any
_ROOMY = 256  # an exponent past which only 0, 1 and -1 have a power that matters


class Interval(NamedTuple):
    """`slot` is None for a constant."""

    low: End
    high: End
    slot: Any = None

    @property
    def size(self) -> End:
        """The greatest absolute value."""
        return max(-self.low, self.high)

    @property
    def least_size(self) -> End:
        return max(self.low, -self.high, 0)


Narrowings = Iterator[tuple[Interval, End, End]]


def ends_of(values: IntSet) -> tuple[End, End]:
    low, high = (values.low, values.high) if values else (0, 0)
    return -inf if low == -INFINITY else low, inf if high == INFINITY else high


def _times(a: End, b: End) -> End:
    return a * b if a and b else 0


def _over(a: End, b: End) -> End:
    """Rounded down, for a positive `b`."""
    return a if abs(a) == inf else a // b if b != inf else -(a < 0)


def _root(size: End, degree: int) -> End:
    """The greatest integer whose power is at most this."""
    low, high = 0, size
    while low < high != inf:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if middle**degree <= size else (low, middle - 1)
    return high


def _at_most(coefficients: Sequence[int], xs: Sequence[Interval], limit: End) -> Narrowings:
    least = [_times(k, x.low if k > 0 else x.high) for k, x in zip(coefficients, xs, strict=True)]
    open_ended, total = least.count(-inf), sum(own for own in least if own != -inf)
    for k, x, own in zip(coefficients, xs, least, strict=True):
        if k and limit != inf and open_ended == (own == -inf):
            room = _over(limit - total + (0 if own == -inf else own), abs(k))
            yield (x, -inf, room) if k > 0 else (x, -room, inf)


def _linear(
    operator: str, ks: Sequence[Interval], xs: Sequence[Interval], k: Interval
) -> Narrowings:
    coefficients, terms = [*(own.low for own in ks), -1], [*xs, k]
    if operator in ("le", "lt", "eq"):
        yield from _at_most(coefficients, terms, -(operator == "lt"))
    if operator in ("ge", "gt", "eq"):
        yield from _at_most([-own for own in coefficients], terms, -(operator == "gt"))


def _sum(xs: Sequence[Interval], operator: str, total: Interval) -> Narrowings:
    return _linear(operator, [Interval(1, 1)] * len(xs), xs, total)


def _absolute(x: Interval, result: Interval) -> Narrowings:
    yield result, x.least_size, x.size
    yield x, -result.high, result.high


def _product(a: Interval, b: Interval, result: Interval) -> Narrowings:
    if a.slot is not None and a.slot is b.slot:
        yield from _power(a, Interval(2, 2), result)
        return
    corners = [_times(x, y) for x in a[:2] for y in b[:2]]
    yield result, min(corners), max(corners)
    for own, other in ((a, b), (b, a)):
        if other.least_size > 0 or result.least_size > 0:  # else the other may be 0
            size = _over(result.size, max(other.least_size, 1))
            yield own, -size, size


def _power(base: Interval, exponent: Interval, result: Interval) -> Narrowings:
    """A negative exponent gives -1, 0 or 1."""
    is_modest = base.size <= 1 or exponent.high <= _ROOMY
    size = max(base.size, 1) ** max(min(exponent.high, _ROOMY), 0) if is_modest else inf
    is_even = exponent.low == exponent.high and exponent.low % 2 == 0
    least = (
        base.least_size ** min(exponent.low, _ROOMY) if exponent.low >= 0 < base.least_size else 0
    )
    yield result, least if base.low >= 0 or is_even else -size, size
    if exponent.low >= 1:
        most = max(_root(result.size, min(exponent.low, _ROOMY)), 0)
        yield base, -most, most
    if base.least_size >= 2 and result.size != inf:
        fitting = [n for n in range(_ROOMY) if base.least_size**n <= result.size]
        yield exponent, 0 if result.least_size > 0 else -inf, max(fitting, default=-1)


def _quotient(a: Interval, b: Interval, result: Interval) -> Narrowings:
    size = _over(a.size, max(b.least_size, 1))
    yield result, 0 if a.low >= 0 and b.low >= 0 else -size, size
    size = _times(result.size + 1, b.size) - 1
    yield a, -size, size
    if result.least_size > 0:
        size = _over(a.size, result.least_size)
        yield b, -size, size


def _remainder(a: Interval, b: Interval, result: Interval) -> Narrowings:
    yield result, max(min(a.low, 0), 1 - b.size), min(max(a.high, 0), b.size - 1)
    yield a, result.low if result.low > 0 else -inf, result.high if result.high < 0 else inf


def _maximum(result: Interval, xs: Sequence[Interval]) -> Narrowings:
    yield result, max(x.low for x in xs), max(x.high for x in xs)
    yield from ((x, -inf, result.high) for x in xs)
    if len(able := [x for x in xs if x.high >= result.low]) == 1:
        yield able[0], result.low, inf


def _minimum(result: Interval, xs: Sequence[Interval]) -> Narrowings:
    result, *xs = (Interval(-x.high, -x.low, x.slot) for x in (result, *xs))
    for x, low, high in _maximum(result, xs):
        yield Interval(-x.high, -x.low, x.slot), -high, -low


def _element(index: Interval, items: Sequence[Interval], result: Interval) -> Narrowings:
    yield index, 1, len(items)
    if within := items[max(index.low, 1) - 1 : max(min(index.high, len(items)), 0)]:
        yield result, min(x.low for x in within), max(x.high for x in within)
    if len(within) == 1:
        yield within[0], result.low, result.high


def _each(xs: Sequence[Interval], low: End, high: End) -> Narrowings:
    return ((x, low, high) for x in xs)


def _indices(xs: Sequence[Interval], first: Interval, count: int) -> Narrowings:
    return _each(xs, first.low, first.low + count - 1)


def _table(xs: Sequence[Interval], cells: Sequence[Interval], _: Interval) -> Narrowings:
    for place, x in enumerate(xs):
        column = [cell.low for cell in cells[place :: len(xs)]]
        yield x, min(column, default=0), max(column, default=0)


def _inverse(xs: Sequence[Interval], ys: Sequence[Interval], *firsts: Interval) -> Narrowings:
    yield from _indices(xs, firsts[1], len(ys))
    yield from _indices(ys, firsts[0], len(xs))


def _packing(
    bins: Sequence[Interval], sizes: Sequence[Interval], loads: Sequence[Interval], first: Interval
) -> Narrowings:
    yield from _indices(bins, first, len(loads))
    total = sum(size.size for size in sizes)
    yield from _each(loads, -total * any(size.low < 0 for size in sizes), total)


RULES: dict[str, Callable[..., Narrowings]] = {
    "int_plus": lambda a, b, result: _sum([a, b], "eq", result),
    "int_abs": _absolute,
    "int_times": _product,
    "int_div": _quotient,
    "int_mod": _remainder,
    "int_pow": _power,
    "int_pow_fixed": _power,
    "int_max": lambda a, b, result: _maximum(result, [a, b]),
    "int_min": lambda a, b, result: _minimum(result, [a, b]),
    "array_int_maximum": _maximum,
    "array_int_minimum": _minimum,
    "bool2int": lambda b, result: _sum([b], "eq", result),
    "bool_lin_eq": lambda *arguments: _linear("eq", *arguments),
    "bool_lin_le": lambda *arguments: _linear("le", *arguments),
    "set_in": lambda x, values: _each([x], *ends_of(values)),
    "clpgenet_among": lambda xs, _, result: _each([result], 0, len(xs)),
    "clpgenet_count": lambda xs, _, result: _each([result], 0, len(xs)),
    "clpgenet_nvalue": lambda xs, result: _each([result], 0, len(xs)),
    "clpgenet_table": _table,
    "clpgenet_circuit": lambda xs, first: _indices(xs, first, len(xs)),
    "clpgenet_subcircuit": lambda xs, first: _indices(xs, first, len(xs)),
    "clpgenet_inverse": _inverse,
    "clpgenet_regular": lambda xs, symbols, *_: _each(xs, *ends_of(symbols)),
    "clpgenet_bin_packing": _packing,
    "clpgenet_bin_packing_capa": lambda bins, _, limits, first: _indices(bins, first, len(limits)),
}
RULES |= {f"array_{kind}_element": _element for kind in ("int", "var_int", "bool", "var_bool")}
for _operator in ("eq", "le", "lt", "ge", "gt"):
    RULES[f"int_{_operator}"] = lambda a, b, operator=_operator: _sum([a], operator, b)
    RULES[f"int_lin_{_operator}"] = lambda *own, operator=_operator: _linear(operator, *own)
