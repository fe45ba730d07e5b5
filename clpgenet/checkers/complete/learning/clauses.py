"""The clause database, propagated through two watched literals.

A clause has at most one literal on each side. Its first two are the watched ones.
"""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    LiteralArray,
    Literals,
    always,
    append_literal,
    never,
)
from cython.cimports.clpgenet.checkers.complete.core.state import (
    CLAUSE,
    DECISION,
    Cause,
    State,
    is_false,
    is_true,
    plain_cause,
)
from cython.cimports.clpgenet.checkers.complete.learning.clauses import (
    DELETED,
    PERMANENT,
    Clause,
    Watch,
    WatchArray,
    append_watch,
    append_watches,
    clause_at,
    literals_at,
    next_clause,
)
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small
from cython.cimports.libc.stdlib import free, qsort
from cython.cimports.libc.string import memmove


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _by_side(left: cython.p_const_void, right: cython.p_const_void) -> cython.int:
    """With the weakest literal of a side first."""
    a, b = cython.cast(Literals, left), cython.cast(Literals, right)
    return a.side - b.side if a.side != b.side else (a.bound > b.bound) - (a.bound < b.bound)


class Clauses:
    def __init__(self, state: State) -> None:
        self.state, self.increment, self.first_learned = state, 1, DELETED

    def __dealloc__(self) -> None:
        for side in range(self.watches.size):
            free(self.watches.items[side].items)
        free(self.watches.items)
        free(self.pool.items)
        free(self.units.items)
        free(self.first_in_scope.items)
        free(self.swept_in.items)

    def add_side(self) -> cython.int:
        append_watches(self.watches, WatchArray(cython.NULL, 0, 0))
        append_small(self.swept_in, 0)

    def add_at_root(self, literals: LiteralArray, glue: Small) -> Flag:
        """Simplify a clause in place, and add it to the newest scope. False if it cannot hold."""
        items, kept = literals.items, 0
        for index in range(literals.size):
            if is_true(self.state, items[index]):
                return True
            if not is_false(self.state, items[index]):
                items[kept] = items[index]
                kept += 1
        if kept > 1:
            qsort(items, kept, cython.sizeof(Literal), _by_side)
        literals.size = min(kept, 1)
        for index in range(1, kept):
            last, literal = items[literals.size - 1], items[index]
            if literal.side == last.side ^ 1 and literal.bound <= 1 - last.bound:
                return True
            if literal.side != last.side:
                items[literals.size] = literal
                literals.size += 1
        if literals.size < 2:
            return self.state.enforce(items[0] if kept else never(), plain_cause(DECISION))
        self.add(literals, self.state.root, glue)
        return True

    def add(self, literals: LiteralArray, scope: Small, glue: Small) -> Small:
        """Returns its place."""
        place = self.pool.size
        append_literal(self.pool, always())
        for index in range(literals.size):
            append_literal(self.pool, literals.items[index])
        clause_at(self, place)[0] = Clause(literals.size, scope, glue, self.increment)
        self.attach(place)
        return place

    def attach(self, place: Small) -> cython.int:
        clause, literals = clause_at(self, place), literals_at(self, place)
        while self.first_in_scope.size <= clause.scope:
            append_small(self.first_in_scope, DELETED)
        first = self.first_in_scope.items + clause.scope
        first[0] = min(first[0], place)
        if clause.glue != PERMANENT:
            self.first_learned = min(self.first_learned, place)
            self.learned += 1
            self.learned_literals += clause.size
        if clause.size == 1:
            return append_small(self.units, place)
        for index in range(2):
            own, other = literals[index], literals[1 - index]
            watch = Watch(1 - own.bound, other.bound, other.side, place)
            if clause.size == 2:
                watch.clause = ~place
            append_watch(self.watches.items[own.side ^ 1], watch)

    def propagate(self, side: Small, old: Int, new: Int) -> Flag:
        """A side's bound has risen. Visit the clauses whose watched literal that made false."""
        watches, lows = self.watches.items + side, self.state.lows.items
        watch, end = watches.items, watches.items + watches.size
        work: Int = watches.size
        while watch != end:
            if not old < watch.trigger <= new or lows[watch.blocker_side] >= watch.blocker_bound:
                watch += 1
                continue
            other, place = Literal(watch.blocker_bound, watch.blocker_side), ~watch.clause
            if place < 0:
                place = watch.clause
                literals, size = literals_at(self, place), clause_at(self, place).size
                if literals[0].side == side ^ 1:
                    literals[0], literals[1] = literals[1], literals[0]
                other = literals[0]
                watch.blocker_bound, watch.blocker_side = other.bound, other.side
                index: Small = size if lows[other.side] >= other.bound else 2
                while index < size and -lows[literals[index].side ^ 1] < literals[index].bound:
                    index += 1
                work += 10 + index
                if index < size:
                    literals[1], literals[index] = literals[index], literals[1]
                    watch.trigger = 1 - literals[1].bound
                    append_watch(self.watches.items[literals[1].side ^ 1], watch[0])
                    end -= 1
                    watch[0] = end[0]
                    watches.size -= 1
                    continue
            watch += 1
            if not self.state.enforce(other, Cause(cython.NULL, CLAUSE, place, 0)):
                self.state.work += work
                return False
        self.state.work += work
        return True

    def enforce_units(self) -> Flag:
        """A clause of one literal has no watch, and outlives the event that it first caused."""
        for index in range(self.units.size):
            place = self.units.items[index]
            if not self.state.enforce(literals_at(self, place)[0], plain_cause(DECISION)):
                return False
        return True

    def roll_back(self, scope: Small, sides: Small) -> cython.int:
        """Drop the clauses that rest on a later scope than this, and the sides beyond these."""
        start: Small = DELETED
        while self.first_in_scope.size > scope + 1:
            self.first_in_scope.size -= 1
            start = min(start, self.first_in_scope.items[self.first_in_scope.size])
        self.compact(start, scope)
        for side in range(sides, self.watches.size):
            free(self.watches.items[side].items)
        self.watches.size = self.swept_in.size = sides

    def compact(self, start: Small, scope: Small) -> cython.int:
        """From `start` on, keep just the clauses up to this scope. Only for use at the root, where
        no event's reason is ever asked for."""
        if start >= self.pool.size:
            return 0
        self.sweeps += 1
        while self.units.size > 0 and self.units.items[self.units.size - 1] >= start:
            self.units.size -= 1
        place = start
        while place < self.pool.size:
            clause = clause_at(self, place)
            for index in range(min(clause.size, 2)):
                self.sweep(literals_at(self, place)[index].side ^ 1, start)
            if clause.glue != PERMANENT:
                self.learned -= 1
                self.learned_literals -= clause.size
            place = next_clause(self, place)
        for earlier in range(self.first_in_scope.size):
            if self.first_in_scope.items[earlier] >= start:
                self.first_in_scope.items[earlier] = DELETED
        if self.first_learned >= start:
            self.first_learned = DELETED
        self.state.work += self.pool.size - start
        place, end, self.pool.size = start, self.pool.size, start
        while place < end:
            cells = next_clause(self, place) - place
            if clause_at(self, place).scope <= scope:
                items = self.pool.items
                memmove(items + self.pool.size, items + place, cells * cython.sizeof(Literal))
                self.attach(self.pool.size)
                self.pool.size += cells
            place += cells

    def sweep(self, side: Small, start: Small) -> cython.void:
        """Remove the side's watches on clauses from `start` on."""
        if self.swept_in.items[side] == self.sweeps:
            return
        self.swept_in.items[side] = self.sweeps
        watches, kept = self.watches.items + side, 0
        for index in range(watches.size):
            if max(watches.items[index].clause, ~watches.items[index].clause) < start:
                watches.items[kept] = watches.items[index]
                kept += 1
        watches.size = kept
