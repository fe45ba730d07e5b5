"""Joins pieces of code into one, which is compiled code if they all are."""

from collections.abc import Callable

from clpgenet.language.evaluation.compiled import expressions as compiled
from clpgenet.language.evaluation.generators import Code, Frame
from clpgenet.language.parsing.syntax import Node
from clpgenet.language.values.kinds import Value
from clpgenet.model import logic
from clpgenet.model.expressions import Truth
from clpgenet.source.trampoline import Steps


def followed_by(code: Code, function: Callable[[Value, Frame], Value]) -> Code:
    if compiled.are_compiled([code]):
        return compiled.FollowedBy(code, function)

    def run(frame: Frame) -> Steps[Value]:
        return function((yield code(frame)), frame)

    return run


def junction(parts: list[Code], node: Node, *, decisive: bool) -> Code:
    """`or` if `decisive` is True, else `and`. It stops at a constant that decides it."""
    join = logic.disjunction if decisive else logic.conjunction
    if len(parts) == 1:
        return parts[0]
    if compiled.are_compiled(parts):
        return compiled.Junction(decisive, join, parts, node.span)

    def run(frame: Frame) -> Steps[Truth]:
        truths: list[Truth] = []
        for part in parts:
            truth = yield part(frame)
            if truth is decisive:
                return decisive
            truths.append(truth)
        return join(truths)

    return run
