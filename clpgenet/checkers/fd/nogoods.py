"""What a restart keeps: the sets of decisions whose subtrees have been searched out.

A nogood is a list of literals `x in low..high` that cannot all hold. Its first two are watched.
"""

import cython
from cython.cimports.clpgenet.checkers.fd.nogoods import Literal, Literals
from cython.cimports.clpgenet.checkers.fd.records import Decisions, watched
from cython.cimports.clpgenet.kernel.domains import Domains
from cython.cimports.clpgenet.kernel.layout import Flag, Int, Var, push
from cython.cimports.libc.stdlib import free

# Leaving a nogood out costs only time: restarts grow longer, so the search still ends.
_LONGEST = cython.declare(Int, 300)
_LARGEST_POOL = cython.declare(Int, 1 << 23)


@cython.cfunc
@cython.nogil
@cython.inline
def _holds(literal: Literal) -> Flag:
    return literal.low <= literal.x.low and literal.x.high <= literal.high


class Nogoods:
    """In `pool`, each is its length and then its literals, three integers each."""

    def __init__(self, domains: Domains) -> None:
        self.domains = domains

    def __dealloc__(self) -> None:
        free(self.pool.items)

    def literals(self, place: Int) -> Literals:
        return cython.cast(Literals, self.pool.items + place + 1)

    def clear(self) -> cython.void:
        place: Int = 0
        while place < self.pool.size:
            watched(self.literals(place)[0].x).nogoods.size = 0
            watched(self.literals(place)[1].x).nogoods.size = 0
            place += 1 + 3 * self.pool.items[place]
        self.pool.size = 0

    def watch(self, literal: Literal, place: Int) -> cython.void:
        """The literal's ends go with the place, so most watches are passed without the pool."""
        watches = cython.address(watched(literal.x).nogoods)
        if self.domains.room(watches, 3):
            push(watches, place)
            push(watches, literal.low)
            push(watches, literal.high)

    def record_branch(self, branch: Decisions, depth: Int) -> Flag:
        """Each refuted decision fails with the open ones above it. Call this back at the root."""
        open_decisions: Int = 0
        for index in range(depth):
            if not branch[index].refuted:
                open_decisions += 1
            elif open_decisions >= _LONGEST or self.pool.size > _LARGEST_POOL:
                break
            elif not self.record(branch, index):
                return False
        return True

    def record(self, branch: Decisions, last: Int) -> Flag:
        if not self.domains.room(cython.address(self.pool), 4 + 3 * _LONGEST):
            return True
        place, length = self.pool.size, 0
        literals = self.literals(place)
        self.domains.work += last
        for index in range(last, -1, -1):
            literal = Literal(branch[index].x, branch[index].low, branch[index].high)
            if (index == last or not branch[index].refuted) and not _holds(literal):
                literals[length] = literal
                length += 1
        if length < 2:
            first = literals[0]
            return length == 1 and self.domains.remove_between(first.x, first.low, first.high)
        self.pool.items[place] = length
        self.pool.size += 1 + 3 * length
        self.watch(literals[0], place)
        self.watch(literals[1], place)
        return True

    def propagate(self, x: Var) -> Flag:
        watches = cython.address(watched(x).nogoods)
        self.domains.work += watches.size // 2
        for index in range(watches.size - 3, -1, -3):
            low, high = watches.items[index + 1], watches.items[index + 2]
            if (x.low < low) | (high < x.high):
                continue
            self.domains.work += 10
            place = watches.items[index]
            literals = self.literals(place)
            if literals[1].x != x or literals[1].low != low or literals[1].high != high:
                literals[0], literals[1] = literals[1], literals[0]
            other = literals[0]
            if other.x.low > other.high or other.x.high < other.low:
                continue
            if self.move_watch(place):
                watches.size -= 3
                for part in range(3):
                    watches.items[index + part] = watches.items[watches.size + part]
                self.watch(literals[1], place)
            elif not self.domains.remove_between(other.x, other.low, other.high):
                return False
        return True

    def move_watch(self, place: Int) -> Flag:
        """Replace the second literal, which has come to hold, by one that has not."""
        literals = self.literals(place)
        for index in range(2, self.pool.items[place]):
            self.domains.work += 2
            if not _holds(literals[index]):
                literals[1], literals[index] = literals[index], literals[1]
                return True
        return False
