"""FlatZinc's built-ins, and the predicates that mznlib/ keeps native.

A signature has a letter for each argument: `i` an integer, `b` a Boolean, `k` a constant integer,
`s` a constant set, and a capital for an array of those. `O` is an array of integers, as `Options`.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import cython  # noqa: F401 (it is compiled)

from clpgenet.flatzinc.global_predicates import GLOBALS
from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.count import count
from clpgenet.model.constraints.nvalue import nvalue
from clpgenet.model.expressions import Expression, Formula, Integer, Truth
from clpgenet.model.intset import NATURAL, NONZERO, ONE, IntSet
from clpgenet.source.errors import ClpError

Guards = list[Truth]
_DIFFERENCE = [1, -1]


class Function(NamedTuple):
    """The argument at `result` equals `compute(guards, other arguments...)`, where defined."""

    signature: str
    result: int
    compute: Callable[..., Integer]


class Relation(NamedTuple):
    signature: str
    holds: Callable[..., Truth]


def linear_sum(coefficients: Sequence[int], xs: Sequence[Integer]) -> Integer:
    if len(coefficients) != len(xs):
        raise ClpError(f"there are {len(coefficients)} coefficients for {len(xs)} variables")
    if len(xs) > 1 and len(set(coefficients)) == 1 and not isinstance(xs[0], int):
        return arithmetic.weighted_sum([(coefficients[0], arithmetic.total(xs))])
    return arithmetic.weighted_sum([(coefficients[place], xs[place]) for place in range(len(xs))])


def _linear(operator: str, coefficients: list[int], xs: list[Integer], bound: Integer) -> Truth:
    if len(xs) == 2 and coefficients == _DIFFERENCE and type(bound) is int:
        if bound == 0:
            return logic.compare(operator, xs[0], xs[1])
        return logic.compare_difference(operator, xs[0], xs[1], bound)
    return logic.compare(operator, linear_sum(coefficients, xs), bound)


def _divide(operator: str, guards: Guards, a: Integer, b: Integer) -> Integer:
    logic.guard_within(b, NONZERO, guards)
    return arithmetic.operation(operator, a, b)


def _power(guards: Guards, base: Integer, exponent: Integer) -> Integer:
    """MiniZinc takes a negative power to be `1 div base ^ -exponent`."""
    natural = logic.within(exponent, NATURAL)
    if arithmetic.as_expression(exponent).low >= 0:
        return arithmetic.operation("^", base, exponent)
    guards.append(logic.holds(logic.disjunction([natural, logic.within(base, NONZERO)])))
    inverse = arithmetic.operation("quot", 1, base)
    options = [
        arithmetic.operation("^", inverse, arithmetic.absolute(exponent)),
        arithmetic.operation("^", base, exponent),
    ]
    return (
        options[natural] if isinstance(natural, bool) else arithmetic.element(natural, options, 0)
    )


def _element(guards: Guards, index: Integer, options: arithmetic.Options) -> Integer:
    items = options.items
    logic.guard_within(index, IntSet.between(1, len(items)), guards)
    if isinstance(index, int):
        return items[index - 1] if 1 <= index <= len(items) else 0
    return options.element(index, 1)


def _extreme(
    pick: Callable[[list[Integer]], Integer], guards: Guards, xs: list[Integer]
) -> Integer:
    guards.append(bool(xs))
    return pick(xs) if xs else 0


def _clause(
    positive: list[Truth], negative: list[Truth], negated: dict[Expression, Formula]
) -> Truth:
    return logic.disjunction(positive + [logic.negation(b, negated) for b in negative])


def _parity(truths: list[Truth]) -> Truth:
    return logic.within(arithmetic.operation("mod", arithmetic.total(truths), 2), ONE)


def _total(function: Callable[..., Integer]) -> Callable[..., Integer]:
    return lambda guards, *arguments: function(*arguments)


FUNCTIONS = {
    "int_abs": Function("ii", 1, _total(arithmetic.absolute)),
    "int_plus": Function("iii", 2, _total(lambda a, b: arithmetic.total([a, b]))),
    "int_times": Function("iii", 2, lambda guards, a, b: arithmetic.operation("*", a, b)),
    "int_div": Function("iii", 2, partial(_divide, "quot")),
    "int_mod": Function("iii", 2, partial(_divide, "rem")),
    "int_pow": Function("iii", 2, _power),
    "int_pow_fixed": Function("iki", 2, _power),
    "int_min": Function("iii", 2, _total(lambda a, b: arithmetic.minimum([a, b]))),
    "int_max": Function("iii", 2, _total(lambda a, b: arithmetic.maximum([a, b]))),
    "array_int_minimum": Function("iI", 0, partial(_extreme, arithmetic.minimum)),
    "array_int_maximum": Function("iI", 0, partial(_extreme, arithmetic.maximum)),
    "array_int_element": Function("iOi", 2, _element),
    "array_var_int_element": Function("iOi", 2, _element),
    "array_bool_element": Function("iOi", 2, _element),
    "array_var_bool_element": Function("iOi", 2, _element),
    "bool2int": Function("ii", 1, lambda guards, b: b),
    "bool_lin_eq": Function("KIi", 2, _total(linear_sum)),
    "clpgenet_among": Function("Isi", 2, _total(arithmetic.count)),
    "clpgenet_count": Function("Iii", 2, _total(count)),
    "clpgenet_nvalue": Function("Ii", 1, _total(nvalue)),
}


def relations(negated: dict[Expression, Formula]) -> dict[str, Relation]:
    """`negated` shares the work of `not` across one model."""
    known = {
        "set_in": Relation("is", logic.within),
        "array_bool_and": Relation("B", logic.conjunction),
        "array_bool_or": Relation("B", logic.disjunction),
        "array_bool_xor": Relation("B", _parity),
        "bool_and": Relation("bb", lambda *both: logic.conjunction(both)),
        "bool_or": Relation("bb", lambda *both: logic.disjunction(both)),
        "bool_clause": Relation("BB", lambda a, b: _clause(a, b, negated)),
        "bool_le": Relation("bb", lambda a, b: _clause([b], [a], negated)),
        "bool_lin_le": Relation("KIi", partial(_linear, "<=")),
    }
    known |= {f"clpgenet_{name}": Relation(*entry) for name, entry in GLOBALS.items()}
    for name, operator in {"eq": "=", "lt": "<", "not": "!=", "xor": "!="}.items():
        known[f"bool_{name}"] = Relation("ii", partial(logic.compare, operator))
    comparisons = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}
    for name, operator in comparisons.items():
        known[f"int_{name}"] = Relation("ii", partial(logic.compare, operator))
        known[f"int_lin_{name}"] = Relation("KIi", partial(_linear, operator))
    return known
