"""Finds the variables that are better moved together: permutations, and those under counts."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clpgenet.model.expressions import Count, Formula, Linear, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import unwrap

# They are named, so that none is imported before its use.
_PERMUTING = ("AllDifferent", "Circuit", "Inverse", "Subcircuit")


class Counting(NamedTuple):
    """From `fewest` to `most` of these distinct variables have a value in `counted`."""

    members: list[Variable]
    counted: IntSet
    fewest: int
    most: int


def permuted_in(constraints: Iterable[Formula]) -> Iterator[Variable]:
    """The members of an `alldifferent` or the like. They move better directly than computed."""
    for constraint in map(unwrap, constraints):
        if type(constraint).__name__ in _PERMUTING:
            yield from (x for x in constraint.operands if type(x) is Variable)


def as_permutation(alldifferent: Formula) -> list[Variable] | None:
    """Its members, if they have no value to spare: any lone move makes two of them equal."""
    members = [x for x in alldifferent.operands if type(x) is Variable]
    if not members or len(members) < len(alldifferent.operands):
        return None
    spread = max(x.high for x in members) - min(x.low for x in members)
    return members if spread < len(members) else None


def as_counting(constraint: Linear) -> Counting | None:
    count = constraint.operands[0]
    if type(count) is not Count or len(constraint.allowed.spans) != 1:
        return None
    members = list(dict.fromkeys(x for x in count.operands if type(x) is Variable))
    if len(members) < len(count.operands):
        return None
    return Counting(members, count.counted, *constraint.allowed.spans[0])
