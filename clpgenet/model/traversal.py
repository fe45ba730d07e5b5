"""Walks over the graph of expressions. None recurses, because a model may be very deep."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from clpgenet.model.expressions import Expression, Variable

T = TypeVar("T")


def fold(
    root: Expression,
    combine: Callable[[Expression, list[T]], T],
    done: dict[Expression, T],
    parts: Callable[[Expression], Sequence[Expression]] = lambda node: node.operands,
) -> T:
    """Combine each node with the results for its `parts`, once, keeping results in `done`."""
    stack: list[tuple[Expression, Sequence[Expression] | None]] = [(root, None)]
    while stack:
        node, needed = stack.pop()
        if needed is not None:
            done[node] = combine(node, [done[part] for part in needed])
        elif node not in done:
            needed = parts(node)
            stack.append((node, needed))
            stack.extend([(part, None) for part in reversed(needed) if part not in done])
    return done[root]


def scope(root: Expression, most: int | None = None) -> list[Variable]:
    """The variables that `root` depends on. The walk stops once it has more than `most`."""
    found: list[Variable] = []
    seen, waiting = {root}, [root]
    for node in waiting:
        if type(node) is Variable:
            found.append(node)
            if most is not None and len(found) > most:
                break
        for operand in node.operands:
            if operand not in seen:
                seen.add(operand)
                waiting.append(operand)
    return found


def shape(root: Expression, variables: Sequence[Variable]) -> tuple[Hashable, ...]:
    """A key that two expressions share when they differ only in the names of `variables`."""
    steps: list[Hashable] = []

    def number(node: Expression, operands: list[int]) -> int:
        steps.append((type(node), node.parameters, *operands))
        return len(steps)

    fold(root, number, {variable: -place for place, variable in enumerate(variables)})
    return tuple(steps)
