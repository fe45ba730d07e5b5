"""Estimates how likely each value is, by belief propagation over the permutations.

A permutation is an `alldifferent` with as many values as members, so each value is taken exactly
once. Where several cross, as in a Latin square, the likeliest value is a far better guess than the
smallest domain. The idea is from Pesant's counting-based search.
"""

from collections.abc import Mapping, Sequence

import cython
from cython.cimports.clpgenet.checkers.complete.branching.belief_propagation import (
    Cell,
    Cells,
    Claim,
    Claims,
    Option,
    Options,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, always, as_literal
from cython.cimports.clpgenet.checkers.complete.core.state import State, is_false, width_of
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.types import Int, Real, Reals, Small, Word

# For each variable's side, and each literal `x = v` of it: the places that it would take, which
# are numbered across all the permutations.
Places = Mapping[int, Mapping[tuple[int, int], Sequence[int]]]

_ROUNDS = cython.declare(Int, 2)  # for each decision; they go on from the last one's estimates
# Runs differ by a random preference among values, and by noise in the choice of a variable.
_WIDEST_SPREAD = cython.declare(Real, 0.5)
_NOISE = cython.declare(Real, 0.05)
_TINY = cython.declare(Real, 1e-4)
_DAMPING = cython.declare(Real, 0.5)


@cython.cfunc
@cython.nogil
@cython.inline
def _rivals(claim: Claims) -> Real:
    return max(claim.rivalry[0] - claim.strength, _TINY)


class Beliefs:
    def __init__(self, state: State, seed: Word) -> None:
        self.state, self.arena, self.count = state, Arena(), 0
        self.random.state = seed

    def replace(self, variables: Places, places: Small) -> None:
        arena, options = self.arena, [taken for own in variables.values() for taken in own.values()]
        arena.release(0)
        self.count, self.rivalry_count = 0, places
        self.cells = cython.cast(Cells, arena.allocate(len(variables), cython.sizeof(Cell)))
        self.options = cython.cast(Options, arena.allocate(len(options), cython.sizeof(Option)))
        self.claims = cython.cast(
            Claims, arena.allocate(sum(map(len, options)), cython.sizeof(Claim))
        )
        self.rivalries = cython.cast(Reals, arena.allocate(places, cython.sizeof(Real)))
        option: Small = 0
        claim: Small = 0
        place: Small
        for side, own in variables.items():
            self.cells[self.count] = Cell(side, option, option + len(own))
            self.count += 1
            for literal, taken in own.items():
                self.options[option] = Option(as_literal(literal), 1, 0, claim, claim + len(taken))
                option += 1
                for place in taken:
                    self.claims[claim] = Claim(1, self.rivalries + place)
                    claim += 1

    def reset(self) -> cython.void:
        """Deep in a failed branch the estimates harden, and would lead straight back there."""
        random = cython.address(self.random)
        spread: Real = _WIDEST_SPREAD * random_below(random, 100) / 100
        for index in range(self.cells[self.count - 1].end_option):
            option = self.options + index
            option.prior = 1 + spread * random_below(random, 1024) / 1024
            for claim in range(option.first_claim, option.end_claim):
                self.claims[claim].strength = 1

    def decide(self) -> Literal:
        """The likeliest value of any open variable; `always` if there is none."""
        self.total_claims()
        for _ in range(_ROUNDS):
            self.best, self.best_score = always(), -1
            for index in range(self.count):
                if width_of(self.state, self.cells[index].side) > 0:
                    self.update(self.cells[index])
        return self.best

    def total_claims(self) -> cython.void:
        for place in range(self.rivalry_count):
            self.rivalries[place] = 0
        self.state.work += 4 * self.count + self.rivalry_count
        for index in range(self.count):
            cell = self.cells[index]
            if width_of(self.state, cell.side) == 0:
                continue
            for entry in range(cell.first_option, cell.end_option):
                option = self.options + entry
                option.odds = not is_false(self.state, option.literal)
                for claim in range(option.first_claim, option.end_claim if option.odds else 0):
                    self.claims[claim].rivalry[0] += self.claims[claim].strength

    def update(self, cell: Cell) -> cython.void:
        """An option that has been removed has odds of 0."""
        total: Real = 0
        likeliest = self.options + cell.first_option
        for entry in range(cell.first_option, cell.end_option):
            option = self.options + entry
            if option.odds == 0:
                continue
            against: Real = 1
            for index in range(option.first_claim, option.end_claim):
                against *= _rivals(self.claims + index)
            option.odds = option.prior / min(max(against, 1e-100), 1e100)
            total += option.odds
            likeliest = option if option.odds > likeliest.odds else likeliest
        score = (
            likeliest.odds / total + _NOISE * random_below(cython.address(self.random), 1024) / 1024
        )
        if score > self.best_score:
            self.best, self.best_score = likeliest.literal, score
        for entry in range(cell.first_option, cell.end_option):
            option = self.options + entry
            for index in range(option.first_claim, option.end_claim if option.odds else 0):
                claim = self.claims + index
                share = option.odds / max(total - option.odds, _TINY * total)
                change = (
                    min(max(share * _rivals(claim), _TINY), 1 / _TINY) - claim.strength
                ) * _DAMPING
                claim.strength += change
                claim.rivalry[0] += change
                self.state.work += 10
