"""Constants in the language's own words."""

from clpgenet.language.values.kinds import Ambiguous, Array, MemberRange, Scaled, Value
from clpgenet.model.enums import Member
from clpgenet.model.names import quoted
from clpgenet.model.outputs import unscaled


def literal(value: Value) -> str:
    """An expression that evaluates to this constant, wherever its enums are declared."""
    if type(value) is Member:
        return f"{value.enum.name}[{quoted(value.name)}]" if value.is_shared else quoted(value.name)
    if type(value) is Ambiguous:
        return quoted(value.name)
    if type(value) is Scaled:
        return f"{unscaled(value.numerator, value.places):f}"
    if type(value) is MemberRange and len(value) == len(value.enum.members):
        return value.enum.name
    if type(value) is MemberRange:
        return f"{literal(value[0])}..{literal(value[-1])}" if value else literal(value.numbers)
    if isinstance(value, range):
        return f"{value.start}..{value.stop - 1}"
    if not isinstance(value, list):
        return str(value).lower()
    items = f"[{', '.join(map(literal, value))}]"
    return f"array({literal(value.indices)}, {items})" if type(value) is Array else items
