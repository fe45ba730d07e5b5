"""Walks over the graph of expressions. None recurses, because a model may be very deep."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import cython

from clpgenet.model.expressions import Expression, Variable

T = TypeVar("T")
_DEEPEST_GLANCE = cython.declare(cython.int, 8)


def fold(
    root: Expression,
    combine: Callable[[Expression, list[T]], T],
    done: dict[Expression, T],
    parts: Callable[[Expression], Sequence[Expression]] | None = None,
) -> T:
    """Combine each node with the results for its parts, once, keeping results in `done`.

    Its parts are its operands, unless `parts` gives others.
    """
    needed: tuple[Expression, ...]
    stack: list[Any] = [root]  # nodes to open, and pairs of an open node and its parts
    while stack:
        node = stack.pop()
        if type(node) is tuple:
            node, needed = node
        elif node in done:
            continue
        else:
            needed = tuple(node.operands if parts is None else parts(node))
            height = len(stack)
            for part in reversed(needed):
                if part not in done:
                    stack.append(part)
            if len(stack) > height:
                stack.insert(height, (node, needed))
                continue
        done[node] = combine(node, [done[part] for part in needed])
    return done[root]


def scope(root: Expression, most: int | None = None) -> list[Variable]:
    """The variables that `root` depends on. The walk stops once it has more than `most`."""
    if type(root) is Variable:
        return [root]
    if most == 1:  # their order cannot matter, and in a wide expression this finds two soonest
        return _depth_first_scope(root, most)
    node: Expression
    found: list[Variable] = []
    seen, waiting = {root}, [root]
    for node in waiting:
        for operand in node.operands:
            if operand not in seen:
                seen.add(operand)
                if type(operand) is not Variable:
                    waiting.append(operand)
                    continue
                found.append(operand)
                if most is not None and len(found) > most:
                    return found
    return found


@cython.cfunc
def _depth_first_scope(root: Expression, most: int) -> list[Variable]:
    found: list[Variable] = []
    seen, stack = {root}, [iter(root.operands)]
    while stack and len(found) <= most:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
        elif node not in seen:
            seen.add(node)
            if type(node) is Variable:
                found.append(node)
            else:
                stack.append(iter(node.operands))
    return found


def plainly_has_two_variables(root: Expression, /) -> bool:
    """A glance down its first operands and its last, which may miss them."""
    first, last = _outermost(root, 0), _outermost(root, -1)
    return type(first) is Variable and type(last) is Variable and first is not last


@cython.cfunc
def _outermost(node: Expression, end: cython.int) -> Expression:
    for _ in range(_DEEPEST_GLANCE):
        if not node.operands:
            break
        node = node.operands[end]
    return node


def shape(root: Expression, variables: Sequence[Variable]) -> tuple[Hashable, ...]:
    """A key that two expressions share when they differ only in the names of `variables`."""
    steps: list[Hashable] = []

    def number(node: Expression, operands: list[int]) -> int:
        steps.append((type(node), node.parameters, *operands))
        return len(steps)

    fold(root, number, {variable: -place for place, variable in enumerate(variables)})
    return tuple(steps)
