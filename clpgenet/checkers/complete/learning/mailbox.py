"""Holds short clauses on their way to and from other searches."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    LiteralArray,
    append_literal,
    as_literal,
    as_pair,
    never,
)
from cython.cimports.clpgenet.checkers.complete.learning.clauses import Clauses
from cython.cimports.clpgenet.kernel.types import Flag, Small
from cython.cimports.libc.stdlib import free

_LONGEST = cython.declare(Small, 12)
_MOST_GLUE = cython.declare(Small, 4)


class Mailbox:
    """In each array, a `never` ends a clause. Nothing goes out unless it `is_open`."""

    def __init__(self, clauses: Clauses) -> None:
        self.clauses, self.is_open, self.received = clauses, False, 0

    def __dealloc__(self) -> None:
        free(self.outgoing.items)
        free(self.incoming.items)
        free(self.clause.items)

    def offer(self, clause: LiteralArray, glue: Small) -> cython.int:
        if self.is_open and clause.size <= _LONGEST and glue <= _MOST_GLUE:
            for index in range(clause.size):
                append_literal(self.outgoing, clause.items[index])
            append_literal(self.outgoing, never())

    def collect(self) -> list[list[tuple[int, int]]]:
        """What has been offered since the last time."""
        clauses: list[list[tuple[int, int]]] = [[]]
        for index in range(self.outgoing.size):
            if self.outgoing.items[index].side == 0:
                clauses.append([])
            else:
                clauses[-1].append(as_pair(self.outgoing.items[index]))
        self.outgoing.size = 0
        return clauses[:-1]

    def receive(self, clause: Sequence[tuple[int, int]]) -> None:
        """None of its literals may be on the constant."""
        for literal in clause:
            append_literal(self.incoming, as_literal(literal))
        append_literal(self.incoming, never())
        self.received += 1

    def deliver(self) -> Flag:
        """At the root, add what has been received. False if that cannot hold."""
        count, self.incoming.size, self.clause.size = self.incoming.size, 0, 0
        for index in range(count):
            if self.incoming.items[index].side != 0:
                append_literal(self.clause, self.incoming.items[index])
            elif self.clauses.add_at_root(self.clause, min(self.clause.size + 1, _MOST_GLUE)):
                self.clause.size = 0
            else:
                return False
        return True

    def empty(self) -> cython.void:
        self.outgoing.size = self.incoming.size = 0
