"""Tables as JSON and Python give them: lists, objects and data frames."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from clpgenet.data.minizinc_json import is_member_or_set
from clpgenet.data.numbers import as_lists
from clpgenet.data.tables.columns import Cells, Column, Declared, Listing, member_named, name_of
from clpgenet.model.given import Indexed, MemberInterval
from clpgenet.model.sheets import folded
from clpgenet.model.values import MemberRange, length
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span

Path = tuple[Any, ...]


def is_frame(value: Any) -> bool:
    """A data frame of pandas, which is never imported here."""
    return hasattr(value, "columns") and hasattr(value, "iloc")


def plain(value: Any) -> Any:
    """One level of an array, a tuple, a set or a series, as a list or a dict."""
    if type(value) in (list, dict, str, int, float, _Pairs) or is_frame(value):
        return value
    if hasattr(value, "iloc"):
        items = _column(value)
        return items if _has_no_labels(value) else _Pairs(zip(value.index, items, strict=True))
    if hasattr(value, "tolist"):
        return as_lists(value)
    if isinstance(value, Indexed):
        return value.items
    if isinstance(value, MemberInterval):
        return list(MemberRange(*value))
    is_sequence = type(value) is tuple or isinstance(value, list | range | set | frozenset)
    return (
        (sorted(value) if isinstance(value, set | frozenset) else list(value))
        if is_sequence
        else value
    )


class _Pairs(list[tuple[Any, Any]]):
    """Keys and values, where a key may be repeated."""


def _column(series: Any) -> list[Any]:
    if series.dtype.kind == "f":
        items = plain(
            series.to_numpy(getattr(series.dtype, "numpy_dtype", None), na_value=float("nan"))
        )
    else:
        items = series.astype(object).tolist()
    return [
        None if is_missing else item for item, is_missing in zip(items, series.isna(), strict=True)
    ]


def _has_no_labels(table: Any) -> bool:
    """Its index just numbers the rows from 0."""
    return table.index.names == [None] and list(table.index) == list(range(len(table)))


class Objects:
    """Lists the values of one parameter, each with its path in the data."""

    def __init__(self, declared: Declared, span: Span | None) -> None:
        self._declared, self._span = declared, span

    def listing(self, value: Any) -> Listing:
        declared, value = self._declared, plain(value)
        if is_frame(value):
            entries = list(self._frame(value))
        elif not declared.indices:
            entries = [((), path, row) for path, row in self._unkeyed(value)]
        elif self._has_keys_in_rows(value):
            entries = [self._keyed_row(row, (n,)) for n, row in enumerate(value, 1)]
        else:
            entries = list(self._nested(value, (), ()))
        paths = [path for _, path, _ in entries]
        rows = [self._fields(item, path) for _, path, item in entries]

        def fault_in(field: str) -> Callable[[int, str], ClpError]:
            return lambda place, problem: self._fault(paths[place], problem, field)

        keys = [
            Cells([own[n] for own, _, _ in entries], fault_in(index.name))
            for n, index in enumerate(declared.indices)
        ]
        columns = [
            Cells([plain(row[n]) for row in rows], fault_in(column.name * declared.has_fields))
            for n, column in enumerate(declared.columns)
        ]
        return Listing(keys, columns, lambda problem: self._fault((), problem))

    def _fault(self, path: Path, problem: str, field: str = "") -> ClpError:
        steps = "".join(f"[{step}]" for step in path) + f".{field}" * bool(field)
        return ClpError(f"in `{self._declared.name}{steps}`: {problem}", self._span)

    def _unkeyed(self, value: Any) -> Iterator[tuple[Path, Any]]:
        if isinstance(value, Mapping) and value:  # a list for each column
            columns = list(map(plain, value.values()))
            if {type(own) for own in columns} == {list} and len(set(map(len, columns))) == 1:
                value = [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
        if type(value) is not list:
            raise self._fault((), "expected a list of rows")
        return (((number,), row) for number, row in enumerate(value, 1))

    def _has_keys_in_rows(self, value: Any) -> bool:
        """As opposed to a list in the order of the first index."""
        declared = self._declared
        if type(value) is not list or not value or not isinstance(value[0], Mapping):
            return False
        if is_member_or_set(value[0]) and not declared.has_fields:
            return False
        if all(index.name for index in declared.indices):
            return self._heading(value[0], declared.indices[0].name) is not None
        if declared.has_fields:
            return any(self._heading(value[0], name) for name in _names_of(declared.indices[0]))
        return len(declared.indices) == 1 or not _is_key(
            next(iter(value[0]), ""), declared.indices[1]
        )

    def _keyed_row(self, row: Any, path: Path) -> tuple[Path, Path, Any]:
        declared = self._declared
        if not isinstance(row, Mapping):
            raise self._fault(path, "expected an object, as the first row is")
        headings = [
            next(filter(None, (self._heading(row, name) for name in _names_of(index))), None)
            for index in declared.indices
        ]
        if declared.has_fields:
            if None in headings:
                raise self._fault(
                    path, f"`{_names_of(declared.indices[headings.index(None)])[0]}` is missing"
                )
            return tuple(row[heading] for heading in headings), path, row
        spare = [heading for heading in row if heading not in headings]
        value = self._heading(row, declared.name)
        if len(spare) != headings.count(None) + 1 and (value is None or None in headings):
            raise self._fault(
                path, f"expected {len(headings) + 1} entries: the keys, and the value"
            )
        value = spare[-1] if value not in spare else value
        spare.remove(value)
        keys = tuple(row[spare.pop(0) if heading is None else heading] for heading in headings)
        return keys, path, row[value]

    def _nested(self, value: Any, keys: Path, path: Path) -> Iterator[tuple[Path, Path, Any]]:
        indices = self._declared.indices
        if len(keys) == len(indices):
            yield keys, path, value
            return
        allowed, value = indices[len(keys)].allowed, plain(value)
        pairs: Iterable[tuple[Any, Any]]
        if isinstance(value, Mapping | _Pairs):
            pairs = value.items() if isinstance(value, Mapping) else value
        elif not isinstance(value, list) or allowed is None:
            wanted = "an object keyed by name" if allowed is None else "a list, or an object"
            raise self._fault(path, f"expected {wanted}")
        elif len(value) != length(allowed):
            raise self._fault(path, f"expected {length(allowed)} items, found {len(value)}")
        else:
            pairs = zip(allowed, value, strict=True)
        for key, item in pairs:
            own = key if type(key) is tuple and len(keys + key) <= len(indices) else (key,)
            yield from self._nested(item, keys + own, (*path, ", ".join(map(name_of, own))))

    def _frame(self, frame: Any) -> Iterator[tuple[Path, Path, Any]]:
        declared = self._declared
        if frame.columns.has_duplicates:
            raise self._fault(
                (), f"two columns are called `{frame.columns[frame.columns.duplicated()][0]}`"
            )
        is_labelled = any(frame.index.names) or frame.index.dtype.kind not in "iu"
        is_grid = not declared.has_fields and len(declared.indices) == 2
        is_grid = is_grid and (is_labelled or self._is_headed(frame) or _has_bare_shape(frame))
        headings = list(frame.columns)
        columns = [_column(frame.iloc[:, n]) for n in range(len(headings))]
        rows = [dict(zip(headings, row, strict=True)) for row in zip(*columns, strict=True)]
        is_keyed = is_labelled and not (declared.has_fields and self._has_keys_in_rows(rows))
        if is_grid and frame.index.nlevels == 1:
            yield from self._nested(self._grid(frame, rows, is_labelled), (), ())
        elif is_keyed and declared.indices:
            items = rows if declared.has_fields else self._value_column(rows, headings)
            yield from self._nested(_Pairs(zip(frame.index, items, strict=True)), (), ())
        elif is_labelled and not declared.indices and any(frame.index.names):
            yield from self._frame(frame.reset_index())
        elif not declared.indices:
            yield from (((), path, row) for path, row in self._unkeyed(rows))
        elif self._has_keys_in_rows(rows):
            yield from (self._keyed_row(row, (n,)) for n, row in enumerate(rows, 1))
        else:
            yield from self._nested(rows, (), ())

    def _is_headed(self, frame: Any) -> bool:
        across = self._declared.indices[1]
        return across.allowed is None or _is_key(frame.columns[-1], across)

    def _grid(self, frame: Any, rows: list[dict[Any, Any]], is_labelled: bool) -> Any:
        if _has_bare_shape(frame):
            return [list(row.values()) for row in rows]
        if is_labelled or _is_key(frame.columns[0], self._declared.indices[1]):
            return rows if _has_no_labels(frame) else _Pairs(zip(frame.index, rows, strict=True))
        return _Pairs((row.pop(frame.columns[0]), row) for row in rows)

    def _value_column(self, rows: list[dict[Any, Any]], headings: list[Any]) -> list[Any]:
        name = self._declared.name
        heading = (
            headings[0] if len(headings) == 1 else self._heading(dict.fromkeys(headings), name)
        )
        if heading is None:
            raise self._fault((), f"of these columns, call the one with the values `{name}`")
        return [row[heading] for row in rows]

    def _fields(self, item: Any, path: Path) -> Sequence[Any]:
        declared, item = self._declared, plain(item)
        if not declared.has_fields:
            return [item]
        if isinstance(item, Mapping):
            return [self._field(item, column, path) for column in declared.columns]
        item = item if isinstance(item, list) else [item]
        absent = declared.columns[len(item) :]
        if len(item) > len(declared.columns) or any(own.default is None for own in absent):
            wanted = ", ".join(column.name for column in declared.columns)
            raise self._fault(path, f"expected a value for each of {wanted}; found {len(item)}")
        return item + [None] * len(absent)

    def _field(self, row: Mapping[Any, Any], column: Column, path: Path) -> Any:
        heading = column.name if column.name in row else self._heading(row, column.name)
        if heading is None and column.default is None and not column.is_list:
            raise self._fault(
                path, f"`{column.name}` is missing; it has {', '.join(map(str, row))}"
            )
        return None if heading is None else row[heading]

    def _heading(self, row: Mapping[Any, Any], name: str) -> Any:
        alike = [name] if name in row else [h for h in row if folded(str(h)) == folded(name)]
        if len(alike) > 1:
            raise self._fault((), f"both `{alike[0]}` and `{alike[1]}` could be `{name}`")
        return alike[0] if alike else None


def _names_of(index: Column) -> list[str]:
    enum = [index.allowed.enum.name] if type(index.allowed) is MemberRange else []
    return [index.name] if index.name else enum or ["name"]


def _is_key(label: Any, index: Column) -> bool:
    if type(index.allowed) is MemberRange:
        return member_named(name_of(label), index.allowed) is not None
    return index.allowed is not None and name_of(label).removeprefix("-").isdigit()


def _has_bare_shape(frame: Any) -> bool:
    """Neither its rows nor its columns have labels."""
    return _has_no_labels(frame) and list(frame.columns) == list(range(frame.shape[1]))
