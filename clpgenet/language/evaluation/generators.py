"""A generator such as `(u, v) in T where C` once it is translated, and its errors."""

from collections.abc import Callable
from typing import NamedTuple

from clpgenet.language.evaluation.condition_index import ConditionIndex
from clpgenet.language.parsing.syntax import Generator
from clpgenet.language.values.kinds import (
    Value,
    as_items,
    as_truth,
    describe,
    is_collection,
    length,
)
from clpgenet.source.errors import ClpError

# The values of the local names, each in the slot that translation gave it.
Frame = dict[int, Value]
# It gives a value, or the `Steps` to one: take it with `yield` or `complete`.
Code = Callable[[Frame], Value]
Scope = dict[str, int]  # the slots of the local names

FIRST_FREE_SLOT = 1 << 20  # a rule's parameters have the slots 0, 1, ...
_LONGEST_QUOTE = 60
_INSTEAD = {
    "forall": "write `{} -> goal`",
    "exists": "write `{} and goal`",
    "sum": "write each term as `if {} then term else 0`",
    "min": "write each term as `if {} then term else` a value that is never the least",
    "max": "write each term as `if {} then term else` a value that is never the greatest",
    "count": "write `sum({} and x = v for ...)`",
    "alldifferent": "write `forall i in S, j in S where i < j: c(i) and c(j) -> x[i] != x[j]`",
}


class Loop(NamedTuple):
    generator: Generator
    slots: list[int]
    source: Code
    condition: Code | None
    condition_index: ConditionIndex | None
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
    condition = " ".join(generator.condition.span.text.split())
    condition = condition if len(condition) <= _LONGEST_QUOTE else "condition"
    advice = _INSTEAD.get(generator.owner, _INSTEAD["sum"] + ", in a sum").format(condition)
    return ClpError(
        f"a `where` condition must be constant; for one on a variable, leave it out and {advice}",
        generator.condition.span,
    )
