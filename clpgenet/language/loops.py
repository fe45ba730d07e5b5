"""Runs generators, `i in S where C, (u, v) in T`, in Python, so that they may call rules."""

from collections.abc import Callable

from clpgenet.language.direct import are_direct
from clpgenet.language.direct_loops import Rounds
from clpgenet.language.generators import Code, Frame, Loop
from clpgenet.language.namespace import Namespace
from clpgenet.language.values import Value, as_range, indexed_by, short
from clpgenet.source.errors import ClpError

# Runs once for each binding, and returns True to stop the loops.
Visit = Callable[[Frame], bool]


def can_run_directly(loops: list[Loop], body: Code) -> bool:
    conditions = [loop.condition for loop in loops if loop.condition]
    return are_direct([body, *conditions, *(loop.source for loop in loops)])


def run_loops(loops: list[Loop], frame: Frame, visit: Visit, names: Namespace, at: int = 0) -> bool:
    """Visit each binding in order. Returns True if the visit stopped them."""
    loop, innermost, stopped = loops[at], at == len(loops) - 1, False
    try:
        rounds = Rounds(loop, loop.source(frame), frame, names, at > 0)
    except ClpError as error:
        raise error.at(loop.generator.source.span) from None
    while not stopped and rounds.advance():
        if loop.condition is None or rounds.keeps(loop.condition(frame)):
            stopped = visit(frame) if innermost else run_loops(loops, frame, visit, names, at + 1)
    rounds.finish()
    return stopped


def array_of(loops: list[Loop], frame: Frame, item: Code, names: Namespace) -> Value:
    """An array with a dimension for each loop, indexed by its range."""
    if not loops:
        return item(frame)
    loop, span = loops[0], loops[0].generator.source.span
    try:
        indices = short(as_range(loop.source(frame), span))
    except ClpError as error:
        raise error.at(span) from None
    rounds, items = Rounds(loop, indices, frame, names, False), []
    while rounds.advance():
        items.append(array_of(loops[1:], frame, item, names))
    rounds.finish()
    return indexed_by(indices, items)
