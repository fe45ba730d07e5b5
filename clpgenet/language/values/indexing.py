"""`collection[i, j]`, where an index may depend on a variable."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from itertools import chain

from clpgenet.language.values.kinds import (
    UNDEFINED,
    Choices,
    Partial,
    Scaled,
    Selected,
    Value,
    as_integer,
    as_items,
    describe,
    first_index,
    is_collection,
    length,
    select,
    short,
)
from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import Truth
from clpgenet.model.intset import IntSet
from clpgenet.source.errors import ClpError

_LONGEST_FORGOTTEN = 16  # a list no longer is often made anew for each look-up


class _Prepared:
    """What look-ups need to know of one list. All but `choices` are for a list of rows."""

    def __init__(self, items: Sequence[Value]) -> None:
        self.items = items
        self.columns: dict[Hashable, Choices] = {}

    @cached_property
    def choices(self) -> Choices:
        return Choices(self.items)

    @cached_property
    def rows(self) -> list[Sequence[Value]]:
        return [short(as_items(item)) for item in self.items]

    @cached_property
    def ranges(self) -> set[tuple[int, int]]:
        """The first indices and the lengths of the rows."""
        return {(first_index(row), len(row)) for row in self.rows}

    @cached_property
    def cells(self) -> Choices:
        return Choices(list(chain.from_iterable(self.rows)))


class Indexer:
    """Goes through each list once, so that further look-ups cost the same whatever its size."""

    def __init__(self) -> None:
        self._prepared: dict[int, _Prepared] = {}  # by the identity of the list, which it holds

    def index(self, collection: Value, positions: Sequence[Value]) -> Value:
        """`collection[positions...]`."""
        for done, position in enumerate(positions):
            if collection is UNDEFINED:
                break
            if type(collection) is Selected:
                return self._index_selected(collection, positions[done:])
            if not is_collection(collection):
                raise ClpError(f"too many indices: {describe(collection)} cannot be indexed")
            first = first_index(collection)
            if isinstance(position, int):
                last = first + length(collection) - 1
                if not first <= position <= last:
                    raise ClpError(f"the index {int(position)} is outside {first}..{last}")
                collection = collection[position - first]
            elif type(position) is Scaled or len(collection := short(collection)) == 0:
                as_integer(position, [])
                collection = UNDEFINED
            else:
                collection = self._prepare(collection).choices.pick(position, first)
        return collection

    def column(self, selected: Selected, name: Hashable, cell: Callable[[Value], Value]) -> Value:
        """The `cell` of whichever row is picked. `name` tells this column from the others."""
        prepared = self._prepare(selected.options)
        if name not in prepared.columns:
            prepared.columns[name] = Choices([cell(row) for row in selected.options])
        return prepared.columns[name].pick(selected.position, selected.first)

    def _prepare(self, items: Sequence[Value]) -> _Prepared:
        if (prepared := self._prepared.get(id(items))) is None:
            prepared = _Prepared(items)
            if len(items) > _LONGEST_FORGOTTEN or is_collection(items[0]):
                self._prepared[id(items)] = prepared
        return prepared

    def _index_selected(self, selected: Selected, positions: Sequence[Value]) -> Value:
        position, rest = positions[0], positions[1:]
        prepared = self._prepare(selected.options)
        rows, ranges = prepared.rows, prepared.ranges
        if isinstance(position, int):
            if not any(0 <= position - first < size for first, size in ranges):
                return self.index(rows[0], positions)  # raises: no row has this index

            def cell(option: Value) -> Value:
                row = as_items(option)
                is_present = 0 <= position - first_index(row) < len(row)
                return self.index(row, positions) if is_present else UNDEFINED

            if all(isinstance(own, int) for own in rest):
                return self.column(selected, tuple(positions), cell)
            return select(selected.position, list(map(cell, rows)), selected.first)
        if len(ranges) > 1 or not rows[0]:
            return selected.map(lambda row: self.index(row, positions))
        # A matrix under two variables is one look-up in its cells, not one for each row.
        ((first, width),) = ranges
        guards: list[Truth] = []
        row, column = as_integer(selected.position, guards), as_integer(position, guards)
        last_row = selected.first + len(rows) - 1
        logic.guard_within(row, IntSet.between(selected.first, last_row), guards)
        logic.guard_within(column, IntSet.between(first, first + width - 1), guards)
        place = arithmetic.weighted_sum([(width, row), (1, column)])
        guarded = Partial(place, logic.conjunction(guards)) if guards else place
        return self.index(prepared.cells.pick(guarded, width * selected.first + first), rest)
