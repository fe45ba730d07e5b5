"""Finds the 0/1 variables that only say which of two tasks is first, and computes them."""

from clpgenet.model.expressions import Expression, Formula, Linear, Or, Variable
from clpgenet.model.intset import BOOLEAN
from clpgenet.model.logic import UNARY
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.unary_resources import as_varying_exclusion


def with_order_flags(structure: Structure, deadline: Deadline) -> Structure:
    """`flag = 1 -> a before b` and `flag = 0 -> b before a` become one `or` of the two orders."""
    implied: dict[tuple[Variable, int], tuple[Formula, Formula]] = {}  # by the flag and its value
    for constraint in structure.constraints:
        if type(constraint) is not Or or len(constraint.operands) != 2:
            continue
        deadline.check()
        for test, order in (constraint.operands, constraint.operands[::-1]):
            if type(test) is Linear and test.coefficients == UNARY and type(order) is Linear:
                flag = test.operands[0]
                is_test = (0 in test.allowed) != (1 in test.allowed)
                if type(flag) is Variable and structure.domains[flag.index] == BOOLEAN and is_test:
                    implied[flag, int(0 in test.allowed)] = constraint, order
    flags = {flag for flag, _ in implied}
    values: dict[Variable, Expression] = {}
    settled = set()
    for (flag, value), (constraint, order) in implied.items():
        deadline.check()
        other = implied.get((flag, 0)) if value and flags.isdisjoint(scope(order)) else None
        if other and as_varying_exclusion(Or((order, other[1]))):
            values[flag] = order
            settled.add(constraint)
    return structure.computing(values, settled, deadline)
