"""DIMACS graphs (.col): a `p edge NODES EDGES` header, then `e U V` lines."""

import re

from clpgenet.data.graphs import Bulk, Graph, lines_of
from clpgenet.model.given import Given, Warn
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

_HEADER = "`p edge NODES EDGES`"
_EDGE_LINES = re.compile(r"^((?:e +[0-9]{1,18} +[0-9]{1,18} *\n){1,4096})", re.MULTILINE)


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    graph, promised, listed, weighted = None, 0, 0, False

    def take_edges(text: str) -> bool:
        nonlocal listed
        ends = list(map(int, text.replace("e", "").split()))
        if graph is None or not graph.add_edges(ends):
            return False
        listed += len(ends) // 2
        return True

    for line in lines_of(source, deadline, Bulk(_EDGE_LINES, take_edges)):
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
