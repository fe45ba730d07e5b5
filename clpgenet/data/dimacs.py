"""DIMACS graphs (.col): a `p edge NODES EDGES` header, then `e U V` lines."""

from clpgenet.data import Warn
from clpgenet.data.graphs import Graph, lines_of
from clpgenet.model.given import Given
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

_HEADER = "`p edge NODES EDGES`"


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    graph, promised, listed, weighted = None, 0, 0, False
    for line in lines_of(source, deadline):
        kind, words = line.words[0].lower(), line.words[1:]
        if kind.startswith("c"):
            continue
        if graph is None:
            if kind != "p" or len(words) != 3 or words[0].lower() not in ("edge", "edges", "col"):
                raise ClpError(f"expected the header {_HEADER}", line.span)
            graph, promised = Graph(line, words[1]), line.integer(words[2])
        elif kind == "e" and len(words) == 2:
            graph.add_edge(graph.vertex(line, words[0]), graph.vertex(line, words[1]))
            listed += 1
        elif kind == "n":
            if not weighted:
                warn(line.span.describe("warning", "vertex weights are not read"))
            weighted = True
        else:
            raise ClpError(
                "expected an edge, `e U V`, or a comment that starts with `c`", line.span
            )
    if graph is None:
        raise ClpError(f"the header {_HEADER} is missing", source.at_line(1))
    distinct = len(graph.edges)
    if promised not in (listed, distinct, 2 * distinct):
        message = f"the header says {promised} edges, and the file has {distinct}"
        warn(graph.header.span.describe("warning", message))
    return graph.values()
