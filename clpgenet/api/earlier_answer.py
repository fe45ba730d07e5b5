"""An earlier answer, as the values that a search should try first.

It is matched to the model by its labels, and whatever no longer fits is passed over.
"""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from glob import escape
from pathlib import Path
from typing import Any, NamedTuple

from clpgenet.api.result import Result
from clpgenet.data import DataFile, load_data, parse_data
from clpgenet.model.expressions import Variable
from clpgenet.model.given import evaluated
from clpgenet.model.model import Model, outputs_of
from clpgenet.model.outputs import Output, Reading, Shape
from clpgenet.model.sheets import Row, Sheet, folded
from clpgenet.model.strategy import Strategy
from clpgenet.report.tables import Group, groups_of
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError

# A name, a label for each of its dimensions, and the value there. An `_Offset` counts from 0.
_Entry = tuple[str, Sequence[Any], Any]


class _Offset(NamedTuple):
    number: int


class Start(NamedTuple):
    """Files, or a solution or a whole answer as JSON has it."""

    files: Sequence[DataFile] = ()
    answer: Mapping[str, Any] = {}


def load_start(start: Any) -> Start:
    if isinstance(start, Result):
        return Start(answer=start.as_json())
    if isinstance(start, Mapping):
        return Start(answer=start)
    if not isinstance(start, str | os.PathLike):
        raise ClpError(f"start must be a Result, a solution or a file, not {type(start).__name__}")
    path = Path(start)
    first = load_data(path)
    is_one_table = first.is_spreadsheet and isinstance(first.content, str)
    others = path.parent.glob(f"{escape(path.stem)}-*{path.suffix}") if is_one_table else ()
    return Start([first, *(load_data(own) for own in sorted(others) if _may_be_a_table(own, path))])


def _may_be_a_table(own: Path, first: Path) -> bool:
    return own.is_file() and own.stem.removeprefix(f"{first.stem}-").isidentifier()


def with_start(
    model: Model, start: Start, deadline: Deadline, warn: Callable[[str], None]
) -> Model:
    outputs = {output.name: output for output in (*model.outputs, *model.shown)}
    entries = list(_in_answer(start.answer))
    for number, file in enumerate(start.files):
        given = parse_data(file, deadline, warn)
        sheets = {own.value: name for name, own in given.items() if isinstance(own.value, Sheet)}
        for sheet, name in sheets.items():
            own = name.rpartition("-")[2] if number else name
            entries += _in_sheet(sheet, own, model, is_beside=number > 0)
        if not sheets:
            entries += _in_answer({name: evaluated(own.value) for name, own in given.items()})
    places = {name: _Places(output) for name, output in outputs.items()}
    hints = dict(
        hint
        for name, path, value in entries
        if name in places
        for hint in places[name].hint(path, value)
    )
    if not hints:
        source = start.files[0].name if start.files else "the start"
        warn(f"warning: {source} has no value that fits this program's variables")
    return model._replace(
        strategy=(model.strategy or Strategy())._replace(start=list(hints.items()))
    )


def _in_answer(answer: Mapping[str, Any]) -> Iterator[_Entry]:
    indices: Any = {}
    if isinstance(answer.get("solutions"), list) and isinstance(answer.get("status", ""), str):
        solutions = [own for own in answer["solutions"] if isinstance(own, Mapping)]
        if solutions or not answer["solutions"]:
            answer, indices = (solutions or [{}])[-1], answer.get("indices")
    for name, value in answer.items():
        axes = indices.get(name) if isinstance(indices, Mapping) else None
        yield from _cells(name, value, (), axes if isinstance(axes, list) else [])


def _cells(name: str, value: Any, path: tuple[Any, ...], axes: list[Any]) -> Iterator[_Entry]:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        pairs = list(value.items())
    elif isinstance(value, list | tuple):
        labels = axes[len(path)] if len(path) < len(axes) else None
        is_labelled = isinstance(labels, list) and len(labels) >= len(value)
        pairs = [(labels[n] if is_labelled else _Offset(n), own) for n, own in enumerate(value)]  # type: ignore[index]
    else:
        yield name, path, value
        return
    for label, item in pairs:
        yield from _cells(name, item, (*path, label), axes)


def _in_sheet(sheet: Sheet, name: str, model: Model, *, is_beside: bool) -> Iterator[_Entry]:
    rows = [row for row in sheet.rows if len(row) - row.count("") > 1 or (row and row[0] != "")]
    header = next((row for row in rows if len(row) - row.count("") > 1), None)
    if header is None:
        return
    body = rows[rows.index(header) + 1 :]
    if list(map(_key, header[:2])) == ["name", "value"]:
        yield from ((str(row[0]), (), row[1]) for row in body if len(row) > 1)
        return
    shown = {output.name: output.shape for output in outputs_of([model])}
    layouts = [(group, shown) for group in groups_of(shown)]
    for output in model.outputs:
        alone = {output.name: output.shape}
        layouts += [(group, alone) for group in groups_of(alone)]
    if is_beside:  # it may be some other file with a like name
        layouts = [(group, shapes) for group, shapes in layouts if group.name == name]

    def fit(layout: tuple[Group, Mapping[str, Shape]]) -> tuple[bool, int, bool]:
        labels = set(map(_key, layout[0].axis.labels))
        matches = len(_columns(header, *layout)) * sum(_key(row[0]) in labels for row in body)
        return bool(matches) and layout[0].name == name, matches, layout[0].axis.enum == header[0]

    for column, array, labels in _columns(header, *max(layouts, key=fit)) if layouts else ():
        yield from ((array, (row[0], *labels), row[column]) for row in body if column < len(row))


def _columns(header: Row, group: Group, shapes: Mapping[str, Shape]) -> list[tuple[int, str, Any]]:
    """The sheet's columns that the group has, each with its array and its labels there."""
    known = {}
    for heading in group.headings:
        axes = shapes[heading.array].axes[1:]
        labels = [axis.labels[offset] for axis, offset in zip(axes, heading.offsets, strict=True)]
        for text in (heading.text, " ".join(map(str, [heading.array, *labels]))):
            known[_key(text)] = heading.array, labels
    return [(n, *known[_key(cell)]) for n, cell in enumerate(header) if n and _key(cell) in known]


def _key(cell: Any) -> str:
    """The same for a label however a spreadsheet has stored it."""
    is_whole = isinstance(cell, float) and cell % 1 == 0
    return folded(str(int(cell) if is_whole else cell).removeprefix("'"))


class _Places:
    """Finds an output's variables by their labels."""

    def __init__(self, output: Output) -> None:
        self._value = output.value
        self._offsets = [
            {_key(label): offset for offset, label in enumerate(axis.labels)}
            for axis in output.shape.axes
        ]

    def hint(self, path: Sequence[Any], value: Any) -> Iterator[tuple[Variable, int]]:
        cell = self._value
        for depth, label in enumerate(path):
            offsets = self._offsets[depth] if depth < len(self._offsets) else {}
            offset = label.number if type(label) is _Offset else offsets.get(_key(label))
            if not isinstance(cell, list) or offset is None or offset >= len(cell):
                return
            cell = cell[offset]
        if type(cell) is Reading and not cell.places:
            cell = cell.expression
        if type(cell) is Variable and (number := _number(value, cell)) is not None:
            yield cell, number


def _number(value: Any, variable: Variable) -> int | None:
    key = {"true": "1", "false": "0"}.get(_key(value), _key(value))
    enum = variable.enum if isinstance(value, str) else None
    member = enum and (enum.find(value) or enum.find(value.removeprefix("'")))
    is_integer = key.isascii() and key.removeprefix("-").isdigit() and len(key) < 21
    number = int(member) if member else int(key) if is_integer else None
    return number if number is not None and number in variable.domain else None
