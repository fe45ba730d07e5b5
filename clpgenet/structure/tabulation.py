"""What an expression comes to for many values of its variables at once."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from clpgenet.model import expressions as model
from clpgenet.model.expressions import Expression
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import fold

Numbers = NDArray[np.int64]
Mask = NDArray[np.bool_]


def tabulated(root: Expression, given: Mapping[Expression, Numbers]) -> Numbers:
    """The given arrays are broadcast together, and nothing under their nodes is looked at. A cell
    for values outside those nodes' bounds may hold anything."""
    shape = np.broadcast_shapes(*[values.shape for values in given.values()])
    known = {node: np.broadcast_to(values, shape).ravel() for node, values in given.items()}
    nothing = np.zeros(shape, np.int64).ravel()
    with np.errstate(all="ignore"):
        found = fold(root, lambda node, parts: nothing + _applied(node, parts), known)
    return found.reshape(shape)


def members(values: Numbers, allowed: IntSet) -> Mask:
    if len(allowed.spans) == 1:
        return (values >= allowed.low) & (values <= allowed.high)
    lows, highs = np.array(allowed.spans, np.int64).reshape(-1, 2).T
    return lows.searchsorted(values, "right") > highs.searchsorted(values, "left")


def least_sum(terms: Iterable[tuple[Expression, int]]) -> int:
    """By the nodes' own bounds."""
    return sum(weight * (node.low if weight > 0 else node.high) for node, weight in terms)


def _applied(node: Expression, parts: Sequence[Numbers]) -> Numbers | Mask | int:
    if not parts:
        return node.apply(())
    match node:
        case model.Sum():
            return _weighted(node.coefficients, parts) + node.offset
        case model.Linear():
            return members(_weighted(node.coefficients, parts), node.allowed)
        case model.Count():
            return np.sum([members(part, node.counted) for part in parts], axis=0)
        case model.Maximum() | model.Or():
            return reduce(np.maximum, parts)
        case model.Minimum() | model.And():
            return reduce(np.minimum, parts)
        case model.Absolute():
            return abs(parts[0])
        case model.Lookup():
            table = np.frombuffer(node.array.packed, np.int64)
            return table[parts[0].clip(node.first, node.first + len(table) - 1) - node.first]
        case model.Operation(operator="*"):
            return parts[0] * parts[1]
        case model.Operation(operator="^"):
            return parts[0] ** parts[1].clip(0) * (parts[1] >= 0)
    cases = zip(*[part.tolist() for part in parts], strict=True)
    return np.array([node.apply(case) % 2**64 for case in cases], np.uint64).view(np.int64)


def _weighted(coefficients: Sequence[int], parts: Sequence[Numbers]) -> Numbers:
    return reduce(np.add, [weight * part for weight, part in zip(coefficients, parts, strict=True)])
