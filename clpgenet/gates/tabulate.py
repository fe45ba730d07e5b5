"""Tries a constraint on one or two variables with all their values."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Int
from cython.cimports.clpgenet.kernel.work import Work

from clpgenet.gates.wiring import Wiring
from clpgenet.model.expressions import Formula, Variable
from clpgenet.model.intset import IntSet


def tabulate(
    constraint: Formula, variables: Sequence[Variable], domains: Sequence[IntSet], /
) -> bytearray:
    """A byte for each combination, with the last variable changing fastest: 1 where it holds."""
    gates = Gates(Trail(Work()), Arena())
    leaves = {variable: Gate(variable.low, variable.low, variable.high) for variable in variables}
    wiring = Wiring(gates, leaves.__getitem__)
    violation: Gate = wiring.gate(constraint)
    outer: Gate = leaves[variables[0]]
    inner: Gate = leaves[variables[-1]]
    rows: Int = domains[0].size if len(variables) == 2 else 1
    columns: Int = domains[-1].size
    outer_values = gates.arena.copy(list(domains[0].values()))
    inner_values = gates.arena.copy(list(domains[-1].values()))
    table = bytearray(rows * columns)
    cells: cython.p_char = table
    with cython.nogil:
        for row in range(rows):
            gates.assign(cython.address(outer.output), outer_values[row])
            for column in range(columns):
                gates.assign(cython.address(inner.output), inner_values[column])
                cells[row * columns + column] = violation.output.value == 0
    return table
