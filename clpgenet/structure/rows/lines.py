"""Lays a model's variables out in rows, so that many of its constraints stay within one."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from clpgenet.model.constraints.regular import Regular
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure

MOST_NEIGHBOURS = 10  # variables in a part of a row
_MOST_VALUES = 64


class Row(NamedTuple):
    """`values` has all of those that any of its cells may take."""

    cells: list[Variable]
    values: IntSet


def rows_of(structure: Structure, deadline: Deadline) -> Iterator[Row]:
    """A variable with few values is in just one, if need be alone. Any such rows would be right."""
    free = {
        x: domain
        for x, domain in zip(structure.variables, structure.domains, strict=True)
        if domain.size <= _MOST_VALUES and x not in structure.computed
    }
    scopes = []
    for constraint in structure.constraints:
        deadline.check()
        is_regular = type(constraint) is Regular
        variables = scope(constraint, None if is_regular else MOST_NEIGHBOURS)
        if len(variables) > 1 and (is_regular or len(variables) <= MOST_NEIGHBOURS):
            scopes.append(variables)
    for grid in structure.grids:
        if not any(x in free for x in grid.cells):
            continue
        ways, kept = [], Counter[int]()
        for axis in range(len(grid.sizes)):
            deadline.check()
            ways.append([[x for x in line if x and x in free] for line in grid.lines(axis)])
            homes = {x: number for number, line in enumerate(ways[-1]) for x in line}
            for own in scopes:
                if (home := homes.get(own[0])) is not None:
                    kept[axis] += len(own) * all(homes.get(x) == home for x in own)
        for cells in ways[kept.most_common(1)[0][0]] if kept.total() else ():
            values = IntSet.joining({span for x in cells for span in free[x].spans})
            if cells and values.size <= _MOST_VALUES:
                yield Row(cells, values)
                for x in cells:
                    del free[x]
    yield from (Row([x], domain) for x, domain in free.items())
