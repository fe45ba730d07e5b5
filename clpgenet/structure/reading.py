"""Reads a store's structure, with the variables that equations define computed away."""

from collections.abc import Iterable, Sequence

from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.outputs import Output
from clpgenet.model.overflow import TooLargeError
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.definitions import definitions_in, inputs_first
from clpgenet.structure.grids import grids_of
from clpgenet.structure.permutations import permuted_in


def read(
    variables: Sequence[Variable],
    domains: Sequence[IntSet],
    constraints: Sequence[Formula],
    cost: Expression | None,
    deadline: Deadline,
    outputs: Iterable[Output] = (),
) -> Structure:
    """`outputs` show which variables were declared together."""
    structure = Structure(variables, domains, constraints, cost)
    structure.grids = grids_of(outputs)
    taken = set(permuted_in(structure.constraints))
    values: dict[Variable, Expression] = {}
    equations: dict[Variable, Formula] = {}
    for constraint in structure.constraints:
        deadline.check()
        for variable, value in definitions_in(constraint):
            if variable not in taken and domains[variable.index].size > 1:
                values[variable], equations[variable] = value, constraint
                taken.add(variable)
                break
    order = list(inputs_first({variable: scope(value) for variable, value in values.items()}))
    try:
        settled = {equations[variable] for variable in order}
        return structure.computing({x: values[x] for x in order}, settled, deadline)
    except TooLargeError:
        return structure
