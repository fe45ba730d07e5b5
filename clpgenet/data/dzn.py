"""MiniZinc data files (.dzn)."""

import re
from functools import cache
from math import prod
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from clpgenet.data import Warn
from clpgenet.data.numbers import decimal
from clpgenet.model.given import Given, Indexed
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.grammars import load_grammar
from clpgenet.source.places import Source, Span

_WORDS = {"NAME": "a name", "INTEGER": "a value", "$END": "the end"}
_RUN = "MORE_INTEGERS"


@cache
def _grammar() -> Lark:
    return load_grammar("dzn")


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    values: dict[str, Given] = {}
    for assignment in _parse(source, deadline).children:
        name, value = assignment.children
        span = Span(source, name.start_pos, name.end_pos)
        if name in values:
            raise ClpError(f"`{name}` is given twice", span)
        try:
            values[str(name)] = Given(_value(value, 0), span)
        except ClpError as error:
            raise ClpError(f"in `{name}`: {error.message}", span) from None
    return values


def _parse(source: Source, deadline: Deadline) -> Any:
    parser = _grammar().parse_interactive(source.text)
    try:
        for number, _ in enumerate(parser.iter_parse()):
            if not number & 63:
                deadline.check()
        return parser.feed_token(Token("$END", "", len(source.text.rstrip())))
    except UnexpectedCharacters as error:
        message, start = f"unexpected character `{error.char}`", error.pos_in_stream or 0
    except UnexpectedToken as error:
        names = {"INTEGER"} if "INTEGER" in error.expected else error.expected - {_RUN}
        words = [_WORDS.get(n) or f"`{_grammar().get_terminal(n).pattern.value}`" for n in names]
        shown = "," if error.token.type == _RUN else error.token[:40]
        found = f"`{shown}`" if shown else "the end of the text"
        message = f"expected {' or '.join(sorted(words))}, found {found}"
        start = error.token.start_pos
    raise ClpError(message, Span(source, start, start + 1))


def _value(node: Tree[Token] | Token, depth: int) -> Any:
    if isinstance(node, Token):
        return _scalar(node)
    if depth > limits.DIMENSIONS:
        raise ClpError(f"lists are nested more than {limits.DIMENSIONS} deep")
    items: list[Any] = []
    for child in node.children:
        if isinstance(child, Token) and child.type == _RUN:
            items += map(int, child.split(",")[1:])
        else:
            items.append(_value(child, depth + 1))
    if node.data == "interval":
        if not all(type(end) is int for end in items):
            raise ClpError("the end of a range does not fit in 64 bits")
        return range(items[0], items[1] + 1)
    if node.data == "set" and all(type(item) is int for item in items):
        return sorted(set(items))
    if node.data == "matrix" and len({len(row) for row in items}) > 1:
        raise ClpError("the rows differ in length")
    return _reshape(items[0], items[1:-1], items[-1]) if node.data == "reshaped" else items


def _scalar(token: Token) -> Any:
    if token.type in ("INTEGER", "DECIMAL"):
        return decimal(token)
    return {"true": 1, "false": 0}.get(token, token.strip('"'))


def _reshape(function: str, ranges: list[Any], cells: Any) -> Indexed:
    usage = re.fullmatch(r"array([1-6])d", str(function))
    if not usage or len(ranges) != int(usage[1]) or not all(type(r) is range for r in ranges):
        raise ClpError("expected a call such as `array2d(1..2, 1..3, [...])`")
    if not isinstance(cells, list):
        raise ClpError(f"the last argument of `{function}` must be a list")
    sizes = [max(indices.stop - indices.start, 0) for indices in ranges]
    if len(cells) != prod(sizes) and all(isinstance(row, list) for row in cells):
        cells = [cell for row in cells for cell in row]
    if len(cells) != prod(sizes) or prod(max(size, 1) for size in sizes) > limits.LIST_LENGTH:
        raise ClpError(f"the ranges hold {prod(sizes)} values, and the list has {len(cells)}")
    return _nest(ranges, cells)


def _nest(ranges: list[range], cells: list[Any]) -> Indexed:
    if len(ranges) == 1:
        return Indexed(ranges[0].start, cells)
    width = prod(len(indices) for indices in ranges[1:])
    rows = [cells[row * width : (row + 1) * width] for row in range(len(ranges[0]))]
    return Indexed(ranges[0].start, [_nest(ranges[1:], row) for row in rows])
