"""The violation of `inverse`."""

import cython
from cython.cimports.clpgenet.gates.base import Gate, Gates, bounds_of, worst
from cython.cimports.clpgenet.gates.constraints.indices import (
    distance_to_places,
    names_none,
    place_of,
)
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints
from cython.cimports.clpgenet.kernel.work import Work

from clpgenet.model.constraints.inverse import Inverse


@cython.no_gc
@cython.final
@cython.cclass
class InverseGate(Gate):
    """Each operand names one in the other list. The violation is the pairs that are missing, the
    operands that none names, and how far out of range the values are."""

    work: Work
    length: Int
    first_x: Int
    first_y: Int
    partners: Ints  # the slot that each names, or -1
    suitors: Ints  # how many name each
    violation: Int
    claims: Ints  # for each slot, a fixed operand that names it, or -1; trailed
    refuted: Int  # trailed

    def __init__(self, gates: Gates, constraint: Inverse, /) -> None:
        arity: Int = len(constraint.operands)
        self.length, self.first_x, self.first_y = arity // 2, constraint.first_x, constraint.first_y
        self.partners, self.claims = gates.arena.copy([-1] * arity), gates.arena.copy([-1] * arity)
        self.work, self.suitors = gates.work, gates.arena.zeros(arity)
        self.violation = self.length + arity

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def start(self) -> cython.int:
        for slot in range(self.arity):
            self._link(slot, self.operands[slot].value, 1)
            self.refuted |= self._is_hopeless(slot)
            partner = self._fixed_partner(slot)
            if partner >= 0:
                self.claims[partner] = slot

    @cython.cfunc
    @cython.nogil
    def _first_named_by(self, slot: Int) -> Int:
        return self.first_y if slot < self.length else self.first_x

    @cython.cfunc
    @cython.nogil
    def _named(self, slot: Int, value: Int) -> Int:
        place = place_of(value, self._first_named_by(slot), self.length)
        return place + self.length if place >= 0 and slot < self.length else place

    @cython.cfunc
    @cython.nogil
    def _link(self, slot: Int, value: Int, sign: Int) -> cython.void:
        """Give an operand a value (1), or take it away (-1)."""
        partner = self.partners[slot] = self._named(slot, value)
        if partner < 0:
            first = self._first_named_by(slot)
            self.violation += sign * distance_to_places(value, first, self.length, worst())
            return
        self.violation -= sign * (self.partners[partner] == slot) + (self.suitors[partner] == 0)
        self.suitors[partner] += sign
        self.violation += self.suitors[partner] == 0

    @cython.cfunc
    @cython.nogil
    def notify(self, slot: Int, old: Int, new: Int) -> Flag:
        self._link(slot, old, -1)
        self._link(slot, new, 1)
        return True

    @cython.cfunc
    @cython.nogil
    def compute(self) -> Int:
        return min(self.violation, worst())

    @cython.cfunc
    @cython.nogil
    def _fixed_partner(self, slot: Int) -> Int:
        wire = self.operands[slot]
        return self._named(slot, wire.low) if wire.low == wire.high else -1

    @cython.cfunc
    @cython.nogil
    def _may_name(self, slot: Int, other: Int) -> Flag:
        wire = self.operands[slot]
        return wire.low <= self._first_named_by(slot) + other % self.length <= wire.high

    @cython.cfunc
    @cython.nogil
    def _is_hopeless(self, slot: Int) -> Flag:
        if names_none(bounds_of(self.operands[slot]), self._first_named_by(slot), self.length):
            return True
        if self.claims[slot] >= 0 and not self._may_name(slot, self.claims[slot]):
            return True
        partner = self._fixed_partner(slot)
        if partner < 0:
            return False
        is_taken: Flag = self.claims[partner] >= 0 and self.claims[partner] != slot
        return is_taken or not self._may_name(partner, slot)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def notify_bounds(self, trail: Trail, slot: Int, old: Interval, new: Interval) -> cython.int:
        partner = self._fixed_partner(slot)
        if self._is_hopeless(slot):
            trail.store(cython.address(self.refuted), True)
        elif partner >= 0:
            trail.store(self.claims + partner, slot)

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Interval:
        return Interval(self.refuted, worst())

    @cython.cfunc
    @cython.nogil
    def escape(self, slot: Int, direction: Int) -> Int:
        """To the nearest operand that names this one, or else to the nearest that none names."""
        partner = self.partners[slot]
        if partner < 0 or (self.partners[partner] == slot and self.suitors[partner] == 1):
            return 0
        place = partner % self.length
        for distance in range(1, self.length - place if direction > 0 else place + 1):
            self.work.done += 1
            other = partner + direction * distance
            if self.partners[other] == slot or self.suitors[slot] + self.suitors[other] == 0:
                return distance
        return 0


GATE = InverseGate
