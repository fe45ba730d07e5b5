"""MiniZinc's constant sets and arrays.

A set is a `range`, a `MemberInterval` or a `Set`. An array is a `list`, an `Indexed` or a `Matrix`.
A name that means nothing yet is a string.
"""

from collections.abc import Iterable, Sequence
from math import prod
from typing import Any

from clpgenet.model.enums import Member
from clpgenet.model.given import Indexed, MemberInterval
from clpgenet.source import limits
from clpgenet.source.errors import ClpError


class Set(list[Any]):
    """In rising order, or as written if it has names that mean nothing yet."""


class Matrix(list[Any]):
    """The rows of `[| ... |]`."""


def set_of(items: Iterable[Any]) -> Set:
    items = list(items)
    if any(isinstance(item, list | tuple | range) for item in items):
        raise ClpError("a set holds numbers or names")
    distinct = list(dict.fromkeys(items))
    return Set(distinct if str in map(type, distinct) else sorted(distinct))


def check_known(value: Any) -> None:
    if isinstance(value, str):
        raise ClpError(f"`{value}` is not in this file, nor a constant that the program has so far")


def is_set(value: Any) -> bool:
    return isinstance(value, range | MemberInterval | Set)


def items_of(value: Any) -> Sequence[Any]:
    """A set's members, or an array's first dimension."""
    if isinstance(value, MemberInterval):
        return [value.enum.members[number - 1] for number in value.numbers]
    if isinstance(value, range) and value.stop - value.start > limits.LIST_LENGTH:
        raise ClpError(f"this has more than {limits.LIST_LENGTH:,} items")
    if isinstance(value, Indexed):
        return value.items
    if not isinstance(value, list | range):
        check_known(value)
        raise ClpError("expected a set or an array")
    return value


def cells_of(array: Any) -> list[Any]:
    """Row by row. A set is one cell."""
    items = items_of(array)
    if not any(_is_array(item) for item in items):
        return list(items)
    return [cell for item in items for cell in (cells_of(item) if _is_array(item) else [item])]


def _is_array(value: Any) -> bool:
    return type(value) in (list, Matrix, Indexed)


def interval(low: int, high: int, ends: Sequence[Any]) -> range | MemberInterval:
    """Of members, if both its `ends` were written as members."""
    enums = {end.enum if type(end) is Member else None for end in ends}
    enum = enums.pop() if len(enums) == 1 else None
    return MemberInterval(enum, range(low, high + 1)) if enum else range(low, high + 1)


def indexed(indices: Any, items: list[Any]) -> Indexed:
    """`indices` is a set with no gaps. One of names that mean nothing yet stands for 1, 2, ..."""
    if isinstance(indices, range):
        return Indexed(indices.start, items)
    keys = items_of(indices)
    if not keys or str in map(type, keys):
        return Indexed(1, items)
    if not isinstance(keys[0], int) or list(keys) != list(range(keys[0], keys[0] + len(keys))):
        raise ClpError("an array's indices must run without a gap")
    return Indexed(int(keys[0]), items, getattr(keys[0], "enum", None))


def reshaped(index_sets: Sequence[Any], array: Any) -> Indexed:
    """`array2d` and its like."""
    for argument in (*index_sets, array):
        check_known(argument)
    if not all(map(is_set, index_sets)) or not _is_array(array):
        raise ClpError("expected a call such as `array2d(1..2, 1..3, [...])`")
    sizes = [len(items_of(indices)) for indices in index_sets]
    is_list_of_lists = type(array) is list and len(sizes) == 1 and len(array) == sizes[0]
    cells = array if is_list_of_lists else cells_of(array)
    if len(cells) != prod(sizes) or prod(max(size, 1) for size in sizes) > limits.LIST_LENGTH:
        raise ClpError(f"the ranges hold {prod(sizes)} values, and the list has {len(cells)}")
    return _nested(index_sets, sizes, cells)


def _nested(index_sets: Sequence[Any], sizes: Sequence[int], cells: list[Any]) -> Indexed:
    if len(sizes) == 1:
        return indexed(index_sets[0], cells)
    width = prod(sizes[1:])
    rows = [cells[row * width : (row + 1) * width] for row in range(sizes[0])]
    return indexed(index_sets[0], [_nested(index_sets[1:], sizes[1:], row) for row in rows])


def from_keys(keys: Sequence[tuple[Any, ...]], items: Sequence[Any]) -> Any:
    """An array from an index for each item. Names that mean nothing yet make a dict."""
    if len(set(map(len, keys))) > 1:
        raise ClpError("the indices differ in length")
    if len(set(keys)) < len(keys):
        raise ClpError("an index stands twice")
    if not keys[0]:
        return items[0]
    groups: dict[Any, list[tuple[tuple[Any, ...], Any]]] = {}
    for key, item in zip(keys, items, strict=True):
        groups.setdefault(key[0], []).append((key[1:], item))
    rows = {head: from_keys(*zip(*group, strict=True)) for head, group in groups.items()}
    heads = set_of(rows)
    return rows if str in map(type, heads) else indexed(heads, [rows[head] for head in heads])


def element(array: Any, index: Any) -> Any:
    items = items_of(array)
    first = array.first if isinstance(array, Indexed) else 1
    if not isinstance(index, int) or not first <= index < first + len(items):
        raise ClpError(f"the index {index} is outside {first}..{first + len(items) - 1}")
    return items[index - first]
