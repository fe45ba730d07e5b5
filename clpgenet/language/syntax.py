"""The syntax tree."""

from typing import Any, NamedTuple

from clpgenet.source import limits
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span


class Node:
    """An expression. `kind` says what `parts` and `detail` hold.

    constant            detail: the value
    name                detail: the name
    call                detail: the name; parts: the arguments
    list, range, and, or, ->, <->, not, negative, if, group     parts: the operands
    index               parts: the list, then each index
    compare, sum, product    detail: the operators between the parts
    forall, exists, comprehension    detail: the generators; parts: the body
    """

    __slots__ = ("depth", "detail", "kind", "parts", "span")

    def __init__(self, kind: str, span: Span, parts: list["Node"], detail: Any = None) -> None:
        self.kind = kind
        self.span = span
        self.parts = parts
        self.detail = detail
        self.depth: int = 1 + max([child.depth for child in self.children()], default=0)
        if max(self.depth, len(self.generators)) > limits.NESTING:
            raise too_deep(span)

    @property
    def generators(self) -> list["Generator"]:
        return self.detail if self.kind in ("forall", "exists", "comprehension") else []

    def children(self) -> list["Node"]:
        """The expressions directly inside this one, in the order they are evaluated."""
        sources = [node for g in self.generators for node in (g.source, g.condition) if node]
        return sources + self.parts


def too_deep(span: Span) -> ClpError:
    return ClpError(
        f"this is nested more than {limits.NESTING:,} deep; name its parts with rules", span
    )


class Name(NamedTuple):
    text: str
    span: Span


class Generator(NamedTuple):
    names: list[Name]
    unpacks: bool
    source: Node
    condition: Node | None


class Parameter(NamedTuple):
    name: Name
    default: Node | None


class Enumeration(NamedTuple):
    name: Name
    members: list[Name]


class Declared(NamedTuple):
    name: Name
    dimensions: list[Node]


class Variables(NamedTuple):
    declared: list[Declared]
    domain: Node


class Clause(NamedTuple):
    name: Name
    parameters: list[Name]
    body: Node


class Optimize(NamedTuple):
    maximize: bool
    expression: Node


class Goal(NamedTuple):
    formula: Node


Statement = Parameter | Enumeration | Variables | Clause | Optimize | Goal
