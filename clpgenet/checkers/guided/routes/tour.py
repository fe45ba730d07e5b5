"""One tour of all the nodes: a local kick, then 2-opt, or-opt and the other moves of three arcs.

A move takes out the arc from `a` to `b`, links `b` to a near node `c`, takes out an arc between `c`
and `d`, and so on, for as long as that has gained. Only a symmetric tour has any part reversed.
It works on an array, which it reads from the routes and writes back to them.
"""

import cython
from cython.cimports.clpgenet.checkers.guided.routes.lists import Routes, below, mark
from cython.cimports.clpgenet.checkers.guided.routes.tour import (
    after,
    arc,
    before,
    steps_between,
)
from cython.cimports.clpgenet.kernel.arrays import append_int
from cython.cimports.clpgenet.kernel.types import Flag, Int
from cython.cimports.libc.stdlib import free

from clpgenet.structure.routes.graph import Numbers

_LONGEST_KICKED = cython.declare(Int, 50)  # of the segments that a kick reorders


class Tour:
    def __init__(self, routes: Routes, sources: Numbers, /) -> None:
        self.routes, self.size = routes, routes.size
        self.is_symmetric = routes.lengths == routes.transposed
        self.sources, self.source_count = routes.hold(sources), sources.shape[1]
        self.order, self.places = routes.arena.zeros(self.size), routes.arena.zeros(self.size)
        self.active = routes.new_marks(self.size)

    def __dealloc__(self) -> None:
        free(self.flips.items)

    def read(self) -> cython.void:
        node: Int = 0
        for place in range(self.size):
            self.order[place], self.places[node] = node, place
            node = self.routes.next[node]
        self.length, self.is_backward = self.routes.length, False
        self.routes.work += 3 * self.size
        self.keep()

    def write(self) -> cython.void:
        depot = self.routes.heads[0]
        if self.is_symmetric and (
            self.routes.next[depot] == before(self, depot)
            or self.routes.previous[depot] == after(self, depot)
        ):
            self.is_backward = not self.is_backward
        for node in range(self.size):
            if self.routes.next[node] != after(self, node):
                self.routes.link(node, after(self, node), 0)
        self.routes.work += 3 * self.size

    def keep(self) -> cython.void:
        self.flips.size, self.kept_backward, self.kept_length = 0, self.is_backward, self.length

    def undo(self) -> cython.void:
        while self.flips.size > 0:
            self.flips.size -= 2
            flip = self.flips.items + self.flips.size
            self.reverse_places(flip[0], flip[1])
        self.is_backward, self.length = self.kept_backward, self.kept_length

    def kick(self) -> cython.int:
        """A double bridge: three segments in a row come in the opposite order."""
        longest = 1 + below(self.routes, min(_LONGEST_KICKED, (self.size - 1) // 3))
        firsts, lasts = cython.declare(Int[3]), cython.declare(Int[3])
        start = node = below(self.routes, self.size)
        for part in range(3):
            node = firsts[part] = after(self, node)
            for _ in range(below(self.routes, longest)):
                node = after(self, node)
            lasts[part] = node
        end = after(self, node)
        self.length += arc(self, start, firsts[2]) - arc(self, start, firsts[0])
        self.length += arc(self, lasts[2], firsts[1]) - arc(self, lasts[2], end)
        self.length += arc(self, lasts[1], firsts[0]) - arc(self, lasts[1], firsts[2])
        self.length += arc(self, lasts[0], end) - arc(self, lasts[0], firsts[1])
        self.flip(firsts[0], lasts[2])
        for part in range(3):
            self.flip(lasts[part], firsts[part])
        self.routes.work += 100 + 4 * longest

    def descend(self, work: Int) -> cython.int:
        """Until no active node has a move, or about this much work is done."""
        limit = self.routes.work + work
        while self.active.size > 0 and self.routes.work < limit:
            self.active.size -= 1
            node = self.active.items[self.active.size]
            self.active.is_in[node] = False
            if not self.improve(node) and self.is_symmetric:
                self.is_backward = not self.is_backward
                self.improve(node)

    def improve(self, a: Int) -> cython.int:
        b = after(self, a)
        self.routes.work += 20
        for c in self.sources[b * self.source_count : (b + 1) * self.source_count]:
            gain = arc(self, a, b) - arc(self, c, b)
            if gain <= 0:
                break
            if self.is_symmetric and self.improve_by_reversing(a, b, c, gain):
                return True
            if self.improve_by_moving(a, b, c, gain):
                return True
        return False

    def improve_by_reversing(self, a: Int, b: Int, c: Int, gain: Int) -> cython.int:
        """`d` is before `c`. One reversal closes the tour, and a second may follow."""
        d = before(self, c)
        gain += arc(self, c, d)
        self.routes.work += 20
        if gain > arc(self, d, a):
            self.length -= gain - arc(self, d, a)
            self.flip(b, d)
            return True
        for e in self.sources[d * self.source_count : (d + 1) * self.source_count]:
            if gain <= arc(self, e, d):
                break
            self.routes.work += 14
            is_reversed: Flag = steps_between(self, b, e) <= steps_between(self, b, d)
            f = after(self, e) if is_reversed else before(self, e)
            total = gain - arc(self, e, d) + arc(self, e, f) - arc(self, f, a)
            if total > 0 and e != c:
                self.length -= total
                self.flip(b, d)
                self.flip(d, f)
                return True
        return False

    def improve_by_moving(self, a: Int, b: Int, c: Int, gain: Int) -> cython.int:
        """`d` is after `c`. That leaves a cycle from `b` to `c`, which is opened at `e`."""
        d = after(self, c)
        gain += arc(self, c, d)
        self.routes.work += 20
        for e in self.sources[d * self.source_count : (d + 1) * self.source_count]:
            left = gain - arc(self, e, d)
            if left <= 0:
                break
            self.routes.work += 14
            if steps_between(self, b, e) > steps_between(self, b, c):
                continue
            f = after(self, e)
            if e != c and left + arc(self, e, f) > arc(self, a, f):
                self.length -= left + arc(self, e, f) - arc(self, a, f)
                self.swap_segments(b, e, f, c)
                return True
            f = before(self, e)
            if self.is_symmetric and e != b and left + arc(self, e, f) > arc(self, f, a):
                self.length -= left + arc(self, e, f) - arc(self, f, a)
                self.flip(b, f)
                self.flip(e, c)
                return True
        return False

    def swap_segments(self, first: Int, last: Int, second: Int, end: Int) -> cython.int:
        self.flip(first, end)
        self.flip(end, second)
        self.flip(last, first)

    def flip(self, first: Int, last: Int) -> cython.int:
        """Reverse the path, or else all the rest and the direction too, if that is less work."""
        active = cython.address(self.active)
        mark(active, before(self, first))
        mark(active, first)
        mark(active, last)
        mark(active, after(self, last))
        count = steps_between(self, first, last) + 1
        start = self.places[last if self.is_backward else first]
        if 2 * count > self.size:
            start, count = (start + count) % self.size, self.size - count
            self.is_backward = not self.is_backward
        append_int(self.flips, start)
        append_int(self.flips, count)
        self.reverse_places(start, count)

    def reverse_places(self, start: Int, count: Int) -> cython.void:
        end = (start + count + self.size - 1) % self.size
        self.routes.work += 25 + count
        for _ in range(count // 2):
            one, other = self.order[start], self.order[end]
            self.order[start], self.order[end] = other, one
            self.places[other], self.places[one] = start, end
            start = start + 1 if start + 1 < self.size else 0
            end = (end if end > 0 else self.size) - 1
