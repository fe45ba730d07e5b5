"""Finds the global constraints that only restate a decision: the loads of a `binpacking` follow
from its bins, and one side of an `inverse` from the other."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.binpacking import BinPacking
from clpgenet.model.constraints.inverse import Inverse
from clpgenet.model.expressions import Expression, Formula, Truth, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure

_MOST_TERMS = 100_000  # choosers times results, in all. Beyond that, both sides are searched


class _Channel(NamedTuple):
    """Each result is the total weight of the choosers that name it, counting from `first`."""

    choosers: Sequence[Expression]
    weights: Sequence[int]
    results: Sequence[Expression]
    first: int


def with_channels(structure: Structure, deadline: Deadline) -> Structure:
    values: dict[Variable, Expression] = {}
    read, settled, room = set[Variable](), set[Formula](), _MOST_TERMS
    added: list[Truth] = []
    for constraint in structure.constraints:
        channel = _as_channel(constraint)
        if channel is None or len(channel.choosers) * len(channel.results) > room:
            continue
        choosers, weights, results, first = channel
        room -= len(choosers) * len(results)
        settled.add(constraint)
        read.update(variable for chooser in choosers for variable in scope(chooser))
        names = IntSet.between(first, first + len(results) - 1)
        added += [logic.within(chooser, names) for chooser in choosers]
        added += [AllDifferent(tuple(choosers))] * (type(constraint) is Inverse)
        for name, result in enumerate(results, first):
            deadline.check()
            tests = [logic.compare("=", chooser, name) for chooser in choosers]
            total = weighted_sum(zip(weights, tests, strict=True))
            if type(result) is Variable and result not in read and result not in values:
                values[result] = as_expression(total)
            else:
                added.append(logic.compare("=", result, total))
    return structure.computing(values, settled, deadline, added=list(map(logic.as_formula, added)))


def _as_channel(constraint: Formula) -> _Channel | None:
    operands = constraint.operands
    if type(constraint) is BinPacking:
        items = len(constraint.sizes)
        return _Channel(operands[:items], constraint.sizes, operands[items:], constraint.first)
    if type(constraint) is Inverse:
        half = len(operands) // 2
        indices = range(constraint.first_x, constraint.first_x + half)
        return _Channel(operands[:half], indices, operands[half:], constraint.first_y)
    return None
