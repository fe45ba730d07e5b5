"""JSON: one object, with a key for each parameter."""

import json
import re
from itertools import accumulate
from typing import Any

from clpgenet.data.numbers import decimal
from clpgenet.model.given import Given, Warn
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source, Span
from clpgenet.source.poller import Poller

_DEEPEST = 2 * limits.DIMENSIONS
_NESTS = {"[": 1, "{": 1, "]": -1, "}": -1}
_NOT_BRACKETS = bytes(code for code in range(128) if chr(code) not in _NESTS)
# The library decodes this many characters in about a quarter of a second, and cannot be stopped.
_LONG_TEXT = 8_000_000


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    data = read_value(source, deadline)
    if not isinstance(data, dict):
        advice = "to make a whole file one parameter, write `-d NAME=FILE`"
        raise ClpError(f'expected an object, such as {{"n": 8}}; {advice}', source.at_line(1))
    return {key: Given(value, _place_of(key, source)) for key, value in data.items()}


def read_value(source: Source, deadline: Deadline) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members: dict[str, Any] = {}
        for key, value in pairs:
            if key in members:
                raise ClpError(f"the key `{key}` stands twice", _place_of(key, source, last=True))
            members[key] = value
        return members

    _check_depth(source)
    integer = Poller(deadline).before(int) if len(source.text) > _LONG_TEXT else int
    try:
        data = json.loads(
            source.text, object_pairs_hook=without_repeats, parse_float=decimal, parse_int=integer
        )
    except json.JSONDecodeError as error:
        message = f"this is not JSON: {error.msg[0].lower()}{error.msg[1:]}"
        raise ClpError(message, Span(source, error.pos, error.pos + 1)) from None
    except ValueError:
        raise ClpError("a number here does not fit in 64 bits", source.at_line(1)) from None
    deadline.check()
    return data


def _check_depth(source: Source) -> None:
    """The JSON library recurses in C, where running out of stack is a crash."""
    unquoted = re.sub(r'"(?:\\.|[^"\\])*+"', "", source.text)
    brackets = unquoted.encode("ascii", "ignore").translate(None, _NOT_BRACKETS).decode()
    if max(accumulate(map(_NESTS.__getitem__, brackets)), default=0) > _DEEPEST:
        raise ClpError("this JSON is nested too deeply", source.at_line(1))


def _place_of(key: str, source: Source, *, last: bool = False) -> Span:
    quoted = json.dumps(key, ensure_ascii=False)
    start = max(source.text.rfind(quoted) if last else source.text.find(quoted), 0)
    return Span(source, start, start + len(quoted))
