"""Columns, stretches and joins, each of which is a list indexed from 1."""

from collections.abc import Sequence

from clpgenet.language.values.indexing import Indexer
from clpgenet.language.values.kinds import (
    UNDEFINED,
    MemberRange,
    Selected,
    Value,
    as_items,
    describe,
    first_index,
    is_collection,
    length,
    short,
)
from clpgenet.source.errors import ClpError

WHOLE = object()  # the value of `..`


def is_slicing(position: Value) -> bool:
    return position is WHOLE or type(position) in (range, MemberRange)


def sliced(collection: Value, positions: Sequence[Value], indexer: Indexer) -> Value:
    """`collection[positions...]`, where each range keeps its dimension."""
    place = next((n for n, position in enumerate(positions) if is_slicing(position)), None)
    if place is None:
        return indexer.index(collection, positions)
    collection = indexer.index(collection, positions[:place])
    if collection is UNDEFINED:
        return collection
    if type(collection) is Selected:
        return collection.map(lambda option: sliced(option, positions[place:], indexer))
    if not is_collection(collection):
        raise ClpError(f"too many indices: {describe(collection)} cannot be indexed")
    items, rest = short(_stretch(collection, positions[place])), positions[place + 1 :]
    if not rest:
        return list(items)
    if any(map(is_slicing, rest)):
        return [sliced(item, rest, indexer) for item in items]
    return [indexer.index(item, rest) for item in items]


def _stretch(items: Sequence[Value], indices: Value) -> Sequence[Value]:
    if indices is WHOLE:
        return items
    numbers = indices.numbers if type(indices) is MemberRange else indices
    first = first_index(items)
    last = first + length(items) - 1
    if numbers and (numbers[0] < first or numbers[-1] > last):
        raise ClpError(f"the indices {numbers[0]}..{numbers[-1]} are outside {first}..{last}")
    return items[numbers.start - first : numbers.stop - first] if numbers else []


def joined(collections: Sequence[Value]) -> Value:
    items: list[Value] = []
    for place, collection in enumerate(collections):
        if type(collection) is Selected:
            after = collections[place + 1 :]
            return collection.map(lambda option: joined([items, option, *after]))  # noqa: B023
        if not is_collection(collection):
            raise ClpError(f"`++` joins lists, and found {describe(collection)}; write it as `[x]`")
        items += short(as_items(collection))
        short(items)
    return items
