"""What the engine tells an auditor, which tests its reasoning apart from the code that did it."""

from collections.abc import Sequence
from typing import Protocol

Literal = tuple[int, int]


class Auditor(Protocol):
    def posted(self, propagator: object, arguments: Sequence[object]) -> None:
        """A propagator is being made from these arguments."""

    def inferred(
        self, propagator: object | None, literal: Literal, reason: Sequence[Literal], moment: int
    ) -> None:
        """The reason, with the facts at the root, should imply the literal, and have been true
        after `moment` events. With no propagator, it is a clause's or a cycle's."""

    def learned(self, clause: Sequence[Literal], scope: int) -> None:
        """The clause should follow from the constraints of this scope and the earlier ones."""
