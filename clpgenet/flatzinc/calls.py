"""Reads a constraint item: as a truth value, or as the definition of one of its variables."""

from collections.abc import Sequence
from typing import Any

from clpgenet.flatzinc.flat_model import Slot, slots_in
from clpgenet.flatzinc.predicates import FUNCTIONS, REIFIED, Guards, linear_sum, relations
from clpgenet.flatzinc.reader import Constraint
from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import Expression, Formula, Integer, Truth
from clpgenet.model.intset import ONE, IntSet
from clpgenet.source.errors import ClpError

_KINDS = {"i": "an integer", "b": "a Boolean", "k": "a constant", "s": "a constant set"}
_COPIES = ("int_eq", "bool_eq", "bool_not")


def split(constraint: Constraint) -> tuple[str, str]:
    """The predicate, and how a last argument controls it: "reif", "imp", or "" for none."""
    name = constraint.name
    if (name, len(constraint.arguments)) in REIFIED:
        return name, "reif"
    base, _, suffix = name.rpartition("_")
    return (base, suffix) if suffix in ("reif", "imp") else (name, "")


def _as_truth(value: Integer) -> Truth:
    return value if isinstance(value, Formula) else logic.within(value, ONE)


class Calls:
    def __init__(self) -> None:
        self._negated: dict[Expression, Formula] = {}
        self._relations = relations(self._negated)

    def truth(self, constraint: Constraint) -> Truth:
        name, control = split(constraint)
        if not control:
            return self._plain(name, constraint.arguments)
        truth = self._plain(name, constraint.arguments[:-1])
        (switch,) = _convert(name, "b", constraint.arguments[-1:])
        if control == "imp":
            return logic.disjunction([logic.negation(switch, self._negated), truth])
        if isinstance(switch, bool):
            return truth if switch else logic.negation(truth, self._negated)
        return logic.compare("=", truth, switch)

    def can_define(self, constraint: Constraint, slot: Slot) -> bool:
        (name, control), arguments = split(constraint), constraint.arguments
        lists = [argument for argument in arguments if type(argument) is list]
        if sum(items.count(slot) for items in [arguments, *lists]) != 1:
            return False
        if control:
            return control == "reif" and arguments[-1] is slot
        if name in FUNCTIONS:
            place = FUNCTIONS[name].result
            return place < len(arguments) and arguments[place] is slot
        if name == "int_lin_eq" and len(lists) == 2 and len(lists[0]) == len(lists[1]):
            return slot in lists[1] and lists[0][lists[1].index(slot)] in (1, -1)
        return name in _COPIES and slot in arguments

    def is_switch(self, constraint: Constraint, slot: Slot) -> bool:
        """Whether the constraint is half-reified by the slot, and has no other use of it."""
        *inputs, last = constraint.arguments or [None]
        return split(constraint)[1] == "imp" and last is slot and slot not in slots_in(inputs)

    def solve_for(self, constraint: Constraint, slot: Slot, guards: Guards) -> Integer:
        """The slot's value. The constraint holds just when the slot has it and the guards hold."""
        (name, control), arguments = split(constraint), constraint.arguments
        if control:
            return self._plain(name, arguments[:-1])
        arguments = [0 if argument is slot else argument for argument in arguments]
        if name in FUNCTIONS:
            return self._compute(name, arguments, guards)[0]
        if name == "int_lin_eq":
            arguments = [
                [0 if x is slot else x for x in a] if type(a) is list else a for a in arguments
            ]
            coefficients, xs, total = _convert(name, "KIi", arguments)
            place = constraint.arguments[1].index(slot)
            sign = coefficients.pop(place)
            del xs[place]
            rest = linear_sum([-sign * coefficient for coefficient in coefficients], xs)
            return arithmetic.weighted_sum([(1, rest), (sign, total)])
        other = _convert(name, "ii", arguments)[1 - constraint.arguments.index(slot)]
        return logic.negation(_as_truth(other), self._negated) if name == "bool_not" else other

    def _compute(
        self, name: str, arguments: Sequence[Any], guards: Guards
    ) -> tuple[Integer, Integer]:
        """What the function gives, and the argument that must equal it."""
        function = FUNCTIONS[name]
        values = _convert(name, function.signature, arguments)
        result = values.pop(function.result)
        return function.compute(guards, *values), result

    def _plain(self, name: str, arguments: Sequence[Any]) -> Truth:
        if name in self._relations:
            relation = self._relations[name]
            return relation.holds(*_convert(name, relation.signature, arguments))
        if name not in FUNCTIONS:
            reason = "; clpgenet has no floats" if "float" in name else ""
            raise ClpError(f"unknown predicate `{name}`{reason}")
        guards: Guards = []
        equal = logic.compare("=", *self._compute(name, arguments, guards))
        return logic.holds(logic.conjunction([*guards, equal]))


def _convert(name: str, signature: str, arguments: Sequence[Any]) -> list[Any]:
    if len(arguments) != len(signature):
        raise ClpError(f"`{name}` has the wrong number of arguments")
    values = []
    for letter, argument in zip(signature, arguments, strict=True):
        kind = letter.lower()
        if kind == letter:
            values.append(_one(name, kind, argument))
        elif type(argument) is list:
            values.append([_one(name, kind, item) for item in argument])
        else:
            raise ClpError(f"`{name}` expected an array")
    return values


def _one(name: str, kind: str, argument: Any) -> Any:
    if type(argument) is Slot and kind in "ib":
        value = argument.value
    elif isinstance(argument, int) and kind != "s":
        value = arithmetic.exact(int(argument))
    elif type(argument) is IntSet and kind == "s":
        return argument
    else:
        raise ClpError(f"`{name}` expected {_KINDS[kind]}")
    return _as_truth(value) if kind == "b" else value
