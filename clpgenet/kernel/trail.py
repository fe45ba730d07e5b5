"""The trail: the earlier values of cells, to put back on backtracking."""

import cython
from cython.cimports.clpgenet.kernel.trail import (
    SavedCell,
    SavedSize,
    TrailMark,
    append_saved_cell,
    append_saved_size,
)
from cython.cimports.clpgenet.kernel.types import Int, Ints, Smalls
from cython.cimports.clpgenet.kernel.work import Work
from cython.cimports.libc.stdlib import free


class Trail:
    """A cell must stay at its address for as long as it is on the trail."""

    def __init__(self, work: Work, /) -> None:
        self.work = work
        self.stamp = 1

    def __dealloc__(self) -> None:
        free(self.cells.items)
        free(self.sizes.items)

    def remember(self, cell: Ints) -> cython.int:
        return append_saved_cell(self.cells, SavedCell(cell, cell[0]))

    def store(self, cell: Ints, value: Int) -> cython.int:
        if cell[0] != value:
            self.remember(cell)
            cell[0] = value

    def remember_size(self, size: Smalls) -> cython.int:
        """Of an array, so that what is appended next lasts only until the trail is restored."""
        return append_saved_size(self.sizes, SavedSize(size, size[0]))

    def save(self) -> TrailMark:
        self.stamp += 1
        return TrailMark(self.cells.size, self.sizes.size)

    def restore(self, mark: TrailMark) -> cython.void:
        self.stamp += 1
        self.work.done += 2 * (self.cells.size - mark.cells) + 2 * (self.sizes.size - mark.sizes)
        cells, sizes = self.cells.items, self.sizes.items
        for index in range(self.cells.size - 1, mark.cells - 1, -1):
            cells[index].cell[0] = cells[index].value
        for index in range(self.sizes.size - 1, mark.sizes - 1, -1):
            sizes[index].cell[0] = sizes[index].value
        self.cells.size, self.sizes.size = mark.cells, mark.sizes
