"""Deletes the learned clauses that have been of least use."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.state import is_true
from cython.cimports.clpgenet.checkers.complete.learning.clauses import (
    DELETED,
    PERMANENT,
    ClausePointer,
    Clauses,
    clause_at,
    literals_at,
    next_clause,
)
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real, Small
from cython.cimports.libc.math import exp2, log2

_FIRST_ROOM = cython.declare(Real, 4000)  # in clauses
_MORE_ROOM = cython.declare(Real, 300)  # after each deletion
_LITERALS_A_CLAUSE = cython.declare(Real, 200)  # longer clauses use up the room sooner
_DECAY = cython.declare(Real, 0.999)
_LARGEST_INCREMENT = cython.declare(Real, 1e20)
_TIGHT_GLUE = cython.declare(Int, 3)


@cython.cfunc
@cython.nogil
def _worth(clause: ClausePointer) -> Real:
    """Recent use counts most. A clause that spans few levels is given longer to prove itself."""
    return clause.activity * (1000.0 if clause.glue <= _TIGHT_GLUE else 1.0) / clause.size


class Forgetting:
    def __init__(self, clauses: Clauses) -> None:
        self.clauses, self.room, self.deleted = clauses, _FIRST_ROOM, 0

    def age(self) -> cython.void:
        """After each conflict, so that later uses of a clause count for more."""
        self.clauses.increment /= _DECAY
        if self.clauses.increment > _LARGEST_INCREMENT:
            self.clauses.increment /= _LARGEST_INCREMENT
            place = self.clauses.first_learned
            while place < self.clauses.pool.size:
                clause_at(self.clauses, place).activity /= _LARGEST_INCREMENT
                place = next_clause(self.clauses, place)

    def make_room(self, scope: Small) -> cython.int:
        """At the root: if there are too many, delete about half."""
        before = self.clauses.learned
        if max(before, self.clauses.learned_literals / _LITERALS_A_CLAUSE) < self.room:
            return 0
        self.room += _MORE_ROOM
        median, place = self.median_worth(), self.clauses.first_learned
        while place < self.clauses.pool.size:
            clause = clause_at(self.clauses, place)
            is_spent: Flag = clause.scope == scope and self.is_satisfied(place)
            if clause.glue != PERMANENT and (
                is_spent or (clause.size > 2 and _worth(clause) < median)
            ):
                clause.scope = DELETED
            place = next_clause(self.clauses, place)
        self.clauses.compact(self.clauses.first_learned, scope)
        self.deleted += before - self.clauses.learned
        self.room = max(self.room, 1.3 * self.clauses.learned)

    def is_satisfied(self, place: Small) -> Flag:
        for index in range(clause_at(self.clauses, place).size):
            if is_true(self.clauses.state, literals_at(self.clauses, place)[index]):
                return True
        return False

    def median_worth(self) -> Real:
        """Rounded up to a power of two."""
        counts = cython.declare(Int[256])
        for power in range(256):
            counts[power] = 0
        place = self.clauses.first_learned
        total: Int = 0
        while place < self.clauses.pool.size:
            clause = clause_at(self.clauses, place)
            if clause.glue != PERMANENT and clause.size > 2:
                counts[cython.cast(Int, min(max(log2(_worth(clause) + 1e-38) + 128, 0), 255))] += 1
                total += 1
            place = next_clause(self.clauses, place)
        below, bucket = counts[0], 0
        while 2 * below < total:
            bucket += 1
            below += counts[bucket]
        return exp2(bucket - 127)
