"""A hash table between integers that works without the GIL."""

import cython
from cython.cimports.clpgenet.kernel.types import Int, Ints, Word
from cython.cimports.libc.stdlib import calloc, free


class IntMap:
    """Linear probing. A missing key has the value 0, and putting 0 removes a key."""

    def __init__(self, keys: Int) -> None:
        self.mask: Int = -1
        self.slots: Ints = cython.NULL
        self.size = 0
        self.reserve(max(keys, 1))

    def __dealloc__(self) -> None:
        free(self.slots)

    def reserve(self, keys: Int) -> cython.int:
        """Make room for this many keys in all. `put` does not grow the table."""
        old, old_count = self.slots, self.mask + 1
        if 3 * keys <= 2 * old_count:
            return 0
        count: Int = 4
        while 3 * keys > 2 * count:
            count *= 2
        fresh = cython.cast(Ints, calloc(2 * count, cython.sizeof(Int)))
        if fresh == cython.NULL:
            raise MemoryError
        self.slots, self.mask, self.size = fresh, count - 1, 0
        for slot in range(old_count):
            if old[2 * slot + 1] != 0:
                self.put(old[2 * slot], old[2 * slot + 1])
        free(old)
        return 0

    def home(self, key: Int) -> Int:
        mixed: Word = cython.cast(Word, key) * cython.cast(Word, 0x9E3779B97F4A7C15)
        return (mixed >> 32) & self.mask

    def find(self, key: Int) -> Int:
        slot = self.home(key)
        while self.slots[2 * slot + 1] != 0 and self.slots[2 * slot] != key:
            slot = (slot + 1) & self.mask
        return slot

    def get(self, key: Int) -> Int:
        return self.slots[2 * self.find(key) + 1]

    def put(self, key: Int, value: Int) -> cython.void:
        slot = self.find(key)
        if value != 0:
            self.size += self.slots[2 * slot + 1] == 0
            self.slots[2 * slot], self.slots[2 * slot + 1] = key, value
        elif self.slots[2 * slot + 1] != 0:
            self.size -= 1
            self.vacate(slot)

    def vacate(self, slot: Int) -> cython.void:
        """Empty a slot, and pull back the keys that had probed past it."""
        later = (slot + 1) & self.mask
        while self.slots[2 * later + 1] != 0:
            travelled = (later - self.home(self.slots[2 * later])) & self.mask
            if travelled >= (later - slot) & self.mask:
                self.slots[2 * slot] = self.slots[2 * later]
                self.slots[2 * slot + 1] = self.slots[2 * later + 1]
                slot = later
            later = (later + 1) & self.mask
        self.slots[2 * slot + 1] = 0
