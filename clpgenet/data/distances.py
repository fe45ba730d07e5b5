"""A TSPLIB file's distances, rounded as its format prescribes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import acos, ceil, cos, isfinite, sqrt

from clpgenet.data.graphs import Graph, Line
from clpgenet.data.tsplib_sections import Section, Setting
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError

Point = Sequence[float]
# TSPLIB's own constants, on which its published optima rest.
_PI = 3.141592
_EARTH_RADIUS = 6378.388
_FARTHEST = 1e15


def _nearest(length: float) -> int:
    return int(length + 0.5)


def _gaps(a: Point, b: Point) -> list[float]:
    return [abs(x - y) for x, y in zip(a, b, strict=True)]


def _squared(a: Point, b: Point) -> float:
    return sum([gap * gap for gap in _gaps(a, b)])


def _radians(angle: float) -> float:
    """From degrees, with minutes after the point."""
    return _PI * (int(angle) + 5 * (angle - int(angle)) / 3) / 180


def _on_the_globe(a: Point, b: Point) -> int:
    (north, east), (other_north, other_east) = map(_radians, a), map(_radians, b)
    across, apart, together = (
        cos(east - other_east),
        cos(north - other_north),
        cos(north + other_north),
    )
    cosine = 0.5 * ((1 + across) * apart - (1 - across) * together)
    return int(_EARTH_RADIUS * acos(max(min(cosine, 1), -1)) + 1)


_IN_SPACE: dict[str, Callable[[Point, Point], int]] = {
    "EUC": lambda a, b: _nearest(sqrt(_squared(a, b))),
    "MAN": lambda a, b: _nearest(sum(_gaps(a, b))),
    "MAX": lambda a, b: _nearest(max(_gaps(a, b))),
}
_METRICS = {f"{name}_{n}D": metric for name, metric in _IN_SPACE.items() for n in (2, 3)} | {
    "CEIL_2D": lambda a, b: ceil(sqrt(_squared(a, b))),
    "ATT": lambda a, b: ceil(sqrt(_squared(a, b) / 10)),
    "GEO": _on_the_globe,
}
# The columns of a row that are listed. A symmetric matrix by columns is its mirror image by rows.
_TRIANGLES: dict[tuple[str, ...], Callable[[int, int], range]] = {
    ("FULL_MATRIX",): lambda row, n: range(n),
    ("UPPER_ROW", "LOWER_COL"): lambda row, n: range(row + 1, n),
    ("LOWER_ROW", "UPPER_COL"): lambda row, n: range(row),
    ("UPPER_DIAG_ROW", "LOWER_DIAG_COL"): lambda row, n: range(row, n),
    ("LOWER_DIAG_ROW", "UPPER_DIAG_COL"): lambda row, n: range(row + 1),
}
_FORMS = {name: columns for names, columns in _TRIANGLES.items() for name in names}


def distances(
    graph: Graph,
    settings: Mapping[str, Setting],
    sections: Mapping[str, Section],
    deadline: Deadline,
) -> list[list[int]]:
    size = graph.nodes
    if size * size > limits.LIST_LENGTH:
        problem = f"{size:,} nodes make more than {limits.LIST_LENGTH:,} distances"
        raise ClpError(problem, graph.header.span)
    kind = _chosen(graph, settings, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *_METRICS])
    name = "EDGE_WEIGHT" if kind == "EXPLICIT" else "NODE_COORD"
    if name not in sections:
        raise ClpError(f"`{name}_SECTION` is missing", settings["EDGE_WEIGHT_TYPE"].line.span)
    if kind == "EXPLICIT":
        form = _chosen(graph, settings, "EDGE_WEIGHT_FORMAT", list(_FORMS))
        weights = _weights(sections[name], sum(len(_FORMS[form](row, size)) for row in range(size)))
    else:
        form, metric = "LOWER_ROW", _METRICS[kind]
        points = _points(sections[name], graph, 3 if kind.endswith("3D") else 2)
        weights = (metric(point, other) for n, point in enumerate(points) for other in points[:n])
    matrix = [[0] * size for _ in range(size)]
    for row in range(size):
        deadline.check()
        for column in _FORMS[form](row, size):
            matrix[row][column] = next(weights)
            if form != "FULL_MATRIX":
                matrix[column][row] = matrix[row][column]
    return matrix


def _chosen(graph: Graph, settings: Mapping[str, Setting], key: str, known: Sequence[str]) -> str:
    line, value = settings.get(key, (graph.header, ""))
    if value not in known:
        raise ClpError(f"expected `{key}` to be one of {', '.join(known)}", line.span)
    return value


def _weights(section: Section, count: int) -> Iterator[int]:
    weights = [line.integer(word) for line in section.lines for word in line.words]
    if len(weights) != count:
        raise ClpError(f"expected {count:,} weights, found {len(weights):,}", section.heading.span)
    return iter(weights)


def _points(section: Section, graph: Graph, dimensions: int) -> list[Point]:
    points: dict[int, Point] = {}
    for line in section.lines:
        if len(line.words) != 1 + dimensions:
            raise ClpError(f"expected a node's number and {dimensions} coordinates", line.span)
        if (node := graph.vertex(line, line.words[0])) in points:
            raise ClpError(f"node {node} stands twice", line.span)
        points[node] = [_coordinate(line, word) for word in line.words[1:]]
    if len(points) < graph.nodes:
        missing = next(node for node in range(1, graph.nodes + 1) if node not in points)
        raise ClpError(f"node {missing} has no coordinates", section.heading.span)
    return [points[node] for node in sorted(points)]


def _coordinate(line: Line, word: str) -> float:
    try:
        if isfinite(number := float(word)) and abs(number) < _FARTHEST:
            return number
    except ValueError:
        pass
    raise ClpError(f"expected a coordinate, found `{word[:40]}`", line.span)
