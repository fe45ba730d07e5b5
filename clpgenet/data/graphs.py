"""What the graph formats share: lines of words, and a checked list of undirected edges."""

from collections.abc import Iterator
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


def lines_of(source: Source, deadline: Deadline) -> Iterator[Line]:
    """The lines that are not blank."""
    for number, text in enumerate(source.text.split("\n"), 1):
        if not number & 1023:
            deadline.check()
        if words := text.split():
            yield Line(source, number, words)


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

    def values(self) -> dict[str, Given]:
        span = self.header.span
        return {"nodes": Given(self.nodes, span), "edges": Given(list(self.edges.values()), span)}
