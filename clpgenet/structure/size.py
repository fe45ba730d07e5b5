"""How large a model becomes where each value that matters gets a Boolean of its own."""

from collections.abc import Iterable

from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.expressions import Element, Expression, Lookup, Variable

_BY_VALUE = ("AllDifferent", "Circuit", "Inverse", "Subcircuit")


def encoded_size(roots: Iterable[Expression]) -> int:
    """The options of its look-ups, and the values of the members of its permutations."""
    size, seen = 0, set(roots)
    waiting = list(seen)
    while waiting:
        node = waiting.pop()
        operands = node.operands
        if type(node) is Lookup or type(node) is Element:
            options = len(node.table) if type(node) is Lookup else len(operands)
            size += min(options, operands[0].high - operands[0].low + 1)
        elif isinstance(node, GlobalConstraint) and type(node).__name__ in _BY_VALUE:
            size += sum(min(x.high - x.low + 1, len(operands)) for x in operands)
        for operand in operands:
            if type(operand) is not Variable and operand not in seen:
                seen.add(operand)
                waiting.append(operand)
    return size
