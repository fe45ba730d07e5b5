"""Inequalities between two variables, which are most of a schedule."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    as_literal,
    as_pair,
    bound_plus,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    Cause,
    is_false,
    is_true,
    low_before,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    QUICK,
    Agenda,
    Propagator,
    because,
    infer,
    wake,
)
from cython.cimports.clpgenet.checkers.complete.propagators.precedences import Edge, append_edge
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small
from cython.cimports.libc.stdlib import free

_SOURCE = cython.declare(Small, -2)  # its slot; an edge's condition has the edge's number
# What an inference is about.
_TARGET = cython.declare(Small, 0)
_CONDITION = cython.declare(Small, 1)


class Precedences(Propagator):
    """The edges from one side: each says `condition -> source + gap <= target`.

    They raise their targets. An inequality also needs the mirrored edge, to lower its source.
    """

    def __init__(self, agenda: Agenda, source: Small) -> None:
        self.source = source
        self.subscribe(source, _SOURCE)
        self.start(QUICK, always())

    def __dealloc__(self) -> None:
        free(self.edges.items)

    def add(self, gap: Int, target: Small, condition: tuple[int, int]) -> None:
        """Only in the scope that it was made in."""
        edge = Edge(as_literal(condition), gap, target)
        self.subscribe(edge.condition.side, self.edges.size)
        append_edge(self.edges, edge)
        if self.agenda.auditor is not None:
            self.agenda.auditor.extended(self, (gap, target, condition))
        wake(self)

    def describe(self) -> list[tuple[int, int, int, tuple[int, int]]]:
        """Each edge's source, gap, target and condition."""
        edges = self.edges.items
        return [
            (self.source, edges[n].gap, edges[n].target, as_pair(edges[n].condition))
            for n in range(self.edges.size)
        ]

    def notify(self, slot: Small, old: Int, new: Int) -> Flag:
        if slot != _SOURCE:
            return self.follow(slot, slot + 1)
        # If the source has risen again, that event is still to come.
        return new != self.state.lows.items[self.source] or self.follow(0, self.edges.size)

    def propagate(self) -> Flag:
        return self.follow(0, self.edges.size)

    def follow(self, first: Small, stop: Small) -> Flag:
        low = self.state.lows.items[self.source]
        self.state.work += 2 * (stop - first)
        for index in range(first, stop):
            edge = self.edges.items + index
            pushed = Literal(bound_plus(low, edge.gap), edge.target)
            if is_true(self.state, pushed):
                continue
            if is_true(self.state, edge.condition):
                if not infer(self, pushed, index, _TARGET):
                    return False
            elif is_false(self.state, pushed):
                infer(self, negation(edge.condition), index, _CONDITION)
        return True

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        edge = self.edges.items + cause.index
        if cause.detail == _TARGET:
            because(self, edge.condition)
        else:
            literal = Literal(1 - low_before(self.state, edge.target ^ 1, moment), edge.target)
            because(self, negation(literal))
        because(self, Literal(bound_plus(literal.bound, -edge.gap), self.source))
        return self.scope

    def gain(self, cause: Cause, side: Small, rise: Int) -> Int:
        is_plain: Flag = side != self.edges.items[cause.index].condition.side
        return rise if cause.detail == _TARGET and side == self.source and is_plain else 0
