"""How large a model becomes where each value that matters gets a Boolean of its own."""

from collections.abc import Iterable

from clpgenet.model.expressions import Element, Expression, Lookup, Variable

_BY_VALUE = ("AllDifferent", "Circuit", "Inverse", "Subcircuit")
_OPERANDS_A_TASK = {"Cumulative": 3, "Diffn": 4}


def encoded_size(roots: Iterable[Expression]) -> int:
    """The options of its look-ups, the values in its permutations, and the pairs of its tasks."""
    size, seen = 0, set(roots)
    waiting = list(seen)
    while waiting:
        node = waiting.pop()
        operands = node.operands
        if type(node) is Lookup or type(node) is Element:
            options = len(node.table) if type(node) is Lookup else len(operands)
            size += min(options, operands[0].high - operands[0].low + 1)
        elif type(node).__name__ in _BY_VALUE:
            size += sum(min(x.high - x.low + 1, len(operands)) for x in operands)
        elif type(node).__name__ in _OPERANDS_A_TASK:
            size += (len(operands) // _OPERANDS_A_TASK[type(node).__name__]) ** 2 // 2
        for operand in operands:
            if type(operand) is not Variable and operand not in seen:
                seen.add(operand)
                waiting.append(operand)
    return size
