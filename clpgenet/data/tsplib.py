"""TSPLIB files: graphs (.hcp) and tours (.tsp, .atsp)."""

from functools import partial

from clpgenet.data.distances import distances
from clpgenet.data.graphs import Graph
from clpgenet.data.tsplib_sections import Section, divide
from clpgenet.model.given import Deferred, Given, Warn
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    settings, sections = divide(source, deadline)
    is_graph = source.name.lower().endswith(".hcp")
    if is_graph and "EDGE_DATA" not in sections:
        raise ClpError("`EDGE_DATA_SECTION` is missing", source.at_line(1))
    if "DIMENSION" not in settings:
        first = next((own.heading.span for own in sections.values()), source.at_line(1))
        raise ClpError("expected `DIMENSION : NODES` before the data", first)
    graph = Graph(*settings["DIMENSION"])
    values = {"nodes": graph.values()["nodes"]}
    if "EDGE_DATA" in sections:
        line, form = settings.get("EDGE_DATA_FORMAT", (graph.header, "EDGE_LIST"))
        if form not in ("EDGE_LIST", "ADJ_LIST"):
            raise ClpError("expected `EDGE_LIST` or `ADJ_LIST`", line.span)
        _read_edges(sections["EDGE_DATA"], graph, form == "ADJ_LIST", deadline, warn)
        values = graph.values()
    if not is_graph:
        find = partial(distances, graph, settings, sections, deadline)
        values["distance"] = Given(Deferred(lambda _: find()), graph.header.span)
    if "FIXED_EDGES" in sections:
        fixed = Graph(*settings["DIMENSION"])
        _read_edges(sections["FIXED_EDGES"], fixed, False, deadline, warn)
        caution = "the tour must use these edges, and the program has no parameter `fixed_edges`"
        span, edges = sections["FIXED_EDGES"].heading.span, list(fixed.edges.values())
        values["fixed_edges"] = Given(edges, span, if_unused=caution if edges else None)
    return values


def _read_edges(
    section: Section, graph: Graph, adjacency: bool, deadline: Deadline, warn: Warn
) -> None:
    start, closed, line = None, False, section.heading
    for line in section.lines:
        if not line.number & 1023:
            deadline.check()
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
    if not closed:
        warn(line.span.describe("warning", "the edges do not end with -1; is the file cut short?"))
