"""Simulated annealing that crosses infeasible ground.

A move is accepted by the change in the cost plus the weighted violations. As in GENET, a
constraint that stays broken grows heavier; one that holds grows lighter again. Until the search
has a solution, it is *seeking*, and ignores the cost.
"""

import os
from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.annealing.roulette import POCKETS, Roulette
from cython.cimports.clpgenet.checkers.guided.moves.base import Decisions, Move, below
from cython.cimports.clpgenet.gates.pricing import Pricing
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Ints, Real, Reals, Ref
from cython.cimports.libc.math import fabs, log
from cython.cimports.libc.string import memcpy

from clpgenet.checkers.guided.annealing.cooling import Cooling
from clpgenet.checkers.guided.moves.catalogue import SMALL_MOVES, moves_for
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure

_IS_AUDITED = os.environ.get("CLPGENET_CHECKED") == "1"
_SAMPLED_MOVES = 1000  # to see how large changes in the cost are
_SAMPLING_WORK = cython.declare(Int, 5_000_000)
_THRESHOLDS = cython.declare(Int, 4096)  # of acceptance, worked out once

# Weights are reviewed about once a move for each variable: see `Pricing.reweigh`.
_RISE = cython.declare(Real, 0.04)
_DECAY = cython.declare(Real, 0.003)
_HASTE = cython.declare(Real, 5)  # when it is pressed for a solution
_SEEKING_TEMPERATURE = 0.15  # where a usual violation costs 1
# The per cent of moves that begin in a broken constraint, if there is one.
_FOCUS = cython.declare(Int, 10)
_PRESSED_FOCUS = cython.declare(Int, 70)

_TURN = cython.declare(Int, 3000)  # work of one kind of move in a row, which keeps caches warm
_TURNS_BETWEEN_REBALANCINGS = cython.declare(Int, 256)
# An accepted move is worth its price in temperatures, up or down, within these.
_LEAST_WORTH = cython.declare(Real, 0.003)
_MOST_WORTH = cython.declare(Real, 10)


@cython.final
@cython.cclass
class Annealer:
    """A `LocalSearch`."""

    best_cost = cython.declare(Int, visibility="readonly")
    priced = cython.declare(Int, visibility="readonly")
    moves = cython.declare(Int, visibility="readonly")
    structure: Structure
    pricing: Pricing
    decisions: Decisions
    kinds: list[Move]
    movers: cython.pointer[Ref]  # the same, for use without the GIL
    roulette: Roulette
    cooling: Cooling | None  # None while it is seeking
    is_seeking: Flag
    is_pressed: Flag
    temperature: Real
    thresholds: Reals
    best: Ints
    cursor: Int  # moves begin at the variables in order, as neighbours share cache lines
    own_work: Int
    turns: Int
    reweighing_due: Int  # in moves priced

    def __init__(self, structure: Structure, seed: int, deadline: Deadline) -> None:
        self.structure = structure
        self.pricing = Pricing(structure.domains, structure.constraints, structure.cost, deadline)
        self.decisions = Decisions(structure, self.pricing, seed % 2**64)
        arena = self.decisions.arena
        self.kinds = list(moves_for(structure, self.decisions))
        self.movers = cython.cast(cython.pointer[Ref], arena.zeros(len(self.kinds)))
        for kind in range(len(self.kinds)):
            self.movers[kind] = cython.cast(Ref, self.kinds[kind])
        self.roulette = Roulette(len(self.kinds))
        self.thresholds = cython.cast(Reals, arena.zeros(_THRESHOLDS))
        for index in range(_THRESHOLDS):
            self.thresholds[index] = -log((index + 0.5) / _THRESHOLDS)
        self.best, self.best_cost = arena.zeros(self.pricing.variable_count), INFINITY
        for variable in range(self.pricing.variable_count):
            self.best[variable] = self.decisions.any_value(variable)
        self.pricing.reset(self.best)
        self.note_solution()

    @property
    def can_move(self) -> bool:
        return self.decisions.movable_count > 0

    @property
    def work(self) -> int:
        return self.work_done()

    def solution(self) -> Sequence[int]:
        return self.structure.assignment([self.best[n] for n in range(self.pricing.variable_count)])

    def adopt(self, assignment: Sequence[int], cost: int) -> None:
        """What is computed here may cost less than it does there."""
        for variable, value in enumerate(self.structure.values(assignment)):
            self.pricing.proposed[variable] = value
        self.pricing.reset(self.pricing.proposed)
        self.note_solution()

    def begin_round(self) -> None:
        if self.cooling:
            self.cooling.begin_round(self._sampled_changes())

    def advance(self, work: Int, progress: Real) -> None:
        if self.cooling is None and self.best_cost < INFINITY:
            self.cooling = Cooling(self._sampled_changes(), self.decisions.movable_count, progress)
            self.pricing.reweigh(0, 1)
        cooling, self.is_seeking = self.cooling, self.cooling is None
        self.temperature = cooling.temperature(progress) if cooling else _SEEKING_TEMPERATURE
        self.pricing.hardness = cooling.hardness if cooling else 1
        self.pricing.cost_weight = not self.is_seeking
        self.is_pressed = cooling.is_pressed if cooling else True
        tolerated: Int = cooling.tolerated(progress) if cooling else 0
        with cython.nogil:
            excess = self.anneal(self.work_done() + work, tolerated)
        if cooling:
            cooling.adapt(progress, excess)
        if _IS_AUDITED:
            self.pricing.audit()

    def _sampled_changes(self) -> list[int]:
        changes, last_work = [], self.work_done() + _SAMPLING_WORK
        for _ in range(_SAMPLED_MOVES):
            move: Move = self.kinds[below(self.decisions, SMALL_MOVES)]
            place = below(self.decisions, self.decisions.movable_count)
            if move.propose(self.decisions.movable[place]):
                changes.append(self.pricing.cost_change())
            self.pricing.cancel()
            if self.work_done() > last_work:
                break
        return changes

    @cython.cfunc
    @cython.nogil
    def work_done(self) -> Int:
        return self.pricing.work + self.own_work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def anneal(self, last_work: Int, tolerated: Int) -> Real:
        """Returns the part of the time for which more than `tolerated` constraints were broken."""
        first_turn = self.turns
        excessive: Real = 0
        haste: Real = _HASTE if self.is_pressed else 1
        while self.work_done() < last_work and not (self.is_seeking and self.best_cost < INFINITY):
            kind: Int = self.roulette.pockets[below(self.decisions, POCKETS)]
            began = self.work_done()
            worth: Real = 0
            while self.work_done() < began + _TURN:
                worth += self.try_move(kind)
            self.roulette.note(kind, worth, self.work_done() - began)
            excessive += self.pricing.broken > tolerated
            self.turns += 1
            if self.turns % _TURNS_BETWEEN_REBALANCINGS == 0:
                self.roulette.rebalance()
            if self.priced >= self.reweighing_due:
                self.reweighing_due = self.priced + self.decisions.movable_count + 100
                self.pricing.reweigh(haste * _RISE, haste * _DECAY)
        return excessive / max(self.turns - first_turn, 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_move(self, kind: Int) -> Real:
        """Returns what it was worth."""
        self.own_work += 25
        is_made = cython.cast(Move, self.movers[kind]).propose(self.next_variable())
        if not is_made or self.pricing.change_count == 0:
            self.pricing.cancel()
            return 0
        limit = self.temperature * self.thresholds[below(self.decisions, _THRESHOLDS)]
        price = self.pricing.price(limit)
        self.priced += 1
        if price > limit:
            self.pricing.cancel()
            return 0
        self.pricing.commit()
        self.moves += 1
        self.note_solution()
        return min(fabs(price) / self.temperature, _MOST_WORTH) + _LEAST_WORTH

    @cython.cfunc
    @cython.nogil
    def next_variable(self) -> Int:
        focus = _PRESSED_FOCUS if self.is_pressed else _FOCUS
        if self.pricing.broken > 0 and below(self.decisions, 100) < focus:
            variable = self.pricing.culprit(cython.address(self.decisions.random))
            if variable >= 0 and self.decisions.all[variable].size > 1:
                return variable
        self.cursor = self.cursor + 1 if self.cursor + 1 < self.decisions.movable_count else 0
        return self.decisions.movable[self.cursor]

    @cython.cfunc
    @cython.nogil
    def note_solution(self) -> cython.void:
        if self.pricing.broken == 0 and self.pricing.cost < self.best_cost:
            self.best_cost = self.pricing.cost
            memcpy(self.best, self.pricing.values, self.pricing.variable_count * cython.sizeof(Int))
            self.own_work += self.pricing.variable_count // 4
