"""What a move is, and the variables that it may change."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Decision, DecisionRecord, below
from cython.cimports.clpgenet.gates.pricing import Pricing
from cython.cimports.clpgenet.kernel.arena import Arena, zero_smalls
from cython.cimports.clpgenet.kernel.bit_words import highest_bit
from cython.cimports.clpgenet.kernel.spans import copy_spans, next_member, previous_member
from cython.cimports.clpgenet.kernel.types import Flag, Int, Word

from clpgenet.model.intset import IntSet
from clpgenet.structure.analysis import Structure

_MOST_LISTED = 4096  # values of a domain with holes
_WIDE = cython.declare(Int, 64)  # on a domain with more values, most changes are short steps


class Move:
    def __init__(self, decisions: "Decisions", /) -> None:
        self.decisions, self.pricing = decisions, decisions.pricing
        self.rules = self.pricing.rules

    def propose(self, variable: Int) -> Flag:
        """Propose changes to the pricing, at random, that begin with this variable. It may give up
        half way, with False."""
        return False


class Decisions:
    """Those that nothing reads, or that have one value, are not `movable`."""

    def __init__(self, structure: Structure, pricing: Pricing, seed: Word, /) -> None:
        self.arena, self.pricing, self.random.state = Arena(), pricing, seed
        count: Int = len(structure.domains)
        self.all = cython.cast(Decision, self.arena.allocate(count, cython.sizeof(DecisionRecord)))
        self.movable = zero_smalls(self.arena, count)
        first_with: dict[IntSet, int] = {}
        for variable in range(count):
            domain = structure.domains[variable]
            model: Int = first_with.setdefault(domain, variable)
            if model == variable:
                self._describe(variable, domain)
            self.all[variable] = self.all[model]
            if domain.size > 1 and pricing.reads(variable):
                self.movable[self.movable_count] = variable
                self.movable_count += 1
        for number, grid in enumerate(structure.grids):
            for cell in filter(None, grid.cells):
                self.all[cell.index].grid = number

    def _describe(self, variable: Int, domain: IntSet) -> None:
        own = self.all + variable
        own.low, own.high, own.size = domain.low, domain.high, domain.high - domain.low + 1
        own.spans, own.grid = copy_spans(self.arena, domain), -1 - variable
        if own.size <= 64:
            own.mask = sum([1 << (value - domain.low) for value in domain])
        if len(domain.spans) > 1 and domain.size <= _MOST_LISTED:
            own.values, own.size = self.arena.copy(list(domain)), domain.size

    def any_value(self, variable: Int) -> Int:
        own = self.all + variable
        place = below(self, own.size)
        if own.values != cython.NULL:
            return own.values[place]
        return own.low + place if own.spans.size == 1 else next_member(own.spans, own.low + place)

    def other_value(self, variable: Int) -> Int:
        """Seldom the proposed one."""
        own, present = self.all + variable, self.pricing.proposed[variable]
        if own.size <= _WIDE or below(self, 3) == 0:
            value = self.any_value(variable)
            if value != present:
                return value
            return own.low if present == own.high else next_member(own.spans, present + 1)
        # Steps of each order of size are as likely.
        reach: Int = cython.cast(Int, 1) << below(self, highest_bit(own.high - own.low) + 1)
        step = 1 + below(self, reach)
        if below(self, 2):
            return next_member(own.spans, present + min(step, own.high - present))
        return previous_member(own.spans, present - min(step, present - own.low))
