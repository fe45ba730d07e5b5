"""TSPLIB graphs (.hcp), as a list of edges or as adjacency lists."""

from collections.abc import Iterator

from clpgenet.data import Warn
from clpgenet.data.graphs import Graph, Line, lines_of
from clpgenet.model.given import Given
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    lines = lines_of(source, deadline)
    graph, adjacency = _read_header(source, lines)
    start, closed, line = None, False, graph.header
    for line in lines:
        if line.words[0].upper() == "EOF":
            break
        for word in line.words:
            if closed:
                raise ClpError(f"expected `EOF` after the edges, found `{word[:40]}`", line.span)
            if word == "-1" and (adjacency or start is None):
                start, closed = None, start is None
            elif start is None:
                start = graph.vertex(line, word)
            else:
                graph.add_edge(start, graph.vertex(line, word))
                start = start if adjacency else None
    if start is not None and not adjacency:
        raise ClpError("the last edge has only one vertex", line.span)
    if (extra := next(lines, None)) is not None:
        raise ClpError("expected nothing after `EOF`", extra.span)
    if not closed:
        warn(line.span.describe("warning", "the edges do not end with -1; is the file cut short?"))
    return graph.values()


def _read_header(source: Source, lines: Iterator[Line]) -> tuple[Graph, bool]:
    graph, adjacency = None, False
    for line in lines:
        key, colon, value = (part.strip().upper() for part in " ".join(line.words).partition(":"))
        if key == "EDGE_DATA_SECTION":
            if graph is None:
                raise ClpError("expected `DIMENSION : NODES` before the edges", line.span)
            return graph, adjacency
        if not colon:
            raise ClpError("expected `KEY : VALUE` or `EDGE_DATA_SECTION`", line.span)
        if key == "DIMENSION":
            graph = Graph(line, value)
        elif key == "EDGE_DATA_FORMAT":
            if value not in ("EDGE_LIST", "ADJ_LIST"):
                raise ClpError("expected `EDGE_LIST` or `ADJ_LIST`", line.span)
            adjacency = value == "ADJ_LIST"
    raise ClpError("`EDGE_DATA_SECTION` is missing", source.at_line(1))
