"""Joins pieces of code into one, which is compiled code if they all are."""

from collections.abc import Callable

from clpgenet.language import direct
from clpgenet.language.generators import Code, Frame
from clpgenet.language.syntax import Node
from clpgenet.language.values import Value
from clpgenet.model import logic
from clpgenet.model.expressions import Truth
from clpgenet.source.trampoline import Steps


def followed_by(code: Code, function: Callable[[Value, Frame], Value]) -> Code:
    if direct.are_direct([code]):
        return direct.FollowedBy(code, function)

    def run(frame: Frame) -> Steps[Value]:
        return function((yield code(frame)), frame)

    return run


def junction(parts: list[Code], node: Node, *, decisive: bool) -> Code:
    """`or` if `decisive` is True, else `and`. It stops at a constant that decides it."""
    join = logic.disjunction if decisive else logic.conjunction
    if len(parts) == 1:
        return parts[0]
    if direct.are_direct(parts):
        return direct.Junction(decisive, join, parts, node.span)

    def run(frame: Frame) -> Steps[Truth]:
        truths: list[Truth] = []
        for part in parts:
            truth = yield part(frame)
            if truth is decisive:
                return decisive
            truths.append(truth)
        return join(truths)

    return run
