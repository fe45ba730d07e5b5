"""Memory that lives until its engine rolls back past the moment it was taken."""

from collections.abc import Collection

import cython
from cython.cimports.clpgenet.kernel.arrays import append_ref
from cython.cimports.clpgenet.kernel.types import Int, Ints, Ref
from cython.cimports.libc.stdlib import calloc, free


class Arena:
    def __dealloc__(self) -> None:
        self.release(0)
        free(self.blocks.items)

    def allocate(self, count: Int, item_size: Int) -> Ref:
        """Zeroed memory."""
        append_ref(self.blocks, cython.NULL)
        block = self.blocks.items[self.blocks.size - 1] = calloc(max(count, 1), item_size)
        if block == cython.NULL:
            raise MemoryError
        return block

    def zeros(self, count: Int) -> Ints:
        return cython.cast(Ints, self.allocate(count, cython.sizeof(Int)))

    def copy(self, values: Collection[int]) -> Ints:
        items = self.zeros(len(values))
        for index, value in enumerate(values):
            items[index] = value
        return items

    def mark(self) -> Int:
        return self.blocks.size

    def release(self, mark: Int) -> cython.void:
        while self.blocks.size > mark:
            self.blocks.size -= 1
            free(self.blocks.items[self.blocks.size])
