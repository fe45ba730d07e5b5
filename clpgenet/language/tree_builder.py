"""Turns the grammar's reductions into the syntax tree, as the parser makes them."""

from contextvars import ContextVar
from typing import Any

from lark import Token

from clpgenet.language import syntax
from clpgenet.language.syntax import Name, Node
from clpgenet.model.intset import LARGEST
from clpgenet.source import limits
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source, Span

# One parser serves every thread, so the text being parsed cannot be its attribute.
current_source: ContextVar[Source] = ContextVar("current_source")

_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!=", "\N{MULTIPLICATION SIGN}": "*"}

Children = list[Any]


def span_of(item: Any) -> Span:
    if isinstance(item, Node):
        return item.span
    return Span(current_source.get(), item.start_pos, item.start_pos + len(item))


def _name(token: Token) -> Name:
    return Name(str(token), span_of(token))


def _node(kind: str, children: Children, detail: Any = None) -> Node:
    parts = [child for child in children if isinstance(child, Node)]
    return Node(kind, span_of(children[0]).to(span_of(children[-1])), parts, detail)


def _chain(kind: str, children: Children) -> Node:
    return _node(kind, children, [_SPELLINGS.get(sign, str(sign)) for sign in children[1::2]])


def _head_name(node: Node) -> Name:
    if node.kind != "name":
        raise ClpError("expected a name: a rule's head reads `name(a, b) :- ...`", node.span)
    return Name(node.detail, node.span)


class TreeBuilder:
    """Each method is named after a rule or alias of grammar/clp.lark.

    It is no `lark.Transformer`, as a parser that holds one cannot be pickled.
    """

    def program(self, children: Children) -> list[syntax.Statement]:
        return children

    def parameter(self, children: Children) -> syntax.Parameter:
        return syntax.Parameter(_name(children[0]), children[-1])

    def enumeration(self, children: Children) -> syntax.Enumeration:
        return syntax.Enumeration(_name(children[0]), [_name(token) for token in children[2:]])

    def variables(self, children: Children) -> syntax.Variables:
        return syntax.Variables(children[:-2], children[-1])

    def declared(self, children: Children) -> syntax.Declared:
        return syntax.Declared(_name(children[0]), children[2:-1])

    def clause(self, children: Children) -> syntax.Clause:
        head, body = children
        name = Name(head.detail, head.span) if head.kind == "call" else _head_name(head)
        return syntax.Clause(name, [_head_name(part) for part in head.parts], body)

    def objective(self, children: Children) -> syntax.Optimize:
        return syntax.Optimize(children[0] == "maximize", children[1])

    def goal(self, children: Children) -> syntax.Goal:
        return syntax.Goal(children[0])

    def expression(self, children: Children) -> Node:
        return _node("<->", children)

    def implication(self, children: Children) -> Node:
        return _node("->", children)

    def disjunction(self, children: Children) -> Node:
        return _node("or", children)

    def conjunction(self, children: Children) -> Node:
        return _node("and", children)

    def negated(self, children: Children) -> Node:
        return _node("not", children)

    def comparison(self, children: Children) -> Node:
        return _chain("compare", children)

    def not_in(self, children: Children) -> str:
        return "not in"

    def span(self, children: Children) -> Node:
        return _node("range", children)

    def sum(self, children: Children) -> Node:
        return _chain("sum", children)

    def product(self, children: Children) -> Node:
        return _chain("product", children)

    def negative(self, children: Children) -> Node:
        return _node("negative", children)

    def power(self, children: Children) -> Node:
        return _node("product", children, ["^"])

    def index(self, children: Children) -> Node:
        node = _node("index", children)
        if node.parts[0].kind == "index" and len(node.parts[0].parts) <= limits.DIMENSIONS:
            return Node("index", node.span, node.parts[0].parts + node.parts[1:])
        return node

    def integer(self, children: Children) -> Node:
        span, digits = span_of(children[0]), children[0].lstrip("0") or "0"
        if len(digits) > len(str(LARGEST)) or int(digits) > LARGEST:
            raise ClpError("this constant does not fit in 64 bits", span)
        return Node("constant", span, [], int(digits))

    def truth(self, children: Children) -> Node:
        return _node("constant", children, children[0] == "true")

    def name(self, children: Children) -> Node:
        return Node("name", span_of(children[0]), [], str(children[0]))

    def call(self, children: Children) -> Node:
        return _node("call", children, str(children[0]))

    def generator_call(self, children: Children) -> Node:
        return self.call([children[0], self.comprehension(children[1:]), children[-1]])

    def group(self, children: Children) -> Node:
        return _node("group", children)

    def listing(self, children: Children) -> Node:
        return _node("list", children)

    def comprehension(self, children: Children) -> Node:
        return _node("comprehension", children, children[2])

    def quantifier(self, children: Children) -> Node:
        return _node(str(children[0]), children, children[1])

    def conditional(self, children: Children) -> Node:
        return _node("if", children)

    def generators(self, children: Children) -> list[syntax.Generator]:
        return children

    def generator(self, children: Children) -> syntax.Generator:
        (names, unpacks), _, source, condition = children
        return syntax.Generator(names, unpacks, source, condition)

    def single(self, children: Children) -> tuple[list[Name], bool]:
        return [_name(children[0])], False

    def unpacking(self, children: Children) -> tuple[list[Name], bool]:
        return [_name(token) for token in children[1:-1]], True
