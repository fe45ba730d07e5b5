"""How large a model is, as written and where each value that matters gets a Boolean."""

from collections.abc import Iterable
from typing import NamedTuple

from clpgenet.model.expressions import Element, Expression, Lookup, Variable

_BY_VALUE = ("AllDifferent", "Circuit", "Inverse", "Subcircuit")
_OPERANDS_A_TASK = {"Cumulative": 3, "Diffn": 4}


class Size(NamedTuple):
    operands: int  # of all its nodes
    values: int  # the options of its look-ups, the values in its permutations, its pairs of tasks


def size_of(roots: Iterable[Expression]) -> Size:
    edges, size, seen = 0, 0, set(roots)
    waiting = list(seen)
    while waiting:
        node = waiting.pop()
        operands = node.operands
        edges += len(operands)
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
    return Size(edges, size)
