"""Enums, whose members are the integers 1, 2, ... with names."""

from collections.abc import Iterable
from functools import cached_property

from clpgenet.model.sheets import folded


class Member(int):
    """Arithmetic on it gives a plain integer."""

    enum: "Enum"
    is_shared = False  # whether another enum has a member of its name

    @property
    def name(self) -> str:
        return self.enum.names[self - 1]


class Enum:
    def __init__(self, name: str, names: Iterable[str]) -> None:
        self.name, self.names = name, tuple(names)
        self.members = [Member(number) for number in range(1, len(self.names) + 1)]
        for member in self.members:
            member.enum = self

    def find(self, name: str) -> Member | None:
        """By its exact name, or by one that is like it and like no other."""
        return self._exact.get(name) or self._alike.get(folded(name))

    @cached_property
    def _exact(self) -> dict[str, Member]:
        return dict(zip(self.names, self.members, strict=True))

    @cached_property
    def _alike(self) -> dict[str, Member | None]:
        alike: dict[str, Member | None] = {}
        for key, member in zip(map(folded, self.names), self.members, strict=True):
            alike[key] = None if key in alike else member
        return alike
