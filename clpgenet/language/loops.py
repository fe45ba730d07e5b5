"""Runs generators: `i in S where C, (u, v) in T`."""

from collections.abc import Callable
from typing import NamedTuple

from clpgenet.language.lookups import Lookup
from clpgenet.language.namespace import Namespace
from clpgenet.language.syntax import Generator
from clpgenet.language.values import Value, as_items, as_truth, describe, is_collection, length
from clpgenet.source.errors import ClpError

# The values of the local names, each in the slot that translation gave it.
Frame = dict[int, Value]
Code = Callable[[Frame], Value]
# Runs once for each binding, and returns True to stop the loops.
Visit = Callable[[Frame], bool]


class Loop(NamedTuple):
    generator: Generator
    slots: list[int]
    source: Code
    condition: Code | None
    lookup: Lookup | None
    repeats: bool  # it runs over the same items in every round of the loop before it


def run_loops(loops: list[Loop], frame: Frame, visit: Visit, names: Namespace, at: int = 0) -> bool:
    """Visit each binding in order. Returns True if the visit stopped them."""
    generator, slots, source, condition, lookup, repeats = loops[at]
    innermost, allowance, stopped = at == len(loops) - 1, names.allowance, False
    try:
        items = as_items(source(frame))
        if lookup is not None:
            items = lookup.candidates(items, frame)
        if repeats and at > 0 and allowance.loops[-1].done == 0:
            allowance.steps.expect(length(items) * allowance.loops[-1].rounds)
        progress = allowance.begin_loop(length(items))
    except ClpError as error:
        raise error.at(generator.source.span) from None
    for number, item in enumerate(items):
        if not number & 255:
            names.deadline.check()
        if not generator.unpacks:
            frame[slots[0]] = item
        elif type(item) is list and len(item) == len(slots):
            frame.update(zip(slots, item))  # noqa: B905
        else:
            frame.update(zip(slots, _unpack(item, generator), strict=True))
        if condition is None:
            progress.done = number
        else:
            keep = condition(frame)
            if keep is False:
                continue
            if keep is not True:
                raise _bad_condition(keep, generator)
        if visit(frame) if innermost else run_loops(loops, frame, visit, names, at + 1):
            stopped = True
            break
    allowance.loops.pop()
    return stopped


def _unpack(item: Value, generator: Generator) -> list[Value]:
    wanted, found = len(generator.names), describe(item)
    if is_collection(item):
        parts = as_items(item)
        if length(parts) == wanted:
            return list(parts)
        found = f"one of {length(parts)}"
    raise ClpError(f"expected items of {wanted} values each, found {found}", generator.source.span)


def _bad_condition(value: Value, generator: Generator) -> ClpError:
    assert generator.condition
    try:
        as_truth(value)
    except ClpError as error:
        return error.at(generator.condition.span)
    return ClpError(
        "a `where` condition must be constant; for one on a variable, write `condition -> goal`",
        generator.condition.span,
    )
