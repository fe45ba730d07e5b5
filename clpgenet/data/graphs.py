"""What the graph formats share: lines of words, and a checked list of undirected edges."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from clpgenet.model.given import Given
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source, Span


class Line(NamedTuple):
    source: Source
    number: int
    words: list[str]

    @property
    def span(self) -> Span:
        return self.source.at_line(self.number)

    def integer(self, word: str) -> int:
        if not (word.isascii() and word.removeprefix("-").isdigit() and len(word) < 19):
            raise ClpError(f"expected an integer, found `{word[:40]}`", self.span)
        return int(word)


class Bulk(NamedTuple):
    """Runs of whole lines, the pattern's one group. Those that `take` declines come one by one."""

    pattern: re.Pattern[str]
    take: Callable[[str], bool]


def lines_of(source: Source, deadline: Deadline, bulk: Bulk | None = None) -> Iterator[Line]:
    """The lines that are not blank, nor taken in bulk."""
    number = 1
    for place, text in enumerate(bulk.pattern.split(source.text) if bulk else [source.text]):
        deadline.check()
        if not (bulk and place % 2 and bulk.take(text)):
            for own, line in enumerate(text.split("\n"), number):
                if not own & 1023:
                    deadline.check()
                if words := line.split():
                    yield Line(source, own, words)
        number += text.count("\n")


class Graph:
    def __init__(self, header: Line, nodes: str) -> None:
        self.header = header
        self.nodes = header.integer(nodes)
        if self.nodes < 0:
            raise ClpError("the number of vertices is negative", header.span)
        self.edges: dict[tuple[int, int], list[int]] = {}

    def vertex(self, line: Line, word: str) -> int:
        vertex = int(word) if word.isdecimal() and len(word) < 19 else line.integer(word)
        if not 1 <= vertex <= self.nodes:
            raise ClpError(f"vertex {vertex} is outside 1..{self.nodes}", line.span)
        return vertex

    def add_edge(self, u: int, v: int) -> None:
        self.edges.setdefault((u, v) if u < v else (v, u), [u, v])

    def add_edges(self, ends: list[int]) -> bool:
        """Add an edge for each two ends, or none at all if one is not a vertex."""
        if min(ends) < 1 or max(ends) > self.nodes:
            return False
        add = self.edges.setdefault
        for u, v in zip(ends[::2], ends[1::2], strict=True):
            add((u, v) if u < v else (v, u), [u, v])
        return True

    def values(self) -> dict[str, Given]:
        span = self.header.span
        return {"nodes": Given(self.nodes, span), "edges": Given(list(self.edges.values()), span)}
