"""The built-in functions and constraints."""

from collections.abc import Callable, Sequence
from functools import partial

from clpgenet.language.values import (
    Selected,
    Value,
    as_constant,
    as_integer,
    as_items,
    as_set,
    as_truth,
    defined_where,
    describe,
    first_index,
    flatten,
    guarded,
    indexed_from,
    is_collection,
    length,
    short,
)
from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.alldifferent import all_different
from clpgenet.model.constraints.circuit import circuit
from clpgenet.model.constraints.table import table
from clpgenet.model.expressions import Integer, Truth
from clpgenet.source.errors import ClpError

Guards = list[Truth]


def _integers(collection: Value, guards: Guards) -> list[Integer]:
    return [as_integer(item, guards) for item in flatten(collection)]


def _abs(guards: Guards, value: Value) -> Value:
    return defined_where(arithmetic.absolute(as_integer(value, guards)), guards)


def _sum(guards: Guards, xs: Value) -> Value:
    return defined_where(arithmetic.total(_integers(xs, guards)), guards)


def _extreme(pick: Callable[[Sequence[Integer]], Integer], guards: Guards, *xs: Value) -> Value:
    if len(xs) == 1 and isinstance(xs[0], range) and xs[0]:
        return pick([xs[0][0], xs[0][-1]])
    values = _integers(list(xs), guards)
    if not values:
        raise ClpError("an empty list has no least or greatest value")
    return defined_where(pick(values), guards)


def _len(guards: Guards, xs: Value) -> Value:
    return arithmetic.exact(length(as_items(xs)))


def _array(guards: Guards, indices: Value, xs: Value) -> Value:
    items = list(short(as_items(xs)))
    if not isinstance(indices, range) or length(indices) != len(items):
        raise ClpError(f"expected a range of {len(items)} indices, one for each item")
    return indexed_from(indices.start, items)


def _alldifferent(guards: Guards, xs: Value) -> Truth:
    return guarded(all_different(_integers(xs, guards)), guards)


def _counting(operator: str, guards: Guards, n: Value, xs: Value, values: Value) -> Truth:
    found = arithmetic.count(_integers(xs, guards), as_set(values, "a counted value"))
    return guarded(logic.compare(operator, found, as_integer(n, guards)), guards)


def _table(wanted: bool, guards: Guards, xs: Value, rows: Value) -> Truth:
    values, tuples = _integers(xs, guards), []
    for number, row in enumerate(as_items(rows), 1):
        cells = flatten(row) if is_collection(row) else [row]
        if len(cells) != len(values):
            raise ClpError(f"row {number} has {len(cells)} values; expected {len(values)}")
        tuples.append(tuple(as_constant(cell, "a row") for cell in cells))
    truth = table(values, tuples)
    return guarded(truth if wanted else logic.negation(truth), guards)


def _circuit(guards: Guards, xs: Value) -> Truth:
    return guarded(circuit(_integers(xs, guards), first_index(xs)), guards)


def _holds(guards: Guards, formula: Value) -> Truth:
    return logic.holds(as_truth(formula))


# Each name's arguments, as its error messages show them, and its definition.
BUILTINS: dict[str, tuple[str, Callable[..., Value]]] = {
    "abs": ("x", _abs),
    "sum": ("xs", _sum),
    "min": ("...", partial(_extreme, arithmetic.minimum)),
    "max": ("...", partial(_extreme, arithmetic.maximum)),
    "len": ("xs", _len),
    "array": ("indices, xs", _array),
    "alldifferent": ("xs", _alldifferent),
    "atmost": ("n, xs, values", partial(_counting, "<=")),
    "atleast": ("n, xs, values", partial(_counting, ">=")),
    "exactly": ("n, xs, values", partial(_counting, "=")),
    "table": ("xs, rows", partial(_table, True)),
    "illegal": ("xs, rows", partial(_table, False)),
    "circuit": ("xs", _circuit),
    "holds": ("formula", _holds),
}


def check_arity(name: str, given: int) -> None:
    signature = BUILTINS[name][0]
    if signature != "..." and given != signature.count(",") + 1:
        hint = "; put the items in a list" if signature == "xs" and given > 1 else ""
        raise ClpError(f"expected `{name}({signature})`, found {given} arguments{hint}")


def call_builtin(name: str, arguments: list[Value]) -> Value:
    for place, argument in enumerate(arguments):
        if type(argument) is Selected:
            before, after = arguments[:place], arguments[place + 1 :]
            result = argument.map(lambda row: call_builtin(name, [*before, row, *after]))  # noqa: B023
            return as_truth(result) if describe(result) == "a truth value" else result
    return BUILTINS[name][1]([], *arguments)
