"""Takes back what a failed check did to the network.

A check on an impossible branch scrambles the assignment, and piles weight on connections that
were not to blame. Left so, GENET fails the next, possible, branch as well. What successful checks
have learned stays.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, cluster_of
from cython.cimports.clpgenet.checkers.genet.connections import weaken
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.kernel.layout import Int, push
from cython.cimports.libc.stdlib import free

_LONGEST_LOG = cython.declare(Int, 1 << 20)  # lessons beyond it are simply kept


class History:
    """`values` has each variable's value before its first move after a mark, behind its id.
    `lessons` has the pair and the two positions for each weight lowered since the last solution."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.stretch = 0

    def __dealloc__(self) -> None:
        free(self.values.items)
        free(self.lessons.items)

    def log_move(self, cluster: Cluster) -> cython.void:
        if cluster.logged_in != self.stretch and self.network.room(cython.address(self.values), 2):
            cluster.logged_in = self.stretch
            push(cython.address(self.values), cluster.domain.id)
            push(cython.address(self.values), cluster.value)

    def log_lesson(self, pair: Int) -> cython.void:
        lessons = cython.address(self.lessons)
        if lessons.size < _LONGEST_LOG and self.network.room(lessons, 3):
            push(lessons, pair)
            push(lessons, cluster_of(self.network.pairs[pair].x).position)
            push(lessons, cluster_of(self.network.pairs[pair].y).position)

    def keep_lessons(self) -> cython.void:
        self.lessons.size = 0

    def unlearn(self) -> None:
        items = self.lessons.items
        for index in range(0, self.lessons.size, 3):
            pair = self.network.pairs + items[index]
            weaken(cluster_of(pair.x), items[index + 1], cluster_of(pair.y), items[index + 2])
            weaken(cluster_of(pair.y), items[index + 2], cluster_of(pair.x), items[index + 1])
        self.lessons.size = 0

    def mark(self) -> int:
        self.stretch += 1
        return self.values.size

    def roll_back(self, mark: Int, put_back: bool) -> None:
        """Call this once the variables that are newer than the mark have gone."""
        earlier, log = {}, self.values.items
        for index in range(self.values.size - 2, mark - 1, -2):
            if log[index] < self.network.all.size:
                earlier[log[index]] = log[index + 1]
        for id, value in earlier.items() if put_back else ():
            self.network.set_value(id, value)
        self.values.size = mark
        for id, value in () if put_back else earlier.items():  # an outer mark may want them
            push(cython.address(self.values), id)
            push(cython.address(self.values), value)
        self.stretch += 1
