"""What the engine tells an auditor, which tests its reasoning apart from the code that did it."""

from collections.abc import Sequence
from typing import Protocol

Literal = tuple[int, int]


class Auditor(Protocol):
    """Whatever is added, posted or recorded goes into the newest scope."""

    def attach(self, engine: object) -> None:
        """This comes first."""

    def added_variable(self, low: int, high: int) -> None: ...

    def added_clause(self, clause: Sequence[Literal]) -> None: ...

    def posted(self, propagator: object, arguments: Sequence[object]) -> None:
        """A propagator is being made from these arguments."""

    def extended(self, propagator: object, arguments: Sequence[object]) -> None:
        """A propagator's `add` has been given these arguments."""

    def combined(
        self,
        relaxation: object,
        multipliers: Sequence[float],
        scale: float,
        terms: Sequence[tuple[int, int]],
        limit: int,
    ) -> None:
        """`sum(weight * side) <= limit` should be a sum of the relaxation's rows, each with its
        multiplier times the scale, rounded, or left out."""

    def excluded(self) -> None:
        """The latest solution is ruled out, for as long as the newest scope lasts."""

    def rolled_back(self, scope: int) -> None:
        """The scopes after this one are gone."""

    def inferred(
        self,
        propagator: object | None,
        literal: Literal,
        reason: Sequence[Literal],
        moment: int,
        scope: int,
    ) -> None:
        """The reason, with the facts of this scope, should imply the literal, and have been true
        after `moment` events. With no propagator, it is a clause's or a cycle's."""

    def rounded(
        self,
        relaxation: object,
        factors: Sequence[int],
        divisor: int,
        terms: Sequence[tuple[int, int]],
        limit: int,
    ) -> None:
        """As `combined`, but it should follow from that sum, divided, and the bounds."""

    def refuted_cycle(self, steps: int, nogood: Sequence[Literal]) -> None:
        """While the nogood holds, this many of the latest inferences, taken last first, should
        raise its last literal without end."""

    def learned(self, clause: Sequence[Literal], scope: int) -> None:
        """The clause should follow from the constraints of this scope and the earlier ones."""

    def recorded(self, nogood: Sequence[Literal]) -> None:
        """A restart keeps this clause, which should rule out only what has been searched."""
