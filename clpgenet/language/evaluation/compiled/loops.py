"""The compiled side of loops: the rounds of any loop, and whole loops that call no rule."""

from collections.abc import Callable
from typing import Any

import cython
from cython.cimports.clpgenet.language.evaluation.compiled.expressions import Compiled

from clpgenet.language.evaluation.generators import Frame, Loop, bad_condition, unpack
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.values.kinds import Value, as_items, length, short
from clpgenet.model import logic
from clpgenet.source import limits
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span

_NO_MORE = object()


@cython.final
@cython.cclass
class Rounds:
    """One run of one loop. Whoever makes it evaluates the source and the condition."""

    loop: Loop
    frame: dict[int, Value]
    names: Namespace
    slots: list[int]
    condition: Any
    unpacks: cython.bint
    items: Any
    progress: Any
    done: cython.longlong

    def __init__(
        self, loop: Loop, source: Value, frame: Frame, names: Namespace, is_inner: bool, /
    ) -> None:
        self.loop, self.frame, self.names = loop, frame, names
        generator, self.slots, _, self.condition, index, repeats = loop
        self.unpacks, expansion = generator.unpacks, names.expansion
        try:
            items = source if type(source) is range else as_items(source)
            if index is not None:
                items = index.candidates(items, frame)
            if repeats and is_inner and expansion.loops[-1].done == 0:
                expansion.steps.expect(length(items) * expansion.loops[-1].rounds)
            self.progress = expansion.begin_loop(length(items))
        except ClpError as error:
            raise error.at(generator.source.span) from None
        self.items = iter(items)

    @cython.ccall
    @cython.exceptval(-1)
    def advance(self) -> cython.bint:
        """Bind the loop's names to the next item, if there is one."""
        item = next(self.items, _NO_MORE)
        if item is _NO_MORE:
            return False
        if not self.done & 255:
            self.names.deadline.check()
        if self.unpacks:
            if not isinstance(item, list) or len(item) != len(self.slots):
                item = unpack(item, self.loop.generator)
            for place in range(len(self.slots)):
                self.frame[self.slots[place]] = item[place]
        else:
            self.frame[self.slots[0]] = item
        if self.condition is None:
            self.progress.done = self.done
        self.done += 1
        return True

    @cython.ccall
    @cython.exceptval(-1)
    def keeps(self, condition: Value) -> cython.bint:
        if type(condition) is not bool:
            raise bad_condition(condition, self.loop.generator)
        return condition

    def seek(self) -> bool:
        """Advance to the next item that the condition keeps, which must be compiled."""
        condition: Compiled = self.condition
        while self.advance():
            if self.keeps(condition.value(self.frame)):
                return True
        return False

    def finish(self) -> None:
        self.names.expansion.loops.pop()


@cython.final
@cython.cclass
class Bindings:
    """The rounds of nested loops. It keeps its own stack, as C's may be too short."""

    loops: list[Loop]
    frame: dict[int, Value]
    names: Namespace
    open: list[Rounds]

    def __init__(self, loops: list[Loop], frame: Frame, names: Namespace, /) -> None:
        self.loops, self.frame, self.names, self.open = loops, frame, names, []
        self.enter()

    @cython.cfunc
    def enter(self) -> Any:
        loop = self.loops[len(self.open)]
        source: Compiled = loop.source
        is_inner = len(self.open) > 0
        self.open.append(Rounds(loop, source.value(self.frame), self.frame, self.names, is_inner))

    @cython.cfunc
    @cython.exceptval(-1)
    def advance(self) -> cython.bint:
        while self.open:
            rounds: Rounds = self.open[-1]
            condition: Compiled = rounds.condition
            if not rounds.advance():
                self.open.pop().finish()
            elif condition is None or rounds.keeps(condition.value(self.frame)):
                if len(self.open) == len(self.loops):
                    return True
                self.enter()
        return False

    @cython.cfunc
    def leave(self) -> Any:
        for rounds in self.open:
            rounds.finish()


@cython.cclass
class Comprehension(Compiled):
    loops: list[Loop]
    item: Compiled
    span: Span
    names: Namespace

    def __init__(self, loops: list[Loop], item: Any, span: Span, names: Namespace, /) -> None:
        self.loops, self.item, self.span, self.names = loops, item, span, names

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        items, longest = [], limits.LIST_LENGTH
        try:
            bindings = Bindings(self.loops, frame, self.names)
            while bindings.advance():
                items.append(self.item.value(frame))
                if len(items) > longest:
                    short(items)
        except ClpError as error:
            raise error.at(self.span) from None
        return items


@cython.cclass
class Quantifier(Compiled):
    """`exists` or `forall`, which stops at the first truth that is `decisive`."""

    loops: list[Loop]
    body: Compiled
    decisive: object
    names: Namespace

    def __init__(self, loops: list[Loop], body: Any, decisive: bool, names: Namespace, /) -> None:
        self.loops, self.body, self.decisive, self.names = loops, body, decisive, names

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        bindings, truths = Bindings(self.loops, frame, self.names), []
        while bindings.advance():
            truth = self.body.value(frame)
            if truth is self.decisive:
                bindings.leave()
                return truth
            if type(truth) is not bool:
                truths.append(truth)
        return logic.disjunction(truths) if self.decisive else logic.conjunction(truths)


@cython.cclass
class Goal(Compiled):
    """Adds a formula to the goals. This and the next two are True once a goal is false."""

    truth: Compiled
    goals: list[Value]
    refute: Callable[[Frame], None]

    def __init__(self, truth: Any, goals: list[Value], refute: Any, /) -> None:
        self.truth, self.goals, self.refute = truth, goals, refute

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        truth = self.truth.value(frame)
        if truth is False:
            self.refute(frame)
        elif truth is not True:
            self.goals.append(truth)
        return truth is False


@cython.cclass
class GoalsInTurn(Compiled):
    parts: list[Compiled]

    def __init__(self, parts: list[Any], /) -> None:
        self.parts = parts

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        part: Compiled
        for part in self.parts:
            if part.value(frame):
                return True
        return False


@cython.cclass
class GoalForAll(Compiled):
    loops: list[Loop]
    body: Compiled
    names: Namespace

    def __init__(self, loops: list[Loop], body: Any, names: Namespace, /) -> None:
        self.loops, self.body, self.names = loops, body, names

    @cython.cfunc
    def value(self, frame: dict[int, Value]) -> Value:
        bindings = Bindings(self.loops, frame, self.names)
        while bindings.advance():
            if self.body.value(frame):
                bindings.leave()
                return True
        return False
