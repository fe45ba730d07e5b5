"""MiniZinc data files (.dzn). An assignment is parsed only when its value is wanted, so one that
the program does not use can do no harm."""

import re
from collections.abc import Iterator
from functools import partial

from clpgenet.data.dzn.evaluation import Assignment, evaluate
from clpgenet.model.given import Deferred, Given, Warn
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source, Span

_BLANK = r"(?:\s+|%[^\n]*|/\*.*?\*/)*+"
_NAME = r"[^\W\d]\w*|'[^'\n]*'"
_HEAD = re.compile(rf"{_BLANK}(?:({_NAME}){_BLANK}=(?!=))?", re.DOTALL)
# Up to a `;`, or to a line that begins another assignment.
_BODY = re.compile(
    rf"""(?:[^;%/"'\n]++|%[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|[/"']"""
    rf"""|\n(?![ \t]*(?:{_NAME})[ \t]*=[^=]))*+""",
    re.DOTALL,
)


def read(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    assignments: dict[str, Assignment] = {}
    for name, own in _assignments(source, deadline, warn):
        twice = ClpError(f"`{name}` is given twice", own.name_span) if name in assignments else None
        assignments[name] = own._replace(fault=twice or own.fault)
    return {
        name: Given(Deferred(partial(evaluate, name, assignments, deadline)), own.name_span)
        for name, own in assignments.items()
    }


def _assignments(
    source: Source, deadline: Deadline, warn: Warn
) -> Iterator[tuple[str, Assignment]]:
    text, at = source.text, 0
    while at < len(text):
        deadline.check()
        head = _HEAD.match(text, at)
        assert head
        end = _end_of(text, head.end())
        at, is_closed = end + 1, text[end : end + 1] != "\n"
        if head[1]:
            last = Span(source, at, at + 1)
            fault = None if is_closed else ClpError("expected `;` before this", last)
            spans = Span(source, *head.span(1)), Span(source, head.end(), end)
            yield head[1].strip("'"), Assignment(*spans, fault)
        elif end > head.end():
            place = Span(source, head.end(), end)
            warn(
                place.describe(
                    "warning", "this is no assignment, `name = value;`, so it is ignored"
                )
            )


def _end_of(text: str, start: int) -> int:
    """Within brackets, a line such as `i = j` goes on a comprehension's condition."""
    end, depth = start, 0
    while True:
        body = _BODY.match(text, end)
        assert body
        end = body.end()
        if text[end : end + 1] != "\n":
            return end
        depth += sum(body[0].count(own) - body[0].count(other) for own, other in ("[]", "{}", "()"))
        if depth <= 0:
            return end
        end += 1
