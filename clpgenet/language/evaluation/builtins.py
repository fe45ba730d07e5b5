"""The built-in functions, and the constraints that model/constraints/ declares."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial

from clpgenet.language.evaluation.constraint_calls import call_constraint
from clpgenet.language.values import decimals, members
from clpgenet.language.values.kinds import (
    MemberRange,
    Scaled,
    Selected,
    Value,
    among,
    are_plain,
    as_integer,
    as_integers,
    as_items,
    as_number,
    as_set,
    as_truth,
    defined_where,
    describe,
    flatten,
    guarded,
    indexed_by,
    length,
    settled,
    short,
)
from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints import constraint_names, signature_of
from clpgenet.model.expressions import Integer, Truth
from clpgenet.source.errors import ClpError

Guards = list[Truth]
# Its arguments, as error messages show them, and its definition.
Builtin = tuple[str, Callable[..., Value]]


def _abs(guards: Guards, value: Value) -> Value:
    if type(value) is Scaled:
        return decimals.combine([value], lambda xs: arithmetic.absolute(xs[0]))
    return defined_where(arithmetic.absolute(as_integer(value, guards)), guards)


def _sum(guards: Guards, xs: Value) -> Value:
    if not are_plain(xs) and Scaled in map(type, xs := flatten(xs)):
        return decimals.add([1] * len(xs), xs)
    return defined_where(as_number(arithmetic.total(as_integers(xs, guards))), guards)


def _extreme(pick: Callable[[Sequence[Integer]], Integer], guards: Guards, *xs: Value) -> Value:
    if len(xs) == 1 and isinstance(xs[0], range) and xs[0]:
        return pick([xs[0][0], xs[0][-1]])
    values = settled(flatten(list(xs)))
    if not values:
        raise ClpError("an empty list has no least or greatest value")
    if Scaled in map(type, values):
        return decimals.combine(values, pick)
    return defined_where(among(pick(as_integers(values, guards)), values), guards)


def _len(guards: Guards, xs: Value) -> Value:
    return arithmetic.exact(length(as_items(xs)))


def _array(guards: Guards, indices: Value, xs: Value) -> Value:
    items = list(short(as_items(xs)))
    if not isinstance(indices, range | MemberRange) or length(indices) != len(items):
        raise ClpError(f"expected a range of {len(items)} indices, one for each item")
    return indexed_by(indices, items)


def _counting(operator: str, guards: Guards, n: Value, xs: Value, values: Value) -> Truth:
    found = arithmetic.count(as_integers(xs, guards), as_set(values, "a counted value"))
    return guarded(logic.compare(operator, found, as_integer(n, guards)), guards)


def _holds(guards: Guards, formula: Value) -> Truth:
    return logic.holds(as_truth(formula))


def _rounded(name: str, guards: Guards, value: Value) -> int:
    return decimals.rounded(name, value)


# The two arguments that each of these compares.
_COMPARED = {"count": (0, 1), "atmost": (1, 2), "atleast": (1, 2), "exactly": (1, 2)}

_FUNCTIONS: dict[str, Builtin] = {
    "abs": ("x", _abs),
    "sum": ("xs", _sum),
    "min": ("...", partial(_extreme, arithmetic.minimum)),
    "max": ("...", partial(_extreme, arithmetic.maximum)),
    "len": ("xs", _len),
    "array": ("indices, xs", _array),
    "atmost": ("n, xs, values", partial(_counting, "<=")),
    "atleast": ("n, xs, values", partial(_counting, ">=")),
    "exactly": ("n, xs, values", partial(_counting, "=")),
    "holds": ("formula", _holds),
    **{name: ("x", partial(_rounded, name)) for name in decimals.ROUNDINGS},
}


@cache
def _constraint(name: str) -> Builtin:
    signature = signature_of(name)
    return ", ".join(signature.written), partial(call_constraint, signature)


class _Builtins(Mapping[str, Builtin]):
    """A constraint's file is imported only when it is looked up."""

    def __getitem__(self, name: str) -> Builtin:
        return _constraint(name) if name in constraint_names() else _FUNCTIONS[name]

    def __iter__(self) -> Iterator[str]:
        return iter([*_FUNCTIONS, *constraint_names()])

    def __len__(self) -> int:
        return len(_FUNCTIONS) + len(constraint_names())


BUILTINS = _Builtins()


def check_arity(name: str, given: int) -> None:
    signature = BUILTINS[name][0]
    if signature != "..." and given != signature.count(",") + 1:
        hint = "; put the items in a list" if signature == "xs" and given > 1 else ""
        raise ClpError(f"expected `{name}({signature})`, found {given} arguments{hint}")


def builtin_call(name: str, warn: members.Warn) -> Callable[[list[Value]], Value]:
    """The built-in as a function of its list of arguments."""
    definition = BUILTINS[name][1]

    def call(arguments: list[Value]) -> Value:
        for place, argument in enumerate(arguments):
            if type(argument) is Selected:
                before, after = arguments[:place], arguments[place + 1 :]
                result = argument.map(lambda row: call([*before, row, *after]))  # noqa: B023
                return as_truth(result) if describe(result) == "a truth value" else result
        if name in _COMPARED:
            a, b = _COMPARED[name]
            arguments[a], arguments[b] = members.compared(arguments[a], arguments[b], warn)
        elif name in ("table", "illegal") and isinstance(arguments[1], list):
            arguments[1] = members.as_rows_of(arguments[0], arguments[1], warn)
        return definition([], *arguments)

    return call
