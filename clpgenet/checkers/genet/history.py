"""What a check has done to the network, so that a failed one can be taken back.

A check on an impossible branch scrambles the assignment, and piles weight on connections that
were not to blame. Left so, GENET fails the next, possible, branch as well. What successful checks
have learned stays.
"""

from collections.abc import Mapping

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster
from cython.cimports.clpgenet.checkers.genet.history import (
    EarlierValue,
    Lesson,
    append_earlier_value,
    append_lesson,
)
from cython.cimports.clpgenet.checkers.genet.weights import weaken
from cython.cimports.clpgenet.kernel.types import Int
from cython.cimports.libc.stdlib import free

_MOST_LESSONS = cython.declare(Int, 349_526)  # 8 MB of them; any more are simply kept


class History:
    def __dealloc__(self) -> None:
        free(self.values.items)
        free(self.lessons.items)

    def log_move(self, cluster: Cluster) -> cython.int:
        if cluster.logged_in != self.stretch:
            append_earlier_value(self.values, EarlierValue(cluster.domain.id, cluster.value))
            cluster.logged_in = self.stretch

    def log_lesson(self, x: Cluster, y: Cluster) -> cython.int:
        if self.lessons.size < _MOST_LESSONS:
            append_lesson(self.lessons, Lesson(x, y, x.position, y.position))

    def keep_lessons(self) -> cython.void:
        self.lessons.size = 0

    def unlearn(self) -> cython.void:
        for index in range(self.lessons.size):
            lesson = self.lessons.items[index]
            weaken(lesson.x, lesson.x_position, lesson.y, lesson.y_position)
            weaken(lesson.y, lesson.y_position, lesson.x, lesson.x_position)
        self.lessons.size = 0

    def mark(self) -> Int:
        self.stretch += 1
        return self.values.size

    def values_at(self, mark: Int, variables: Int) -> Mapping[int, int]:
        """By id, for those of the first so many variables that have moved since the mark."""
        earlier = {}
        for index in range(self.values.size - 1, mark - 1, -1):
            entry = self.values.items[index]
            if entry.id < variables:
                earlier[entry.id] = entry.value
        return earlier

    def cut_back(self, mark: Int, kept: Mapping[int, int]) -> cython.int:
        """`kept` are the earlier values that were not put back: an outer mark may want them."""
        self.values.size = mark
        for id, value in kept.items():
            append_earlier_value(self.values, EarlierValue(id, value))
        self.stretch += 1
