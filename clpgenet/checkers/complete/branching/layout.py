"""What neighbourhoods know of a model."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.checkers.complete.loading.pairs import Literal, View


class Layout(NamedTuple):
    """`members` are the variables to hold or free, and the rest names them by number.

    The members of circuits come first, and each one's value plus its shift is the next member.
    An ordering is `(condition, gap, before, after)`. A resource is its tasks, each a member with
    its duration and its use, and then its capacity. A scope is the members of one constraint.
    """

    members: Sequence[View]
    successor_shifts: Sequence[int]
    orderings: Sequence[tuple[Literal, int, int, int]]
    resources: Sequence[tuple[Sequence[tuple[int, View, View]], View]]
    scopes: Sequence[Sequence[int]]

    def tasks(self) -> set[int]:
        ordered = {member for ordering in self.orderings for member in ordering[2:]}
        return ordered | {task[0] for tasks, _ in self.resources for task in tasks}
