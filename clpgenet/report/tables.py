"""A solution as tables, with its labels down the side and along the top."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from clpgenet.model.outputs import Axis, Shape, Solution, by_name

SUMMARY, BROKEN = "summary", "broken"


class Table(NamedTuple):
    """Each row begins with its label. `title` lists what is in it."""

    name: str
    title: str
    header: list[Any]
    rows: list[list[Any]]


class Heading(NamedTuple):
    """A column of an array's table: the offsets are along its other dimensions."""

    text: Any
    array: str
    offsets: tuple[int, ...]


class Group(NamedTuple):
    """The arrays that share their first index."""

    name: str
    axis: Axis
    arrays: list[str]
    headings: list[Heading]


def spell(value: Any) -> str:
    """One cell of a solution."""
    if value is None or isinstance(value, bool):
        return "undefined" if value is None else str(value).lower()
    if isinstance(value, list):
        return f"[{', '.join(map(spell, value))}]"
    return str(value) if isinstance(value, int | str) else f"{value:f}"


def groups_of(shapes: Mapping[str, Shape]) -> list[Group]:
    arrays: dict[Axis, list[str]] = {}
    for name, shape in shapes.items():
        if shape.axes:
            arrays.setdefault(shape.axes[0], []).append(name)
    groups, taken = [], {SUMMARY, BROKEN}
    for axis, names in arrays.items():
        name = names[0]
        while name.casefold() in taken:  # sheets and files may not differ in case alone
            name += "_"
        taken.add(name.casefold())
        groups.append(Group(name, axis, names, _headings(names, shapes)))
    return groups


def _headings(names: Sequence[str], shapes: Mapping[str, Shape]) -> list[Heading]:
    """A column has its array's name too, unless its labels alone tell it from the others."""

    def headings(*, are_named: bool) -> Iterator[Heading]:
        for name in names:
            for column in product(*(enumerate(axis.labels) for axis in shapes[name].axes[1:])):
                words = [name] * (are_named or not column) + [label for _, label in column]
                text = words[0] if len(words) == 1 else " ".join(map(str, words))
                yield Heading(text, name, tuple(offset for offset, _ in column))

    short = list(headings(are_named=sum(len(shapes[name].axes) > 1 for name in names) > 1))
    return (
        short if len({own.text for own in short}) == len(short) else list(headings(are_named=True))
    )


def tables_of(
    solution: Solution,
    shapes: Mapping[str, Shape],
    facts: Mapping[str, Any],
    broken: Sequence[Mapping[str, Any]] | None = None,
) -> list[Table]:
    """`facts`, such as the status, follow the single values in the summary."""
    solution = by_name(solution, shapes)
    shapes = {name: shapes.get(name, Shape()) for name in solution}
    tables = [_table(group, solution) for group in groups_of(shapes)]
    if broken is not None:
        header = ["text", "weight", "file", "line"]
        tables.append(Table(BROKEN, BROKEN, header, [[own[n] for n in header] for own in broken]))
    singles = [[name, solution[name]] for name, shape in shapes.items() if not shape.axes]
    singles += [[name, value] for name, value in facts.items()]
    return tables + [Table(SUMMARY, SUMMARY, ["name", "value"], singles)] * bool(singles)


def _table(group: Group, solution: Solution) -> Table:
    def cell(heading: Heading, row: int) -> Any:
        value = solution[heading.array][row]
        for offset in heading.offsets:
            value = value[offset]
        return spell(value) if isinstance(value, list) else value

    rows = [
        [label, *(cell(heading, row) for heading in group.headings)]
        for row, label in enumerate(group.axis.labels)
    ]
    header = [group.axis.enum or "index", *(heading.text for heading in group.headings)]
    return Table(group.name, ", ".join(group.arrays), header, rows)
