"""Tells a gate whose bounds the trail has widened again, so that it can keep a structure for
`bound` that is too large to go on the trail itself."""

import cython
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Int, Ints


class Narrowings:
    """The items in a ring, ordered by when each was last narrowed."""

    def __init__(self, arena: Arena, count: Int, /) -> None:
        self.depth: Int = 0
        self.ends, self.cursor = count, count
        self.depths: Ints = arena.zeros(count + 1)
        self.older: Ints = arena.copy([count, *range(count)])
        self.newer: Ints = arena.copy([*range(1, count + 1), 0])

    def take_undone(self) -> Int:
        """An item whose narrowing may have been undone. Call it until it gives -1, then `note`."""
        item = self.older[self.cursor]
        if self.depths[item] <= self.depth:
            self.cursor = self.ends
            return -1
        self.depths[item], self.cursor = self.depth, item
        return item

    def note(self, trail: Trail, item: Int) -> cython.int:
        trail.store(cython.address(self.depth), self.depth + 1)
        self.depths[item] = self.depth
        self.older[self.newer[item]] = self.older[item]
        self.newer[self.older[item]] = self.newer[item]
        newest = self.older[self.ends]
        self.older[item], self.newer[item] = newest, self.ends
        self.newer[newest] = self.older[self.ends] = item
