"""Branching by rule: a model's search annotations, and the rules used where it has none."""

from collections.abc import Mapping, Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import Activity, record_of
from cython.cimports.clpgenet.checkers.complete.branching.stages import (
    ANTI_FIRST_FAIL,
    FIRST_FAIL,
    INPUT_ORDER,
    LARGEST,
    MAX,
    MEDIAN,
    MIDDLE,
    MIN,
    MOST_URGENT,
    PROMISING,
    RANDOM,
    SMALLEST,
    SPLIT,
    Candidate,
    Candidates,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, always, as_view
from cython.cimports.clpgenet.checkers.complete.core.state import (
    high_of,
    is_false,
    low_of,
    width_of,
)
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.checkers.complete.propagators.encoding import (
    literal_at,
    position_from,
    size_of,
    value_at,
    values_of,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.arrays import reserve_smalls
from cython.cimports.clpgenet.kernel.random_numbers import random_below, random_word
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real, Small, Word
from cython.cimports.libc.stdlib import free

# Its terms as views, its `Selection`, and its `Choice` or 0 for the most promising value.
Stage = tuple[Sequence[tuple[int, int]], int, int]

# How many open candidates one choice looks at, so that a huge model is not quadratic.
_WINDOW = cython.declare(Int, 3000)
# A candidate that is left this far behind goes next, or every scan would start from it.
_STRAGGLING = cython.declare(Int, 12000)
_DEEPEST = cython.declare(Int, 1 << 16)


class Stages:
    """`finished` has, for each level, how many leading candidates were fixed by then."""

    def __init__(self, agenda: Agenda, activity: Activity, seed: Word) -> None:
        self.state, self.agenda, self.activity = agenda.state, agenda, activity
        self.random.state = seed
        self.arena, self.count, self.shuffles, self.follows_best = Arena(), 0, False, False

    def __dealloc__(self) -> None:
        free(self.finished.items)

    def replace(self, stages: Sequence[Stage], costs: Mapping[int, int]) -> None:
        """`costs` gives, by variable, the side that is its share of the objective."""
        total = sum([len(views) for views, _, _ in stages])
        self.arena.release(0)
        self.count = self.finished.size = 0
        self.candidates = cython.cast(
            Candidates, self.arena.allocate(total, cython.sizeof(Candidate))
        )
        reserve_smalls(self.finished, self.state.sides.size + self.state.root + _DEEPEST)
        for views, selection, choice in stages:
            end: Small = self.count + len(views)
            for view in views:
                cost: Small = costs.get(view[0] >> 1, 0)
                self.candidates[self.count] = Candidate(as_view(view), cost, end, selection, choice)
                self.count += 1

    def decide(self) -> Literal:
        """`always` if every candidate is fixed."""
        first = self.first_open()
        return always() if first == self.count else self.branch(self.candidates[self.select(first)])

    def first_open(self) -> Small:
        finished = cython.address(self.finished)
        known: Small = finished.items[finished.size - 1] if finished.size > 0 else 0
        first = known
        while first < self.count and width_of(self.state, self.candidates[first].view.side) == 0:
            first += 1
        self.state.work += first - known
        while finished.size <= min(self.state.level, finished.capacity - 1):
            finished.items[finished.size] = known
            finished.size += 1
        if finished.size == self.state.level + 1:
            finished.items[self.state.level] = first
        return first

    def select(self, first: Small) -> Small:
        if self.candidates[first].selection == INPUT_ORDER:
            return first
        best, best_score = first, self.score(first)
        ties: Int = 1
        seen: Int = 0
        for index in range(first + 1, self.candidates[first].stage_end):
            if index - first > _STRAGGLING:
                return first
            self.state.work += 1
            if width_of(self.state, self.candidates[index].view.side) == 0:
                continue
            score = self.score(index)
            ties = 1 if score < best_score else ties + (score == best_score)
            is_drawn: Flag = score == best_score and self.shuffles
            if score < best_score or (
                is_drawn and random_below(cython.address(self.random), ties) == 0
            ):
                best, best_score = index, score
            seen += 1
            if seen == _WINDOW:
                break
        self.state.work += 3 * seen
        return best

    def score(self, index: Small) -> Real:
        """The least is chosen."""
        view, selection = self.candidates[index].view, self.candidates[index].selection
        if selection == SMALLEST:
            return low_of(self.state, view)
        if selection == MOST_URGENT:
            slack: Real = width_of(self.state, view.side)
            return low_of(self.state, view) + slack / (slack + 1000)
        if selection == LARGEST:
            return -high_of(self.state, view)
        size: Real = size_of(self.agenda, view.side)
        if selection == FIRST_FAIL:
            return size
        return (
            -size
            if selection == ANTI_FIRST_FAIL
            else size / record_of(self.activity, view.side).weight
        )

    def branch(self, candidate: Candidate) -> Literal:
        side, choice = candidate.view.side, candidate.choice
        low, high = self.state.lows.items[side], -self.state.lows.items[side ^ 1]
        middle: Int = low + cython.cast(Int, width_of(self.state, side) >> 1)
        record = record_of(self.activity, side)
        best = -record.best if side & 1 else record.best
        if choice == PROMISING and candidate.cost != 0 and width_of(self.state, candidate.cost) > 0:
            return self.assign(candidate.cost, self.state.lows.items[candidate.cost])
        if self.follows_best and record.has_best and low <= best <= high:
            return self.assign(side, best)
        if choice == PROMISING:
            return self.promising(candidate)
        if choice == MIN or choice == MAX:  # noqa: SIM109
            return self.assign(side, low if choice == MIN else high)
        if choice == MIDDLE:
            return self.assign(side, self.most_central(side, middle))
        if choice == MEDIAN:
            return self.assign(side, self.nth_value(side, (size_of(self.agenda, side) - 1) >> 1))
        if choice == RANDOM:
            rank = random_word(cython.address(self.random)) % size_of(self.agenda, side)
            return self.assign(side, self.nth_value(side, rank))
        return Literal(-middle, side ^ 1) if choice == SPLIT else Literal(middle + 1, side)

    def promising(self, candidate: Candidate) -> Literal:
        side: Small = candidate.view.side & ~1
        lean = record_of(self.activity, side).lean
        if lean == 0 and self.shuffles:
            rank = random_word(cython.address(self.random)) % size_of(self.agenda, side)
            return self.assign(side, self.nth_value(side, rank))
        side ^= lean > 0
        return self.assign(side, self.state.lows.items[side])

    def assign(self, side: Small, value: Int) -> Literal:
        """The literal for the first value left from this one on, or else a bound toward it."""
        values = values_of(self.agenda, side)
        if values == cython.NULL:
            is_least: Flag = value == self.state.lows.items[side]
            return Literal(-value, side ^ 1) if is_least else Literal(value, side)
        position = position_from(values, value)
        while is_false(self.state, literal_at(values, position)):
            position += 1
        return literal_at(values, position)

    def most_central(self, side: Small, middle: Int) -> Int:
        """The value left that is nearest to the mean of the bounds; the lower of two."""
        values = values_of(self.agenda, side)
        if values == cython.NULL:
            return middle
        above = position_from(values, middle + 1)
        below = above - 1
        while is_false(self.state, literal_at(values, above)):
            above += 1
        while is_false(self.state, literal_at(values, below)):
            below -= 1
        lower, upper = value_at(values, below), value_at(values, above)
        low, high = self.state.lows.items[side], -self.state.lows.items[side ^ 1]
        return lower if lower - low >= high - upper else upper

    def nth_value(self, side: Small, rank: Word) -> Int:
        values, low = values_of(self.agenda, side), self.state.lows.items[side]
        if values == cython.NULL:
            return low + rank
        position = position_from(values, low)
        while rank > 0:
            position += 1
            rank -= not is_false(self.state, literal_at(values, position))
            self.state.work += 1
        return value_at(values, position)
