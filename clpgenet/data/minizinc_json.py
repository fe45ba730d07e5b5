"""MiniZinc's JSON for a member, `{"e": "red"}`, and for a set, `{"set": [1, [3, 5]]}`."""

from collections.abc import Callable
from typing import Any

from clpgenet.model.enums import Member
from clpgenet.model.values import Value
from clpgenet.source import limits
from clpgenet.source.errors import ClpError


def is_member_or_set(value: Any) -> bool:
    if type(value) is not dict or len(value) != 1:
        return False
    return type(value.get("e")) is str or type(value.get("set")) is list


def member_or_set(value: dict[str, Any], read: Callable[[Any], Value]) -> Value:
    """`read` gives the value of a number or a name. A set is a rising list."""
    if "e" in value:
        return read(value["e"])
    found: set[Value] = set()
    for entry in value["set"]:
        ends = list(map(read, entry if type(entry) is list else [entry]))
        if len(ends) not in (1, 2) or not all(isinstance(end, int) for end in ends):
            raise ClpError("a set holds integers, members, and ranges such as [3, 5]")
        low, high = ends[0], ends[-1]
        if len(found) + high - low >= limits.LIST_LENGTH:
            raise ClpError(f"this set has more than {limits.LIST_LENGTH:,} items")
        found.update(
            low.enum.members[low - 1 : high] if type(low) is Member else range(low, high + 1)
        )
    return sorted(found)
