"""The arrays in which a model declares its variables, such as staff by days."""

from collections.abc import Iterable, Iterator, Sequence
from math import prod
from typing import Any, NamedTuple

from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.outputs import Output, Reading
from clpgenet.model.traversal import scope


class Grid(NamedTuple):
    """The last index changes fastest. A cell that is no variable of its own is None."""

    sizes: tuple[int, ...]
    cells: Sequence[Variable | None]

    def lines(self, axis: int) -> Iterator[Sequence[Variable | None]]:
        """Each holds the cells that differ only along this axis."""
        stride = prod(self.sizes[axis + 1 :])
        block = stride * self.sizes[axis]
        for corner in range(0, len(self.cells), block):
            for first in range(corner, corner + stride):
                yield self.cells[first : corner + block : stride]

    def coordinates(self, place: int) -> tuple[int, ...]:
        return tuple(place // prod(self.sizes[n + 1 :]) % size for n, size in enumerate(self.sizes))


def grids_of(outputs: Iterable[Output]) -> list[Grid]:
    """No variable is in two. It goes to the first of those with the most dimensions."""
    arrays = [_flattened(output) for output in outputs if isinstance(output.value, list)]
    grids, placed = [], set[Variable]()
    for sizes, parts in sorted(arrays, key=lambda array: -len(array[0])):
        cells: list[Variable | None] = []
        for part in parts:
            variable = _variable_in(part)
            if variable is None or variable in placed:
                cells.append(None)
            else:
                cells.append(variable)
                placed.add(variable)
        if any(cells) and prod(sizes) == len(cells):
            grids.append(Grid(sizes, cells))
    return grids


def _flattened(output: Output) -> tuple[tuple[int, ...], list[Any]]:
    sizes, parts = [], [output.value]
    while parts and all(isinstance(part, list) and len(part) == len(parts[0]) for part in parts):
        sizes.append(len(parts[0]))
        parts = [item for part in parts for item in part]
    return tuple([own.size for own in output.indices] if output.indices else sizes), parts


def _variable_in(cell: object) -> Variable | None:
    """A Boolean of FlatZinc is a test of its variable."""
    cell = cell.expression if type(cell) is Reading else cell
    variables = scope(cell, most=1) if isinstance(cell, Expression) else []
    return variables[0] if len(variables) == 1 else None
