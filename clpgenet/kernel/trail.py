"""The trail, through which everything reversible goes, and the memory that lives as long."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.kernel.layout import (
    Flag,
    Int,
    Ints,
    Ref,
    Refs,
    Spans,
    VectorPointer,
    as_item,
    as_pointer,
    make_room,
    push,
    random_word,
)
from cython.cimports.libc.stdlib import calloc, free

from clpgenet.model.intset import IntSet


class Trail:
    """Also holds what every part of one engine shares: its random numbers and its count of work.

    Work stands in for time, so that slices of a search are the same on every run.
    """

    def __init__(self, seed: int = 0) -> None:
        self.random_state = seed % 2**64
        self.stamp = 1
        self.work = 0
        # Code without the GIL cannot raise; it sets this, and the engine's `run` raises.
        self.exhausted = False

    def __dealloc__(self) -> None:
        self.release(0)
        free(self.blocks.items)
        free(self.cells.items)

    def allocate(self, count: Int, item_size: Int) -> Ref:
        """Zeroed memory, freed when the engine rolls back past this moment."""
        if not make_room(cython.address(self.blocks), 1):
            raise MemoryError
        block = calloc(max(count, 1), item_size)
        if block == cython.NULL:
            raise MemoryError
        push(cython.address(self.blocks), as_item(block))
        return block

    def copy(self, values: Sequence[int]) -> Ints:
        items = cython.cast(Ints, self.allocate(len(values), cython.sizeof(Int)))
        for index, value in enumerate(values):
            items[index] = value
        return items

    def spans(self, integers: IntSet) -> Spans:
        return self.copy([len(integers.spans), *[end for span in integers.spans for end in span]])

    def adopt(self, pointer_address: Ref) -> cython.int:
        """Free, in its turn, whatever a growing array's pointer is by then."""
        if not make_room(cython.address(self.blocks), 1):
            raise MemoryError
        push(cython.address(self.blocks), as_item(pointer_address) | 1)
        return 0

    def release(self, blocks: Int) -> cython.void:
        while self.blocks.size > blocks:
            self.blocks.size -= 1
            item = self.blocks.items[self.blocks.size]
            free(cython.cast(Refs, as_pointer(item - 1))[0] if item & 1 else as_pointer(item))

    def extend(self, vector: VectorPointer, item: Int) -> cython.int:
        """Append until the next restore."""
        if not make_room(vector, 1):
            raise MemoryError
        self.remember(cython.address(vector.size))
        push(vector, item)
        return 0

    def room(self, vector: VectorPointer, more: Int) -> Flag:
        if not make_room(vector, more):
            self.exhausted = True
            return False
        return True

    def remember(self, cell: Ints) -> cython.void:
        cells = cython.address(self.cells)
        if cells.size + 2 <= cells.capacity or self.room(cells, 2):
            push(cells, as_item(cell))
            push(cells, cell[0])

    def store(self, cell: Ints, value: Int) -> cython.void:
        if cell[0] != value:
            self.remember(cell)
            cell[0] = value

    def save(self) -> Int:
        self.stamp += 1
        return self.cells.size

    def restore(self, mark: Int) -> cython.void:
        self.stamp += 1
        self.work += self.cells.size - mark
        items = self.cells.items
        for top in range(self.cells.size, mark, -2):
            cython.cast(Ints, as_pointer(items[top - 2]))[0] = items[top - 1]
        self.cells.size = mark

    def below(self, bound: Int) -> Int:
        """A random number in `0..bound - 1`."""
        word = random_word(cython.address(self.random_state))
        return ((word >> 32) * bound) >> 32 if bound >> 31 == 0 else word % bound
