"""Posts large tables, and look-ups in long lists of constants, as `Table` propagators."""

from collections.abc import Sequence
from itertools import product

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading import variables as encodings
from clpgenet.checkers.complete.loading.pairs import MODERATE, TRUE, Literal, View, constant
from clpgenet.checkers.complete.loading.variables import Variables
from clpgenet.checkers.complete.propagators.table import Cells, Table
from clpgenet.model.intset import IntSet
from clpgenet.search import follower

# Clauses learn more, but need a Boolean for each row.
MOST_ROWS_AS_CLAUSES = 1_000
_FEW_RESULTS = 64  # a look-up with no more gets a literal for each
_Key = tuple[int, tuple[tuple[int, View], ...], int]  # a scope, and an index's terms and offset


class Tables:
    """Look-ups with one index are columns of one table, as the fields of a record would be."""

    def __init__(self, engine: Engine, variables: Variables) -> None:
        self._engine, self._variables = engine, variables
        self._cells: dict[tuple[int, ...], Cells] = {}
        self._by_index: dict[_Key, tuple[Table, list[int]]] = {}  # with each row's index
        self._grids: dict[object, tuple[list[tuple[int, ...]], list[int]]] = {}
        self.tables: list[follower.Table] = [self._cells, self._by_index, self._grids]

    def post(self, xs: Sequence[View], columns: Sequence[tuple[int, ...]], when: Literal) -> Table:
        table = Table(self._engine.agenda, when)
        for x, column in zip(xs, columns, strict=True):
            self._add_column(table, x, column, when, encodings.MOST_ENCODED)
        return table

    def look_up(self, terms: Sequence[tuple[int, View]], offset: int, items: Sequence[int]) -> View:
        """`items[offset + sum of the terms]`. An index out of range picks the nearest end."""
        key = self._engine.scope, tuple(terms), offset
        if key not in self._by_index:
            columns, indices = self._grid(terms, offset)
            self._by_index[key] = self.post([x for _, x in terms], columns, TRUE), indices
        table, indices = self._by_index[key]
        if min(indices) < 0 or max(indices) >= len(items):
            indices = [min(max(index, 0), len(items) - 1) for index in indices]
        column = tuple(map(items.__getitem__, indices))
        values = set(column)
        if len(values) == 1:
            return constant(column[0])
        if len(values) <= _FEW_RESULTS:
            result = self._variables.new_variable(IntSet.of(values), is_computed=True)
        else:
            result = self._variables.new_term(min(values), max(values))
        self._add_column(table, result, column, TRUE, _FEW_RESULTS)
        return result

    def can_take(self, xs: Sequence[View], least: int, most: int) -> bool:
        """Whether these views, and cells in this range, are moderate, and each view has a value."""
        variables = self._variables
        is_moderate = max(-least, most) < MODERATE and all(map(variables.is_moderate, xs))
        return is_moderate and all(map(variables.values, xs))

    def _grid(
        self, terms: Sequence[tuple[int, View]], offset: int
    ) -> tuple[list[tuple[int, ...]], list[int]]:
        """A row for each way to choose the terms' values: as columns, and the index of each."""
        domains = [self._variables.values(x) for _, x in terms]
        key = offset, *[weight for weight, _ in terms], *domains
        if key not in self._grids:
            columns = list(zip(*product(*domains), strict=True))
            indices = [offset] * len(columns[0])
            for (weight, _), column in zip(terms, columns, strict=True):
                indices = [total + weight * v for total, v in zip(indices, column, strict=True)]
            self._grids[key] = columns, indices
        return self._grids[key]

    def _add_column(
        self, table: Table, x: View, column: tuple[int, ...], when: Literal, most_encoded: int
    ) -> None:
        variables, literals = self._variables, None
        if (cells := self._cells.get(column)) is None:
            cells = self._cells[column] = Cells(column)
        if variables.is_encoded(x) or variables.size(x) <= most_encoded:
            values = IntSet.of(set(column))
            literals = [variables.equals(x, value) for value in values]
            variables.confine(x, values, when)
        table.add(x, cells, literals)
