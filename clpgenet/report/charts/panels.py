"""Each kind of panel: how tall it is, and how to draw it."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

from matplotlib import colormaps
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch
from matplotlib.patches import Rectangle as Box

from clpgenet.report.charts.subjects import Rectangle, Resource, Task
from clpgenet.report.figures import COLOURS, literal
from clpgenet.report.tables import Table, spell

_ROW_INCHES = 0.24
_MOST_LABELS = 80  # along one side
_MOST_TEXTS = 1500
_MOST_IN_A_LEGEND = 20
_LONGEST_LABEL = 40
_LETTER_INCHES = 0.068  # at the size of the text in a cell


Colour = tuple[float, float, float]


class Panel(NamedTuple):
    """In inches. Panels that are `timed` share their horizontal axis."""

    width: float
    height: float
    draw: Callable[[Any], None]
    timed: bool = False


def _shade(number: int) -> Colour:
    """Light enough for black text."""
    white = (0.45, 0.7, 0.25)[number // 10 % 3]
    red, green, blue, _ = (white + (1 - white) * part for part in colormaps["tab10"](number % 10))
    return red, green, blue


def _short(label: Any) -> str:
    text = " ".join(spell(label).split())
    return literal(text if len(text) <= _LONGEST_LABEL else f"{text[:_LONGEST_LABEL]}...")


def _label_side(axis: Any, labels: Sequence[Any]) -> None:
    step = len(labels) // _MOST_LABELS + 1
    axis.set_ticks(range(0, len(labels), step), [_short(own) for own in labels[::step]], fontsize=8)


def _rows_height(rows: int) -> float:
    return 0.9 + _ROW_INCHES * min(rows, _MOST_LABELS)


def task_rows(resources: Sequence[Resource]) -> Panel:
    """A Gantt chart with a row for each task, in order of their starts."""
    tasks = {task.identity: task for resource in resources for task in resource.tasks}
    ordered = sorted(tasks.values(), key=lambda task: (task.start, task.duration))

    def draw(axes: Any) -> None:
        bars = [Box((own.start, row - 0.35), own.duration, 0.7) for row, own in enumerate(ordered)]
        axes.add_collection(PatchCollection(bars, color=COLOURS[0], linewidth=0.5))
        _label_side(axes.yaxis, [task.label for task in ordered])
        axes.set(ylim=(len(ordered) - 0.4, -0.6))
        axes.grid(alpha=0.25)

    return Panel(11, _rows_height(len(ordered)), draw, timed=True)


def machine_rows(machines: Sequence[Resource]) -> Panel:
    """A Gantt chart with a row for each resource that takes one task at a time."""
    running = [
        (row, t) for row, own in enumerate(machines) for t in own.tasks if t.use * t.duration
    ]
    families = {task.label.partition(",")[0]: None for _, task in running}
    colours = {family: _shade(number) for number, family in enumerate(families)}
    ends = [end for _, task in running for end in (task.start, task.start + task.duration)]
    inches = 9 / max(max(ends, default=1) - min(ends, default=0), 1)  # for each unit of time
    titles = [own.title for own in machines]
    if max(map(len, titles)) > _LONGEST_LABEL or len(set(titles)) < len(titles):
        titles = [f"resource {number}" for number in range(1, len(titles) + 1)]

    def draw(axes: Any) -> None:
        bars = [Box((task.start, row - 0.4), task.duration, 0.8) for row, task in running]
        shades = [colours[task.label.partition(",")[0]] for _, task in running]
        axes.add_collection(
            PatchCollection(bars, facecolor=shades, edgecolor="black", linewidth=0.5)
        )
        for row, task in running if len(running) <= _MOST_TEXTS else ():
            needed = _LETTER_INCHES * len(task.label)
            if task.duration * inches > 0.12:
                turn = 90 * (needed > task.duration * inches)
                _centred(axes, task.start + task.duration / 2, row, task.label, rotation=turn)
        _label_side(axes.yaxis, titles)
        axes.set(ylim=(len(machines) - 0.4, -0.6))

    return Panel(11, 0.9 + 0.6 * min(len(machines), 25), draw, timed=True)


def load(resource: Resource, number: int) -> Panel:
    return Panel(11, 1.3, partial(_draw_load, resource, COLOURS[1 + number % 5]), timed=True)


def _draw_load(resource: Resource, colour: str, axes: Any) -> None:
    changes = _changes(resource.tasks)
    times = sorted(changes)
    loads = list(accumulate(changes[time] for time in times))
    axes.fill_between(times, loads, step="post", color=colour, alpha=0.75, linewidth=0)
    axes.axhline(resource.capacity, color="black", linestyle="dashed", linewidth=1)
    axes.set_title(literal(f"{resource.title} (capacity {resource.capacity})"), loc="left", size=9)
    axes.set(ylim=(0, 1.15 * max(resource.capacity, 1)), ylabel="load")
    axes.yaxis.get_major_locator().set_params(integer=True, nbins=4)
    axes.grid(alpha=0.25)


def _changes(tasks: Sequence[Task]) -> Counter[int]:
    changes: Counter[int] = Counter()
    for task in tasks:
        changes[task.start] += task.use
        changes[task.start + task.duration] -= task.use
    return changes


def rectangles(boxes: Sequence[Rectangle], title: str) -> Panel:
    def draw(axes: Any) -> None:
        patches = [Box((box.x, box.y), box.width, box.height) for box in boxes]
        shades = [_shade(number) for number in range(len(boxes))]
        axes.add_collection(PatchCollection(patches, facecolor=shades, edgecolor="black"))
        for box in boxes if len(boxes) <= _MOST_TEXTS else ():
            if box.width and box.height:
                turn = 90 * (box.height > 2 * box.width and len(box.label) > 3)
                _centred(
                    axes, box.x + box.width / 2, box.y + box.height / 2, box.label, rotation=turn
                )
        axes.autoscale_view()
        spans = [max(high - low, 1) for low, high in (axes.get_xlim(), axes.get_ylim())]
        axes.set_aspect("equal" if max(spans) < 6 * min(spans) else "auto")
        axes.set_title(literal(title), loc="left", size=9)
        for axis in (axes.xaxis, axes.yaxis):
            axis.get_major_locator().set_params(integer=True)

    return Panel(8, 6.5, draw)


def grid(table: Table) -> Panel:
    """Names get a colour each. Numbers get a shade by their size."""
    cells = [row[1:] for row in table.rows]
    values = list(dict.fromkeys(cell for row in cells for cell in row))
    colours = _colours(values)
    columns, longest = len(table.header) - 1, max(len(_short(value)) for value in values)
    cell_inches = max(0.3, 0.12 + _LETTER_INCHES * longest)
    has_texts = len(cells) * columns <= _MOST_TEXTS and cell_inches * columns <= 22

    def draw(axes: Any) -> None:
        shades = [[colours[cell] for cell in row] for row in cells]
        axes.imshow(shades, aspect="auto", interpolation="nearest")
        for y, row in enumerate(cells if has_texts else ()):
            for x, cell in enumerate(row):
                _centred(axes, x, y, cell)
        _label_side(axes.xaxis, table.header[1:])
        _label_side(axes.yaxis, [row[0] for row in table.rows])
        is_crowded = (
            max(len(_short(own)) for own in table.header[1:]) * _LETTER_INCHES > cell_inches
        )
        axes.tick_params(length=0, labeltop=True, labelbottom=False)
        axes.tick_params("x", labelrotation=90 * (is_crowded and columns > 1))
        if max(columns, len(cells)) <= _MOST_LABELS:
            axes.hlines([y + 0.5 for y in range(len(cells))], -0.5, columns - 0.5, color="white")
            axes.vlines([x + 0.5 for x in range(columns)], -0.5, len(cells) - 0.5, color="white")
        if not has_texts and len(values) <= _MOST_IN_A_LEGEND:
            handles = [Patch(color=colours[value], label=_short(value)) for value in values]
            axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1))
        axes.set_title(literal(table.title), loc="left")

    width = 2 + (cell_inches * columns if has_texts else min(0.3 * columns, 14) + 1.5)
    return Panel(max(width, 4), _rows_height(len(cells)) + 0.06 * min(len(cells), 20), draw)


def _colours(values: Sequence[Any]) -> dict[Any, Colour]:
    if all(not isinstance(value, str) and value is not None for value in values):
        low, high = min(values), max(values)
        blues = colormaps["Blues"]
        return {
            v: to_rgb(blues(0.05 + 0.55 * float((v - low) / ((high - low) or 1)))) for v in values
        }
    return {value: _shade(number) for number, value in enumerate(values)}


def _centred(axes: Any, x: float, y: float, label: Any, rotation: float = 0) -> None:
    look = {"ha": "center", "va": "center", "fontsize": 7.5, "in_layout": False}
    axes.text(x, y, _short(label), rotation=rotation, clip_on=True, **look)
