"""Reads an engine's trail, for an auditor. A moment is a number of events."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.state import State, low_before
from cython.cimports.clpgenet.checkers.complete.propagators.base import Agenda
from cython.cimports.clpgenet.kernel.types import Small


@cython.final
@cython.cclass
class Trail:
    state: State

    def __init__(self, agenda: Agenda) -> None:
        self.state = agenda.state

    @property
    def now(self) -> int:
        return self.state.events.size

    def end_of(self, scope: Small) -> int:
        """The moment after the scope's last fact."""
        if scope >= self.state.level:
            return self.state.events.size
        return self.state.levels.items[scope + 1].first_event

    def low(self, side: Small, moment: Small) -> int:
        if not 0 <= side < self.state.sides.size:
            raise IndexError(f"there is no side {side}")
        return low_before(self.state, side, moment)
