"""Enums, whose members are the integers 1, 2, ... with names."""

from collections.abc import Iterable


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
