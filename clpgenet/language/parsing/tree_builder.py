"""Turns the grammar's reductions into the syntax tree, as the parser makes them."""

from contextvars import ContextVar
from typing import Any

from lark import Token

from clpgenet.language.parsing import syntax
from clpgenet.language.parsing.syntax import Name, Node
from clpgenet.model.intset import LARGEST
from clpgenet.model.names import unquoted
from clpgenet.model.values import from_digits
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
    if token.type == "QUOTED":
        return Name(unquoted(token), span_of(token), is_quoted=True)
    return Name(str(token), span_of(token))


def _node(kind: str, children: Children, detail: Any = None) -> Node:
    parts = [child for child in children if isinstance(child, Node)]
    return Node(kind, span_of(children[0]).to(span_of(children[-1])), parts, detail)


def _chain(kind: str, children: Children) -> Node:
    return _node(kind, children, [_SPELLINGS.get(sign, str(sign)) for sign in children[1::2]])


def _head_argument(node: Node) -> Node:
    inner = node.parts[0] if node.kind == "negative" else node
    if node.kind not in ("name", "quoted") and inner.kind != "constant":
        advice = "for anything else, take a name and write an equation in the body"
        raise ClpError(f"a head holds names, numbers and quoted members; {advice}", node.span)
    return node


def _owned(generators: list[syntax.Generator], owner: str) -> list[syntax.Generator]:
    return [generator._replace(owner=owner) for generator in generators]


class TreeBuilder:
    """Each method is named after a rule or alias of grammar/clp.lark.

    It is no `lark.Transformer`, as a parser that holds one cannot be pickled.
    """

    def program(self, children: Children) -> list[syntax.Statement]:
        return children

    def parameter(self, children: Children) -> syntax.Parameter:
        none: tuple[list[syntax.Column], int] = [], 0
        name, indices, contents = _name(children[0]), children[1] or none, children[2] or none
        if contents[0] and not (indices[0] or contents[0][0].name):
            advice = "write `param n = 8;`, `param shift[Day]: Shift;` or `param t: {a, b};`"
            raise ClpError(
                f"only an array's cells and a table's columns have types; {advice}", name.span
            )
        end = max(name.span.end, indices[1], contents[1])
        return syntax.Parameter(name, children[-1], indices[0], contents[0], end)

    def indices(self, children: Children) -> tuple[list[syntax.Column], int]:
        """With the place of its end."""
        return [own for own in children if isinstance(own, syntax.Column)], span_of(
            children[-1]
        ).end

    columns = indices

    def index_column(self, children: Children) -> syntax.Column:
        return syntax.Column(children[0] and _name(children[0]), children[-1])

    def cell_type(self, children: Children) -> tuple[list[syntax.Column], int]:
        return [syntax.Column(None, children[-1])], children[-1].span.end

    def column(self, children: Children) -> syntax.Column:
        return syntax.Column(_name(children[0]), children[2], children[4])

    def enumeration(self, children: Children) -> syntax.Enumeration:
        return syntax.Enumeration(_name(children[0]), [_name(token) for token in children[3:-1]])

    def open_enumeration(self, children: Children) -> syntax.Enumeration:
        return syntax.Enumeration(_name(children[0]), None)

    def variables(self, children: Children) -> syntax.Variables:
        return syntax.Variables(children[:-2], children[-1])

    def declared(self, children: Children) -> syntax.Declared:
        return syntax.Declared(_name(children[0]), children[2:-1])

    def clause(self, children: Children) -> syntax.Clause:
        head, body = children
        if head.kind not in ("call", "name"):
            raise ClpError("expected a name: a rule's head reads `name(a, b) :- ...`", head.span)
        arguments = [_head_argument(part) for part in head.parts]
        return syntax.Clause(Name(head.detail, head.span), arguments, body)

    def named_value(self, children: Children) -> syntax.Let:
        return syntax.Let(_name(children[1]), children[-1])

    def named_array(self, children: Children) -> syntax.Let:
        for generator in children[3]:
            if generator.unpacks or generator.condition:
                advice = "for a list of just some items, write `let xs = [e for i in S where c];`"
                span = (generator.condition or generator.source).span
                raise ClpError(f"each index of a `let` reads `i in RANGE`; {advice}", span)
        return syntax.Let(_name(children[1]), _node("array", children[2:], children[3]))

    def function(self, children: Children) -> syntax.Clause:
        *parameters, body = [child for child in children if isinstance(child, Node)]
        seen = set()
        for node in parameters:
            if node.kind != "name" or node.detail in seen:
                advice = "tell cases apart with `if`"
                raise ClpError(f"a function's parameters are different names; {advice}", node.span)
            seen |= {node.detail} - {"_"}
        return syntax.Clause(_name(children[1]), parameters, body, is_function=True)

    def showing(self, children: Children) -> syntax.Show:
        return syntax.Show([_name(token) for token in children[1:]])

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

    def join(self, children: Children) -> Node:
        return _node("join", children)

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
        node = _node("index", children, [len(children) - 3])
        inner = node.parts[0]
        if inner.kind == "index" and len(inner.parts) <= limits.DIMENSIONS:
            return Node(
                "index", node.span, inner.parts + node.parts[1:], inner.detail + node.detail
            )
        return node

    def field(self, children: Children) -> Node:
        return _node("field", children, children[1][1:])

    def whole(self, children: Children) -> Node:
        return _node("whole", children)

    def integer(self, children: Children) -> Node:
        span, digits = span_of(children[0]), children[0].lstrip("0") or "0"
        if len(digits) > len(str(LARGEST)) or int(digits) > LARGEST:
            raise ClpError("this constant does not fit in 64 bits", span)
        return Node("constant", span, [], int(digits))

    def decimal(self, children: Children) -> Node:
        try:
            return _node("constant", children, from_digits(children[0]))
        except ClpError as error:
            raise error.at(span_of(children[0])) from None

    def quoted(self, children: Children) -> Node:
        return _node("quoted", children, unquoted(children[0]))

    def truth(self, children: Children) -> Node:
        return _node("constant", children, children[0] == "true")

    def name(self, children: Children) -> Node:
        return Node("name", span_of(children[0]), [], str(children[0]))

    def call(self, children: Children) -> Node:
        return _node("call", children, str(children[0]))

    def generator_call(self, children: Children) -> Node:
        items = _node("comprehension", children[1:], _owned(children[3], str(children[0])))
        return self.call([children[0], items, children[-1]])

    def group(self, children: Children) -> Node:
        return _node("group", children)

    def listing(self, children: Children) -> Node:
        return _node("list", children)

    def comprehension(self, children: Children) -> Node:
        return _node("comprehension", children, children[2])

    def quantifier(self, children: Children) -> Node:
        return _node(str(children[0]), children, _owned(children[1], str(children[0])))

    def exists_var(self, children: Children) -> Node:
        span, body = span_of(children[0]).to(children[-1].span), children[-1]
        for declared, domain in reversed(children[1:-2]):
            dimensions = [node for own in declared for node in own.dimensions]
            inner = declared[0].name.span.to(span) if declared is not children[1].declared else span
            body = Node("local", inner, [*dimensions, domain, body], declared)
        return body

    local = variables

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
