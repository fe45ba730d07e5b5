"""The syntax tree."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from clpgenet.source import limits
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span


class Node:
    """An expression. `kind` says what `parts` and `detail` hold.

    constant            detail: the value
    name, quoted        detail: the name
    whole               `..` as an index
    field               detail: the column's name; parts: the row
    call                detail: the name; parts: the arguments
    list, range, join, and, or, ->, <->, not, negative, if, group     parts: the operands
    index               parts: the list, then each index; detail: how many each bracket holds
    compare, sum, product    detail: the operators between the parts
    forall, exists, comprehension, array    detail: the generators; parts: the body
    local               detail: what it declares; parts: their dimensions, the domain, the body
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
        return self.detail if self.kind in ("forall", "exists", "comprehension", "array") else []

    def children(self) -> list["Node"]:
        """The expressions directly inside this one, in the order they are evaluated."""
        sources = [node for g in self.generators for node in (g.source, g.condition) if node]
        return sources + self.parts


def walk(roots: Iterable[Node]) -> list[Node]:
    """These and all that is inside them."""
    nodes = list(roots)
    for node in nodes:
        if node.depth > 1:
            nodes += node.children()
    return nodes


def too_deep(span: Span) -> ClpError:
    return ClpError(
        f"this is nested more than {limits.NESTING:,} deep; name its parts with rules", span
    )


class Name(NamedTuple):
    text: str
    span: Span
    is_quoted: bool = False


class Generator(NamedTuple):
    names: list[Name]
    unpacks: bool
    source: Node
    condition: Node | None
    owner: str = ""  # the quantifier, or the function that is called on the comprehension


class Column(NamedTuple):
    """Or an index. A parameter's cells may have a type and no name."""

    name: Name | None
    type: Node | None
    default: Node | None = None


class Parameter(NamedTuple):
    """`head_end` is the place in the text where its `=` would go."""

    name: Name
    default: Node | None
    indices: list[Column]
    columns: list[Column]
    head_end: int


class Enumeration(NamedTuple):
    name: Name
    members: list[Name] | None  # None if they come from data


class Declared(NamedTuple):
    name: Name
    dimensions: list[Node]


class Variables(NamedTuple):
    declared: list[Declared]
    domain: Node


class Clause(NamedTuple):
    name: Name
    parameters: list[Node]  # names and constants
    body: Node
    is_function: bool = False


class Let(NamedTuple):
    name: Name
    value: Node


class Show(NamedTuple):
    names: list[Name]


class Optimize(NamedTuple):
    maximize: bool
    expression: Node


class Goal(NamedTuple):
    formula: Node


Statement = Parameter | Enumeration | Variables | Let | Show | Clause | Optimize | Goal


def expressions_of(statements: Iterable[Statement]) -> Iterator[Node]:
    """Those that can be goals, or parts of goals."""
    for statement in statements:
        yield from (field for field in statement if isinstance(field, Node))
