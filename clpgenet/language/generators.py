"""A generator such as `(u, v) in T where C` once it is translated, and its errors."""

from collections.abc import Callable
from typing import NamedTuple

from clpgenet.language.lookups import Lookup
from clpgenet.language.syntax import Generator
from clpgenet.language.values import Value, as_items, as_truth, describe, is_collection, length
from clpgenet.source.errors import ClpError

# The values of the local names, each in the slot that translation gave it.
Frame = dict[int, Value]
Code = Callable[[Frame], Value]


class Loop(NamedTuple):
    generator: Generator
    slots: list[int]
    source: Code
    condition: Code | None
    lookup: Lookup | None
    repeats: bool  # it runs over the same items in every round of the loop before it


def unpack(item: Value, generator: Generator) -> list[Value]:
    wanted, found = len(generator.names), describe(item)
    if is_collection(item):
        parts = as_items(item)
        if length(parts) == wanted:
            return list(parts)
        found = f"one of {length(parts)}"
    raise ClpError(f"expected items of {wanted} values each, found {found}", generator.source.span)


def bad_condition(value: Value, generator: Generator) -> ClpError:
    assert generator.condition
    try:
        as_truth(value)
    except ClpError as error:
        return error.at(generator.condition.span)
    return ClpError(
        "a `where` condition must be constant; for one on a variable, write `condition -> goal`",
        generator.condition.span,
    )
