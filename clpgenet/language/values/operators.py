"""The language's operators on compile-time values, with their rules for undefined results."""

from collections.abc import Callable, Sequence
from operator import eq, ge, gt, le, lt, ne

from clpgenet.language.values import decimals
from clpgenet.language.values.kinds import (
    MemberRange,
    Scaled,
    Selected,
    Value,
    aligned,
    are_integers,
    as_constant,
    as_integer,
    as_number,
    as_set,
    as_truth,
    defined_where,
    enum_of,
    flatten,
    guarded,
    select,
    settled,
)
from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import Formula, Truth
from clpgenet.model.intset import NATURAL, NONZERO
from clpgenet.source.errors import ClpError

ON_CONSTANTS: dict[str, Callable[[int, int], bool]] = {
    "=": eq,
    "!=": ne,
    "<": lt,
    "<=": le,
    ">": gt,
    ">=": ge,
}


def add(signs: Sequence[int], values: Sequence[Value]) -> Value:
    if Scaled in map(type, values):
        return decimals.add(signs, values)
    guards: list[Truth] = []
    terms = [(sign, as_integer(value, guards)) for sign, value in zip(signs, values, strict=True)]
    return defined_where(as_number(arithmetic.weighted_sum(terms)), guards)


def operate(operator: str, left: Value, right: Value) -> Value:
    if type(left) is Scaled or type(right) is Scaled:
        return decimals.operate(operator, left, right)
    guards: list[Truth] = []
    a, b = as_integer(left, guards), as_integer(right, guards)
    if operator != "*":
        allowed = NATURAL if operator == "^" else NONZERO
        if isinstance(b, int) and b not in allowed:
            raise ClpError(f"the exponent {b} is negative" if b else "division by zero")
        logic.guard_within(b, allowed, guards)
    return defined_where(as_number(arithmetic.operation(operator, a, b)), guards)


def compare(operator: str, left: Value, right: Value) -> Truth:
    if operator in ("in", "not in"):
        return _membership(left, right, operator == "in")
    if type(left) is Scaled or type(right) is Scaled:
        left, right = aligned([left, right])[0]
        if isinstance(left, int) and isinstance(right, int):
            return ON_CONSTANTS[operator](left, right)
    guards: list[Truth] = []
    truth = logic.compare(operator, as_integer(left, guards), as_integer(right, guards))
    return guarded(truth, guards)


def _membership(left: Value, collection: Value, wanted: bool) -> Truth:
    if type(collection) is Selected:
        return as_truth(collection.map(lambda option: _membership(left, option, wanted)))
    guards: list[Truth] = []
    is_range = isinstance(collection, range | MemberRange)
    if is_range and type(left) is Scaled:
        raise ClpError("a range holds integers; for a decimal, write `low <= x <= high`")
    if type(left) is not Scaled and (is_range or are_integers(collection)):
        truth = logic.within(as_integer(left, guards), as_set(collection, "a member"))
    else:
        values = [left, *flatten(collection)]
        if Scaled in map(type, values):
            values = aligned(values, are_varied=True)[0]
        value, *options = [as_integer(item, guards) for item in values]
        truth = logic.member(value, options)
    return guarded(truth if wanted else logic.negation(truth), guards)


def between(ends: Sequence[Value]) -> Value:
    """`low..high`, of members if an end is one."""
    ends = settled(ends)
    low, high = (as_constant(end, "the end of a range") for end in ends)
    enums = set(filter(None, map(enum_of, ends)))
    if len(enums) == 1 and low >= 1 and high <= len((enum := enums.pop()).members):
        return MemberRange(enum, range(low, high + 1))
    return range(low, high + 1)


def choose(condition: Formula, then: Value, otherwise: Value) -> Value:
    """`if` on a variable."""
    if isinstance(then, bool | Formula) and isinstance(otherwise, bool | Formula):
        opposite = logic.negation(logic.holds(condition))
        branches = [logic.conjunction([condition, then]), logic.conjunction([opposite, otherwise])]
        return logic.as_formula(logic.holds(logic.disjunction(branches)))
    return select(condition, [otherwise, then], 0)
