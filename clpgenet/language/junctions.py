"""`and` and `or`, which are read from the left and stop at a constant that decides them."""

from clpgenet.language import direct
from clpgenet.language.generators import Code, Frame
from clpgenet.language.syntax import Node
from clpgenet.model import logic
from clpgenet.model.expressions import Truth


def junction(parts: list[Code], node: Node, *, decisive: bool) -> Code:
    """`decisive` is True for `or`, and False for `and`."""
    join = logic.disjunction if decisive else logic.conjunction
    if len(parts) == 1:
        return parts[0]
    if direct.are_direct(parts):
        return direct.Junction(decisive, join, parts, node.span)

    def run(frame: Frame) -> Truth:
        truths: list[Truth] = []
        for part in parts:
            truth = part(frame)
            if truth is decisive:
                return decisive
            truths.append(truth)
        return join(truths)

    return run
