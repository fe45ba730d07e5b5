"""Parses the right side of one assignment."""

from functools import cache
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.grammars import load_grammar
from clpgenet.source.places import Span

INTEGERS, NAMES = "MORE_INTEGERS", "MORE_NAMES"
_CLOSERS = {"COMMA": "`,`", "RSQB": "`]`", "RBRACE": "`}`", "RPAR": "`)`", "$END": "`;`"}


@cache
def _grammar() -> Lark:
    return load_grammar("dzn")


def parse(span: Span, deadline: Deadline) -> Any:
    text = span.text
    parser = _grammar().parse_interactive(text)
    try:
        for number, _ in enumerate(parser.iter_parse()):
            if not number & 63:
                deadline.check()
        return parser.feed_token(Token("$END", "", len(text.rstrip())))
    except UnexpectedCharacters as error:
        message, start = f"unexpected character `{error.char}`", error.pos_in_stream or 0
    except UnexpectedToken as error:
        accepted = parser.accepts()
        words = [word for name, word in _CLOSERS.items() if name in accepted]
        expected = "a value" if "INTEGER" in accepted else " or ".join(words) or "something else"
        shown = "," if error.token.type in (INTEGERS, NAMES) else error.token[:40]
        message = f"expected {expected}, found " + (
            f"`{shown}`" if shown else "the end of the value"
        )
        start = error.token.start_pos
    raise ClpError(message, Span(span.source, span.start + start, span.start + start + 1))
