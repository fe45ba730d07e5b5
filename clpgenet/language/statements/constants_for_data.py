"""The program's constants, as a data file's expressions see them."""

from typing import Any

from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.values.kinds import Ambiguous, Array, MemberRange, Scaled, Value, is_constant
from clpgenet.model.enums import Member
from clpgenet.model.given import Indexed, MemberInterval
from clpgenet.model.outputs import unscaled


def look_up(names: Namespace, name: str, members_only: bool) -> Any:
    """None if there is no such constant. A name that two enums share stays a name."""
    member = names.find_member(name) if members_only else names.members.get(name)
    if member is not None:
        return member if type(member) is Member else name
    declared = None if members_only else names.declared.get(name)
    return _exported(declared.value) if declared and is_constant(declared.value) else None


def _exported(value: Value) -> Any:
    if type(value) is MemberRange:
        return MemberInterval(value.enum, value.numbers)
    if isinstance(value, list):
        items = [item if type(item) is int else _exported(item) for item in value]
        return Indexed(value.first, items, value.enum) if type(value) is Array else items
    if type(value) is Ambiguous:
        return value.name
    return (
        unscaled(*value) if type(value) is Scaled else int(value) if type(value) is bool else value
    )
