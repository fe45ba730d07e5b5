"""The compiled side of a rule call: all but running the body, which is left to the trampoline."""

from collections.abc import Callable
from typing import Any

import cython
from cython.cimports.clpgenet.language.evaluation.compiled.expressions import Compiled

from clpgenet.language.evaluation.generators import Code, Frame
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.values.kinds import Value
from clpgenet.source import limits
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span

_ADVICE = "a recursion must end on its constant arguments"
_EXPANDING = object()


@cython.final
@cython.no_gc
@cython.cclass
class Expansion:
    """A call that is not yet known. Run `body` on `frame`, and give the result to `finish`."""

    body = cython.declare(object, visibility="readonly")
    frame = cython.declare(dict, visibility="readonly")
    key: tuple[Any, ...]
    names: Namespace

    def finish(self, value: Value, /) -> Value:
        self.names.calls[self.key] = value
        self.names.call_depth -= 1
        return value


@cython.final
@cython.cclass
class CallSite:
    """Each method gives the call's value if it is known, and else an `Expansion`."""

    name: str
    span: Span
    arguments: list[Any]
    names: Namespace
    body_of: Callable[[str], Code]

    def __init__(
        self, name: str, span: Span, arguments: list[Code], names: Namespace, body_of: Any, /
    ) -> None:
        self.name, self.span, self.arguments = name, span, arguments
        self.names, self.body_of = names, body_of

    def enter(self, frame: Frame, /) -> Value:
        """The arguments must be `Compiled`."""
        argument: Compiled
        values = []
        for argument in self.arguments:
            values.append(argument.value(frame))
        return self.enter_with(values)

    @cython.ccall
    def enter_with(self, values: list[Value]) -> Value:
        names = self.names
        parts: list[Any] = [self.name]
        for value in values:
            parts.append(value if type(value) is int else names.key(value))
        key = tuple(parts)
        calls: dict[Any, Value] = names.calls
        known = calls.get(key)
        if known is _EXPANDING:
            message = f"`{self.name}` calls itself with the same arguments; {_ADVICE}"
            raise ClpError(message, self.span)
        if known is not None:
            return known
        self.descend(len(calls))
        calls[key] = _EXPANDING
        expansion: Expansion = Expansion.__new__(Expansion)
        expansion.body = names.rule_bodies.get(self.name) or self.body_of(self.name)
        expansion.frame, expansion.key, expansion.names = frame_of(values), key, names
        return expansion

    @cython.ccall
    def descend(self, earlier_calls: cython.longlong) -> Any:
        names = self.names
        if names.call_depth >= limits.RECURSION:
            message = f"`{self.name}` is over {limits.RECURSION:,} calls deep; {_ADVICE}"
            raise ClpError(message, self.span)
        if earlier_calls >= limits.RULE_CALLS:
            message = f"over {limits.RULE_CALLS:,} different rule calls; simplify the rules"
            raise ClpError(message, self.span)
        if not earlier_calls & 15:
            names.deadline.check()
        names.expanded.add(self.name)
        names.call_depth += 1


@cython.ccall
def frame_of(values: list[Value]) -> dict[int, Value]:
    return {place: values[place] for place in range(len(values))}
