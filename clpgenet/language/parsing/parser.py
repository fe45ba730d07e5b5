"""Parses .clp text."""

import re
from collections.abc import Iterator
from functools import cache

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from clpgenet.language.parsing.syntax import Goal, Node, Statement, too_deep
from clpgenet.language.parsing.tree_builder import TreeBuilder, current_source, span_of
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.grammars import load_grammar
from clpgenet.source.places import Source, Span

UNRESERVED = ("let", "show")
_NESTS = {"(": 1, "[": 1, ")": -1, "]": -1}
_REMAINDER = re.compile(r" *(%) *(\d+ *($|[-+*;])|\w+ *[=!<>])", re.MULTILINE)


class UnfinishedError(ClpError):
    """The text is right so far, and ends too soon."""


@cache
def clp_grammar() -> Lark:
    return load_grammar("clp", start="program", transformer=TreeBuilder())


def keywords() -> list[str]:
    spellings = [terminal.pattern.value for terminal in clp_grammar().terminals]
    return sorted(word for word in spellings if word.isalpha())


def parse(source: Source, deadline: Deadline, *, closed: bool = True) -> list[Statement]:
    """The statements of a text. Unless it is `closed`, the last `;` may be left out."""
    parser = clp_grammar().parse_interactive(source.text)
    feed = parser.parser_state.feed_token
    restore = current_source.set(source)
    last = None
    try:
        for token in _tokens(
            _with_keywords(parser.lexer_thread.lex(parser.parser_state)), deadline
        ):
            feed(token)
            last = token
        if not closed and last is not None and last != ";":
            _refuse_swallowed_remainder(source, last)
            feed(Token("SEMICOLON", "", len(source.text)))
        statements: list[Statement] = feed(Token("$END", "", len(source.text)), True)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        from clpgenet.language.parsing.syntax_errors import explain

        message, span, unfinished = explain(error, source, last, clp_grammar())
        raise (UnfinishedError if unfinished else ClpError)(message, span) from None
    finally:
        current_source.reset(restore)
    return statements


def parse_expression(source: Source) -> Node:
    statements = parse(source, Deadline(), closed=False)
    if len(statements) != 1 or not isinstance(statements[0], Goal):
        raise ClpError("expected one expression", source.at_line(1))
    return statements[0].formula


def _refuse_swallowed_remainder(source: Source, last: Token) -> None:
    """With no `;` to miss, `y = x % 2` would pass as `y = x` and a comment."""
    if match := _REMAINDER.match(source.text, (last.start_pos or 0) + len(last)):
        raise ClpError(
            "`%` starts a comment: write `mod` for a remainder", Span(source, *match.span(1))
        )


def _with_keywords(tokens: Iterator[Token]) -> Iterator[Token]:
    """No goal begins with two names, so there `let` and `show` need not be reserved."""
    is_first = True
    for token in tokens:
        if is_first and token.value in UNRESERVED and (following := next(tokens, None)):
            is_keyword = following.type == "NAME"
            yield token.update(token.upper()) if is_keyword else token
            token = following
        is_first = token.value == ";"
        yield token


def _tokens(tokens: Iterator[Token], deadline: Deadline) -> Iterator[Token]:
    depth = open_quantifiers = 0
    for number, token in enumerate(tokens):
        if number % 1024 == 0:
            deadline.check()
        text = token.value
        if text in _NESTS:
            depth += _NESTS[text]
            if depth > limits.NESTING:
                raise too_deep(span_of(token))
        elif text in ("forall", "exists"):
            open_quantifiers += 1
        elif text in (":", ":-") and open_quantifiers:
            open_quantifiers -= 1
            if text == ":-":  # as in `forall i in S:-x[i] < 0`, which is no rule
                yield Token("COLON", ":", token.start_pos)
                token = Token("MINUS", "-", (token.start_pos or 0) + 1)
        yield token
