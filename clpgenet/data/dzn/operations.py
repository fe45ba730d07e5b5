"""MiniZinc's operators and functions on constants."""

import operator
import re
from collections.abc import Callable, Sequence
from decimal import Context, Decimal, DecimalException, Inexact, InvalidOperation, localcontext
from fractions import Fraction
from functools import partial
from math import ceil, floor, prod
from typing import Any

from clpgenet.data.dzn.values import Set, cells_of, check_known, is_set, items_of, reshaped, set_of
from clpgenet.model.expressions import OPERATORS
from clpgenet.model.given import Indexed
from clpgenet.model.intset import LARGEST
from clpgenet.source import limits
from clpgenet.source.errors import ClpError

_EXACT = Context(prec=100, traps=[Inexact, InvalidOperation])
_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ON_SETS: dict[str, Callable[[set[Any], set[Any]], set[Any]]] = {
    "union": operator.or_,
    "intersect": operator.and_,
    "diff": operator.sub,
    "symdiff": operator.xor,
}


def number(value: Any) -> Any:
    check_known(value)
    if not isinstance(value, int | Decimal):
        raise ClpError("expected a number")
    if not -LARGEST <= value <= LARGEST:
        raise ClpError("a number here does not fit in 64 bits")
    return value


def integer(value: Any) -> int:
    if not isinstance(number(value), int):
        raise ClpError(f"expected an integer, found {value}")
    return int(value)


def binary(sign: str, left: Any, right: Any) -> Any:
    if sign in _ON_SETS:
        members = [*items_of(left), *items_of(right)]
        kept = _ON_SETS[sign](set(set_of(items_of(left))), set(set_of(items_of(right))))
        return set_of(member for member in members if member in kept)
    if sign == "++":
        if len(joined := [*items_of(left), *items_of(right)]) > limits.LIST_LENGTH:
            raise ClpError(f"this has more than {limits.LIST_LENGTH:,} items")
        return set_of(joined) if is_set(left) and is_set(right) else joined
    if sign == "in":
        return int(number(left) in (right if isinstance(right, range) else items_of(right)))
    a, b = number(left), number(right)
    if sign in ("=", "==", "!="):
        return int((a == b) == (sign != "!="))
    return int(_COMPARISONS[sign](a, b)) if sign in _COMPARISONS else _arithmetic(sign, a, b)


def _arithmetic(sign: str, a: Any, b: Any) -> Any:
    """`div` and `mod` round toward zero, as in MiniZinc."""
    if sign in ("/", "div", "mod") and b == 0:
        raise ClpError("division by zero")
    if sign in ("div", "mod"):
        return OPERATORS["quot" if sign == "div" else "rem"](integer(a), integer(b))
    if sign == "^" and (integer(b) < 0 or (b > 64 and abs(a) not in (0, 1))):
        raise ClpError(f"the exponent {b} is out of range")
    apply = {"+": operator.add, "-": operator.sub, "*": operator.mul, "^": operator.pow}.get(sign)
    try:
        with localcontext(_EXACT):
            result = number(apply(a, b) if apply else Decimal(a) / Decimal(b))
    except DecimalException:
        raise ClpError(f"{a} {sign} {b} is no exact decimal") from None
    return int(result) if result == int(result) else result


def _total(array: Any) -> Any:
    with localcontext(_EXACT):
        return sum(map(number, cells_of(array)))


def _extreme(pick: Callable[[list[Any]], Any], *arguments: Any) -> Any:
    values: Sequence[Any] = arguments
    if len(arguments) == 1:
        only = arguments[0]
        values = [only[0], only[-1]] if isinstance(only, range) and only else cells_of(only)
    if not values:
        raise ClpError("an empty list has no least or greatest value")
    return pick([number(value) for value in values])


def _index_set(array: Any) -> range:
    first = array.first if isinstance(array, Indexed) else 1
    return range(first, first + len(items_of(array)))


def _rounded(value: Any) -> int:
    size = floor(abs(Fraction(number(value))) + Fraction(1, 2))
    return size if value >= 0 else -size


_FUNCTIONS: dict[str, Any] = {
    "abs": lambda x: abs(number(x)),
    "min": lambda *xs: _extreme(min, *xs),
    "max": lambda *xs: _extreme(max, *xs),
    "sum": _total,
    "product": lambda xs: number(prod(map(integer, cells_of(xs)))),
    "pow": lambda a, b: binary("^", a, b),
    "length": lambda xs: len(cells_of(xs)),
    "card": lambda xs: len(items_of(xs)),
    "index_set": _index_set,
    "reverse": lambda xs: list(items_of(xs))[::-1],
    "floor": lambda x: floor(number(x)),
    "ceil": lambda x: ceil(number(x)),
    "round": _rounded,
    "bool2int": integer,
    "int2float": number,
    "forall": lambda xs: int(all(map(integer, cells_of(xs)))),
    "exists": lambda xs: int(any(map(integer, cells_of(xs)))),
    "set2array": lambda xs: list(items_of(xs)),
    "array2set": lambda xs: set_of(cells_of(xs)),
    "array_union": lambda xs: set_of(x for own in cells_of(xs) for x in items_of(own)),
    "anon_enum": lambda n: range(1, (len(items_of(n)) if is_set(n) else integer(n)) + 1),
    "to_enum": lambda enum, n: _member(enum, integer(n)),
}
_FUNCTIONS["_"] = _FUNCTIONS["anon_enum"]


def _member(enum: Any, place: int) -> Any:
    if not 1 <= place <= len(items_of(enum)):
        raise ClpError(f"the enum has no member number {place}")
    return items_of(enum)[place - 1]


def _constructed(name: str, inner: Any) -> str:
    return f"{name}({getattr(inner, 'name', inner)})"


def call(name: str, arguments: Sequence[Any]) -> Any:
    if shape := re.fullmatch(r"array([1-6])d", name):
        if name == "array1d" and len(arguments) == 1:
            return cells_of(arguments[0])
        if len(arguments) != int(shape[1]) + 1:
            raise ClpError("expected a call such as `array2d(1..2, 1..3, [...])`")
        return reshaped(arguments[:-1], arguments[-1])
    if name[0].isupper() and len(arguments) == 1:  # an enum's constructor
        (inner,) = arguments
        return (
            Set(map(partial(_constructed, name), items_of(inner)))
            if is_set(inner)
            else _constructed(name, inner)
        )
    if name not in _FUNCTIONS:
        raise ClpError(f"`{name}` is no function that a data file can use here")
    try:
        return _FUNCTIONS[name](*arguments)
    except TypeError:
        raise ClpError(f"`{name}` cannot take these arguments") from None
