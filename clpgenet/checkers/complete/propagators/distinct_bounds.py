"""`alldifferent` on domains too wide for a literal for each value."""

from collections.abc import Sequence

from cython.cimports.clpgenet.checkers.complete.core.literals import (
    View,
    as_literal,
    at_least,
    at_most,
    mirrored,
)
from cython.cimports.clpgenet.checkers.complete.core.state import low_of, width_of
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    MODERATE,
    Agenda,
    Propagator,
    because,
    conclude,
)
from cython.cimports.clpgenet.kernel.intmap import IntMap
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small


class DistinctBounds(Propagator):
    """No member has a bound on the value of another that is fixed.

    `holders` counts the members from 1, since it has 0 for a value that is free.
    """

    def __init__(
        self, agenda: Agenda, members: Sequence[tuple[int, int]], condition: tuple[int, int]
    ) -> None:
        self.members, self.count = agenda.copy_views(members), len(members)
        self.holders, self.taken = IntMap(self.count), agenda.arena.zeros(self.count)
        for member in range(self.count):
            self.subscribe_bounds(self.members[member].side, 0)
        self.start(MODERATE, as_literal(condition))

    def propagate(self) -> Flag:
        self.state.work += 20 * self.count
        while self.holders.size > 0:
            self.holders.put(self.taken[self.holders.size - 1], 0)
        for member in range(self.count):
            value = low_of(self.state, self.members[member])
            if width_of(self.state, self.members[member].side) == 0 and not self.holders.get(value):
                self.taken[self.holders.size] = value
                self.holders.put(value, member + 1)
        for member in range(self.count):
            view = self.members[member]
            if not (
                self.leave_taken(member, view, 1) and self.leave_taken(member, mirrored(view), -1)
            ):
                return False
        return True

    def leave_taken(self, member: Small, view: View, sign: Int) -> Flag:
        while True:
            low = low_of(self.state, view)
            holder = self.holders.get(sign * low) - 1
            if holder < 0 or holder == member:
                return True
            start = self.state.reasons.size
            because(self, at_least(view, low))
            because(self, at_least(self.members[holder], sign * low))
            because(self, at_most(self.members[holder], sign * low))
            if not conclude(self, at_least(view, low + 1), start):
                return False
