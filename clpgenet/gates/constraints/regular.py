"""The violation of `regular`."""

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates, worst
from cython.cimports.clpgenet.gates.constraints.narrowings import Narrowings
from cython.cimports.clpgenet.kernel.arena import zero_smalls
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints, Small, Smalls
from cython.cimports.clpgenet.kernel.work import Work

from clpgenet.model.constraints.regular import Regular
from clpgenet.model.intset import LARGEST


@cython.no_gc
@cython.final
@cython.cclass
class Distances:
    """Each place allows a range of symbols. This finds the fewest places at which an accepted word
    must be outside its range.

    A change spoils the forward rows after it and the backward rows before it. They are mended only
    as far as the place that changed last, so changes near one another are cheap.
    """

    work: Work
    states: Int
    move_count: Int
    sources: Ints
    symbols: Ints
    targets: Ints
    lows: Ints
    highs: Ints
    unreachable: Small
    forward: Smalls  # row p: the least cost of coming to each state before place p
    backward: Smalls  # row p: the least cost of going on from there to acceptance
    forward_to: Int  # the last row that is right
    backward_from: Int  # the first
    last_changed: Int

    def __init__(self, gates: Gates, constraint: Regular, /) -> None:
        arena = gates.arena
        length: Int = len(constraint.operands)
        moves = [(*key, to) for key, to in constraint.moves.items() if abs(key[1]) <= LARGEST]
        numbers = {constraint.start: 0}
        self.sources = arena.copy([numbers.setdefault(move[0], len(numbers)) for move in moves])
        self.symbols = arena.copy([move[1] for move in moves])
        self.targets = arena.copy([numbers.setdefault(move[2], len(numbers)) for move in moves])
        self.work, self.states, self.move_count = gates.work, len(numbers), len(moves)
        self.lows, self.highs = arena.zeros(length), arena.zeros(length)
        self.forward = zero_smalls(arena, (length + 1) * self.states)
        self.backward = zero_smalls(arena, (length + 1) * self.states)
        self.unreachable, self.backward_from = length + 1, length
        number: Int
        for state, number in numbers.items():
            self.forward[number] = 0 if number == 0 else self.unreachable
            is_final: Flag = state in constraint.finals
            self.backward[length * self.states + number] = 0 if is_final else self.unreachable

    @cython.cfunc
    @cython.nogil
    def allow(self, place: Int, low: Int, high: Int) -> cython.void:
        self.lows[place], self.highs[place], self.last_changed = low, high, place
        self.forward_to = min(self.forward_to, place)
        self.backward_from = max(self.backward_from, place + 1)

    @cython.cfunc
    @cython.nogil
    def _cross(self, place: Int, known: Smalls, row: Smalls, near: Ints, far: Ints) -> cython.void:
        """Fill a row from the one on the other side of a place."""
        low, high = self.lows[place], self.highs[place]
        for state in range(self.states):
            row[state] = self.unreachable
        for move in range(self.move_count):
            cost = known[near[move]] + (not low <= self.symbols[move] <= high)
            row[far[move]] = min(row[far[move]], cost)
        self.work.done += self.states + self.move_count

    @cython.cfunc
    @cython.nogil
    def least(self) -> Int:
        """One more than the length, if no word of that length is accepted."""
        while self.forward_to <= self.last_changed:
            known = self.forward + self.forward_to * self.states
            self._cross(self.forward_to, known, known + self.states, self.sources, self.targets)
            self.forward_to += 1
        while self.backward_from > self.last_changed + 1:
            known = self.backward + self.backward_from * self.states
            self.backward_from -= 1
            self._cross(self.backward_from, known, known - self.states, self.targets, self.sources)
        row, least = (self.last_changed + 1) * self.states, self.unreachable
        for cell in range(row, row + self.states):
            least = min(least, self.forward[cell] + self.backward[cell])
        return least


@cython.no_gc
@cython.final
@cython.cclass
class RegularGate(Gate):
    """The fewest operands that must change for the automaton to accept."""

    from_values: Distances
    from_bounds: Distances
    narrowings: Narrowings

    def __init__(self, gates: Gates, constraint: Regular, /) -> None:
        self.from_values = Distances(gates, constraint)
        self.from_bounds = Distances(gates, constraint)
        self.narrowings = Narrowings(gates.arena, len(constraint.operands))

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for slot in range(self.arity):
            wire = self.operands[slot]
            self.from_values.allow(slot, wire.value, wire.value)
            self.from_bounds.allow(slot, wire.low, wire.high)

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self.from_values.allow(slot, new, new)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return self.from_values.least()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        undone = self.narrowings.take_undone()
        while undone >= 0:
            self.from_bounds.allow(undone, self.operands[undone].low, self.operands[undone].high)
            undone = self.narrowings.take_undone()
        self.narrowings.note(trail, slot)
        self.from_bounds.allow(slot, new.low, new.high)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.from_bounds.least(), worst())


GATE = RegularGate
