"""Chooses among the kinds of move. Each gets work in proportion to what it achieves with it."""

import cython
from cython.cimports.clpgenet.checkers.guided.annealing.roulette import (
    POCKETS,
    RecordOfMove,
    Records,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.types import Int, Real

# This part of the work is shared equally, so that a kind which begins to pay is noticed.
_EQUAL_PART = cython.declare(Real, 0.08)
_MEMORY = cython.declare(Real, 0.97)  # over one rebalancing


class Roulette:
    """Each of the `pockets` names a kind."""

    def __init__(self, count: Int, /) -> None:
        self.arena, self.count = Arena(), count
        self.records = cython.cast(Records, self.arena.allocate(count, cython.sizeof(RecordOfMove)))
        for kind in range(count):
            self.records[kind] = RecordOfMove(1e-6, 1, 1)
        self.rebalance()

    def note(self, kind: Int, worth: Real, work: Int) -> cython.void:
        record = self.records + kind
        record.worth, record.work = record.worth + worth, record.work + work
        record.turns += 1

    def rebalance(self) -> cython.void:
        total_rate: Real = 0
        for kind in range(self.count):
            total_rate += self.records[kind].worth / self.records[kind].work
        total: Real = 0
        for kind in range(self.count):
            total += _frequency(self.records + kind, total_rate, self.count)
        pocket: Int = 0
        reach: Real = 0
        for kind in range(self.count):
            record = self.records + kind
            reach += _frequency(record, total_rate, self.count) / total
            # Each keeps a pocket, if there are enough.
            end: Int = min(max(cython.cast(Int, reach * POCKETS + 0.5), pocket + 1), POCKETS)
            end = min(end, max(kind + 1 - self.count + cython.cast(Int, POCKETS), pocket))
            while pocket < end:
                self.pockets[pocket] = kind
                pocket += 1
            record.worth = _MEMORY * record.worth + 1e-9
            record.work, record.turns = _MEMORY * record.work + 1, _MEMORY * record.turns + 1e-3


@cython.cfunc
@cython.nogil
def _frequency(record: Records, total_rate: Real, count: Int) -> Real:
    share = (1 - _EQUAL_PART) * record.worth / record.work / total_rate + _EQUAL_PART / count
    return share * record.turns / record.work
