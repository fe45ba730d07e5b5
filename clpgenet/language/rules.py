"""Expands rule calls, each distinct call once."""

from collections.abc import Callable

from clpgenet.language.generators import Code, Frame
from clpgenet.language.namespace import Namespace
from clpgenet.language.syntax import Node
from clpgenet.language.values import Value
from clpgenet.model.expressions import Truth
from clpgenet.source import limits
from clpgenet.source.errors import ClpError

_EXPANDING = object()


def rule_call(
    node: Node,
    arguments: list[Code],
    names: Namespace,
    body_of: Callable[[str], Callable[[list[Value]], Truth]],
) -> Code:
    name = node.detail
    expected = len(names.rules[name][0].parameters)
    if len(arguments) != expected:
        wanted = f"{expected} argument" + "s" * (expected != 1)
        raise ClpError(f"`{name}` takes {wanted}, found {len(arguments)}", node.span)
    advice = "a recursion must end on its constant arguments"

    def run(frame: Frame) -> Value:
        values = [argument(frame) for argument in arguments]
        call = (name, *[names.key(value) for value in values])
        known = names.calls.get(call)
        if known is _EXPANDING:
            raise ClpError(f"`{name}` calls itself with the same arguments; {advice}", node.span)
        if known is not None:
            return known
        if names.call_depth >= limits.RECURSION:
            raise ClpError(f"`{name}` is over {limits.RECURSION:,} calls deep; {advice}", node.span)
        if len(names.calls) >= limits.RULE_CALLS:
            raise ClpError(
                f"over {limits.RULE_CALLS:,} different rule calls; simplify the rules", node.span
            )
        names.deadline.check()
        names.calls[call] = _EXPANDING
        names.expanded.add(name)
        names.call_depth += 1
        try:
            truth = names.calls[call] = body_of(name)(values)
        except RecursionError:
            raise ClpError(f"`{name}` recurses too deeply; {advice}", node.span) from None
        names.call_depth -= 1
        return truth

    return run
