"""Runs generators, `i in S where C, (u, v) in T`, in steps, so that they may call rules."""

from collections.abc import Callable

from clpgenet.language.evaluation.compiled.expressions import are_compiled
from clpgenet.language.evaluation.compiled.loops import Rounds
from clpgenet.language.evaluation.generators import Code, Frame, Loop
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.values.kinds import Value, as_range, indexed_by, short
from clpgenet.source.errors import ClpError
from clpgenet.source.trampoline import Steps


def can_be_compiled(loops: list[Loop], body: Code) -> bool:
    conditions = [loop.condition for loop in loops if loop.condition]
    return are_compiled([body, *conditions, *(loop.source for loop in loops)])


def run_loops(
    loops: list[Loop],
    frame: Frame,
    body: Code,
    stops: Callable[[Value], bool],
    names: Namespace,
    at: int = 0,
) -> Steps[bool]:
    """Give the body's value under each binding to `stops`, until that returns True."""
    loop, innermost, stopped = loops[at], at == len(loops) - 1, False
    try:
        rounds = Rounds(loop, (yield loop.source(frame)), frame, names, at > 0)
    except ClpError as error:
        raise error.at(loop.generator.source.span) from None
    is_sifted = loop.condition is not None and are_compiled([loop.condition])
    advance = rounds.seek if is_sifted else rounds.advance
    while not stopped and advance():
        if loop.condition is None or is_sifted or rounds.keeps((yield loop.condition(frame))):
            if innermost:
                stopped = stops((yield body(frame)))
            else:
                stopped = yield run_loops(loops, frame, body, stops, names, at + 1)
    rounds.finish()
    return stopped


def array_of(loops: list[Loop], frame: Frame, item: Code, names: Namespace) -> Steps[Value]:
    """An array with a dimension for each loop, indexed by its range."""
    loop, span = loops[0], loops[0].generator.source.span
    try:
        indices = short(as_range((yield loop.source(frame)), span))
    except ClpError as error:
        raise error.at(span) from None
    rounds, inner, items = Rounds(loop, indices, frame, names, False), loops[1:], []
    while rounds.advance():
        items.append((yield array_of(inner, frame, item, names) if inner else item(frame)))
    rounds.finish()
    return indexed_by(indices, items)
