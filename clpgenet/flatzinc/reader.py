"""Reads one item of FlatZinc in any form, or says what is wrong with it.

It is written by hand, where the other readers use Lark, because these files are generated and
large. `scanner` reads the usual forms faster still.
"""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from clpgenet.model.intset import INFINITY, LARGEST, IntSet
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source, Span

_BLANK = r"(?:\s++|%[^\n]*+)*+"
_STRING = r'"(?:\\.|[^"\\\n])*+"'
_ITEM = re.compile(rf'{_BLANK}((?:[^;"%]++|{_STRING}|%[^\n]*+)*+)(;|"|\Z)')
_NUMBER = r"[-+]?(?:0x[0-9a-fA-F]+|0o[0-7]+|[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)"
_TOKEN = re.compile(rf"{_BLANK}([,\[\]()]|[^\W\d]\w*|{_NUMBER}|::|\.\.|{_STRING}|.|\Z)")
_CONSTANTS = {"true": True, "false": False}
_between = lru_cache(maxsize=1024)(IntSet.between)


class Call(NamedTuple):
    name: str
    arguments: list[Any]


class Access(NamedTuple):
    array: str
    place: int


class Real(NamedTuple):
    """A float, which only an annotation may hold."""

    text: str


class Declaration(NamedTuple):
    """`kind` is "int", "bool" or "set". A value is an integer, set, list, name or Access."""

    name: str
    is_variable: bool
    is_array: bool
    kind: str
    domain: IntSet | None
    annotations: list[Any]
    value: Any
    span: Span


class Statement(NamedTuple):
    """A constraint, with its names not yet resolved."""

    name: str
    arguments: list[Any]
    defines: str | None
    span: Span


class Solve(NamedTuple):
    method: str
    objective: Any
    annotations: list[Any]
    span: Span


Item = Declaration | Statement | Solve


def read_item(source: Source, start: int, deadline: Deadline) -> tuple[Item | None, int]:
    """The next item that matters, and where it ends. None at the end of the text."""
    for match in _ITEM.finditer(source.text, start):
        deadline.check()
        span = Span(source, *match.span(1))
        if match[2] == '"':
            raise ClpError("this string is never closed", Span(source, match.end(1), match.end()))
        if not match[1] and not match[2]:
            break
        if match[1].startswith("predicate") and not match[1][9:10].isalnum():
            continue
        item = _Item(span, deadline)
        parsed = item.parse()
        if item.tokens[item.at] or not match[2]:
            raise item.error("`;`")
        return parsed, match.end()
    return None, len(source.text)


class _Item:
    def __init__(self, span: Span, deadline: Deadline) -> None:
        self.span, self._deadline = span, deadline
        self.tokens: list[str] = [*_TOKEN.findall(span.source.text, span.start, span.end), "", ""]
        self.at = 0

    def error(self, expected: str) -> ClpError:
        token = self.tokens[self.at]
        found = f"`{token[:40]}`" if token else "the end of the item"
        return ClpError(f"expected {expected}, found {found}", self._place())

    def _place(self) -> Span:
        source, start, end = self.span
        for number, match in enumerate(_TOKEN.finditer(source.text, start, end)):
            if number == self.at:
                return Span(source, *match.span(1))
        return Span(source, end, end)

    def _takes(self, token: str) -> bool:
        found = self.tokens[self.at] == token
        self.at += found
        return found

    def _expect(self, token: str) -> None:
        if not self._takes(token):
            raise self.error(f"`{token}`")

    def _name(self) -> str:
        if not self.tokens[self.at].isidentifier():
            raise self.error("a name")
        self.at += 1
        return self.tokens[self.at - 1]

    def parse(self) -> Item:
        if self._takes("constraint"):
            name = self._name()
            self._expect("(")
            arguments, defines = self._list(")", 0), None
            for note in self._annotations():
                if type(note) is Call and note.name == "defines_var" and note.arguments:
                    defines = note.arguments[0] if type(note.arguments[0]) is str else None
            return Statement(name, arguments, defines, self.span)
        if not self._takes("solve"):
            return self._declaration()
        annotations = self._annotations()
        if self.tokens[self.at] not in ("satisfy", "minimize", "maximize"):
            raise self.error("`satisfy`, `minimize` or `maximize`")
        method = self._name()
        objective = None if method == "satisfy" else self._value(0)
        return Solve(method, objective, annotations, self.span)

    def _declaration(self) -> Declaration:
        if is_array := self._takes("array"):
            self._expect("[")
            self._list("]", 0)
            self._expect("of")
        is_variable = self._takes("var")
        kind, domain = self._type()
        self._expect(":")
        name, annotations = self._name(), self._annotations()
        value = self._value(0) if self._takes("=") else None
        if kind == "float":
            raise ClpError(
                f"`{name}` is a float; clpgenet has integers and Booleans only", self.span
            )
        if kind == "set" and is_variable:
            message = (
                f"`{name}` is a set variable; compile the model with `minizinc --solver clpgenet`"
            )
            raise ClpError(message, self.span)
        return Declaration(name, is_variable, is_array, kind, domain, annotations, value, self.span)

    def _type(self) -> tuple[str, IntSet | None]:
        if is_set := self._takes("set"):
            self._expect("of")
        if self.tokens[self.at] in ("int", "bool", "float"):
            kind = self._name()
            return "set" if is_set and kind == "int" else kind, None
        start = self.at
        domain = self._value(0)
        if type(domain) is Real:
            return "float", None
        if type(domain) is not IntSet:
            self.at = start
            raise self.error("a type, `constraint` or `solve`")
        return "set" if is_set else "int", domain

    def _annotations(self) -> list[Any]:
        annotations = []
        while self._takes("::"):
            annotations.append(self._value(0))
        return annotations

    def _list(self, closer: str, depth: int) -> list[Any]:
        if depth > limits.DIMENSIONS:
            raise ClpError(f"this is nested more than {limits.DIMENSIONS} deep", self._place())
        items, tokens = [], self.tokens
        while tokens[self.at] != closer:
            items.append(self._value(depth + 1))
            if tokens[self.at] == ",":
                self.at += 1
            elif tokens[self.at] != closer:
                raise self.error(f"`,` or `{closer}`")
            if not len(items) & 4095:
                self._deadline.check()
        self.at += 1
        return items

    def _value(self, depth: int) -> Any:
        token = self.tokens[self.at]
        if token.isidentifier() and token != "infinity":
            self.at += 1
            following = self.tokens[self.at]
            if following == "(":
                self.at += 1
                return Call(token, self._list(")", depth))
            if following == "[":
                self.at += 1
                place = self._number()
                self._expect("]")
                return Access(token, place) if type(place) is int else place
            return _CONSTANTS.get(token, token)
        if token == "[":
            self.at += 1
            return self._list("]", depth)
        if token == "{":
            self.at += 1
            members = self._list("}", depth)
            whole = all(type(member) is int for member in members)
            return IntSet.of(members) if whole else Real("{...}")
        if token[:1] == '"':
            self.at += 1
            return Call(token, [])
        low = self._number()
        if not self._takes(".."):
            return low
        high = self._number()
        return _between(low, high) if type(low) is type(high) is int else Real(token)

    def _number(self) -> int | Real:
        token = self.tokens[self.at]
        if token == "infinity" or (token == "-" and self.tokens[self.at + 1] == "infinity"):
            self.at += 1 + (token == "-")
            return -INFINITY if token == "-" else INFINITY
        digits = token.lstrip("+-")
        if not (digits[:1].isdigit() and digits.isascii()):
            raise self.error("a value")
        if digits.isdigit() or digits[:2] in ("0x", "0o"):
            number = int(token[:40], 10 if digits.isdigit() else 0)
            if abs(number) > LARGEST or len(token) > 40:
                raise ClpError("this constant does not fit in 64 bits", self._place())
            self.at += 1
            return number
        self.at += 1
        return Real(token)
