"""A production line's jobs in order, with heads and tails that price all of a job's places at once
(Taillard)."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import NEVER
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.types import Int, Ints, Word
from cython.cimports.libc.string import memcpy, memmove

from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.production_line import ProductionLine, Wait


class Line:
    """A position has a row of *cells*. Each is the greater of two others plus their lags. The first
    keeps time 0, and the rest are the states, with more where a state waits for over two things."""

    def __init__(self, line: ProductionLine, seed: int, deadline: Deadline) -> None:
        arena = self.arena = Arena()
        self.random.state = cython.cast(Word, seed % 2**64)
        count = self.job_count = len(line.order)
        waits = _in_twos(line.steps)
        width = self.width = len(waits) // 2
        self.sources = arena.copy([x.state - width * x.is_previous for x in waits])
        rows = len(waits[0].lags)
        self.pair_stride = count if rows > count else 0
        self.lags = arena.zeros(rows * len(waits))
        for place, wait in enumerate(waits):
            deadline.check()
            for row, lag in enumerate(wait.lags):
                self.lags[row * len(waits) + place] = lag
        lags = [sum(x.lags) / rows for step in line.steps for x in step if any(x.lags)]
        self.usual_lag = abs(sum(lags)) / max(len(lags), 1)
        self.jobs, self.spans = arena.zeros(count), arena.zeros(count)
        self.heads, self.tails = arena.zeros((count + 1) * width), arena.zeros((count + 1) * width)
        self.scratch = arena.zeros(3 * width)

    def lags_of(self, previous: Int, job: Int) -> Ints:
        """The first job counts as coming after itself."""
        return self.lags + 2 * self.width * (previous * self.pair_stride + job)

    def assign(self, jobs: Ints) -> cython.void:
        memcpy(self.jobs, jobs, self.job_count * cython.sizeof(Int))
        self.length, self.fresh_heads, self.fresh_tails = self.job_count, 0, 0

    def remove(self, place: Int) -> Int:
        job = self.jobs[place]
        self.length -= 1
        memmove(
            self.jobs + place, self.jobs + place + 1, (self.length - place) * cython.sizeof(Int)
        )
        self.fresh_heads = min(self.fresh_heads, place)
        self.fresh_tails = min(self.fresh_tails, max(self.length - place - 1, 0))
        return job

    def insert(self, place: Int, job: Int) -> cython.void:
        memmove(
            self.jobs + place + 1, self.jobs + place, (self.length - place) * cython.sizeof(Int)
        )
        self.jobs[place] = job
        self.fresh_heads = min(self.fresh_heads, place)
        self.fresh_tails = min(self.fresh_tails, max(self.length - place - 1, 0))
        self.length += 1

    def step(self, row: Ints, lags: Ints) -> cython.void:
        """Fill a row that lies right after the previous position's."""
        sources, width = self.sources, self.width
        for k in range(width):
            row[k] = max(
                row[sources[2 * k]] + lags[2 * k], row[sources[2 * k + 1]] + lags[2 * k + 1]
            )

    def refresh(self) -> cython.void:
        """Row `k` of the tails is for the position that has `k` jobs after it. It has the longest
        paths from there to the end that go straight on to the next position."""
        width, sources, jobs = self.width, self.sources, self.jobs
        for place in range(self.fresh_heads, self.length):
            self.step(
                self.heads + (place + 1) * width, self.lags_of(jobs[max(place - 1, 0)], jobs[place])
            )
        row = self.scratch + width
        for behind in range(self.fresh_tails, self.length):
            place = self.length - 1 - behind
            lags, tails = (
                self.lags_of(jobs[max(place - 1, 0)], jobs[place]),
                self.tails + behind * width,
            )
            for k in range(width):
                row[k], row[k - width] = tails[k], -NEVER
            for k in range(width - 1, -1, -1):
                tail = row[k]
                row[sources[2 * k]] = max(row[sources[2 * k]], tail + lags[2 * k])
                row[sources[2 * k + 1]] = max(row[sources[2 * k + 1]], tail + lags[2 * k + 1])
            memcpy(tails + width, self.scratch, width * cython.sizeof(Int))
        self.work += width * (2 * self.length - self.fresh_heads - self.fresh_tails) * 2
        self.fresh_heads = self.fresh_tails = self.length

    def price_places(self, job: Int) -> cython.void:
        """For a job that is out."""
        self.refresh()
        width, jobs = self.width, self.jobs
        for place in range(self.length + 1):
            row, behind = self.scratch + width, self.length - place
            memcpy(self.scratch, self.heads + place * width, width * cython.sizeof(Int))
            self.step(row, self.lags_of(jobs[place - 1] if place > 0 else job, job))
            if self.pair_stride > 0 and behind > 0:  # the next job's lags change too
                row, behind = row + width, behind - 1
                self.step(row, self.lags_of(job, jobs[place]))
            tails = self.tails + behind * width
            span: Int = -NEVER
            for k in range(width):
                span = max(span, row[k] + tails[k])
            self.spans[place] = span
        self.work += (self.length + 1) * (5 + width * (4 if self.pair_stride > 0 else 2))

    def best_place(self) -> Int:
        best: Int = 0
        ties: Int = 1
        for place in range(1, self.length + 1):
            if self.spans[place] <= self.spans[best]:
                ties = ties + 1 if self.spans[place] == self.spans[best] else 1
                best = place if random_below(cython.address(self.random), ties) == 0 else best
        return best


def _in_twos(steps: Sequence[Sequence[Wait]]) -> list[Any]:
    """Two waits for each cell, with cells in place of states."""
    zeros = (0,) * len(steps[0][0].lags)
    cells: dict[int | None, int] = {None: 0}
    last = 0
    for state, waits in enumerate(steps):
        cells[state] = last = last + max(len(waits) - 1, 1)
    found = [Wait(0, True, zeros)] * 2
    for waits in steps:
        first, *others = [Wait(cells[x.state], x.is_previous, x.lags) for x in waits]
        for other in others or [first]:
            found += [first, other]
            first = Wait(len(found) // 2 - 1, False, zeros)
    return found
