"""Reads a constraint item: as a truth value, or as the definition of one of its variables."""

from typing import Any

import cython
from cython.cimports.clpgenet.flatzinc.items import Constraint, Slot, slots_in

from clpgenet.flatzinc.predicates import FUNCTIONS, Guards, linear_sum, relations
from clpgenet.model import arithmetic, logic
from clpgenet.model.expressions import Formula, Integer, Truth
from clpgenet.model.intset import INFINITY, ONE, IntSet
from clpgenet.source.errors import ClpError

_KINDS = {"i": "an integer", "b": "a Boolean", "k": "a constant", "s": "a constant set"}
_COPIES = ("int_eq", "bool_eq", "bool_not")
_MOST_UNSHARED = 16  # items of an array that is converted anew for each look-up
_INFINITY = cython.declare(cython.longlong, INFINITY)


@cython.cfunc
def _as_truth(value: Integer) -> Truth:
    return value if isinstance(value, Formula) else logic.within(value, ONE)


class Calls:
    def __init__(self) -> None:
        self._negated: dict[Any, Formula] = {}
        self._options: dict[int, Any] = {}  # by the identity of the array, which outlives this
        self._relations = relations(self._negated)

    def truth(self, constraint: Constraint) -> Truth:
        name, control = constraint.predicate, constraint.control
        if not control:
            return self._plain(name, constraint.arguments)
        truth = self._plain(name, constraint.arguments[:-1])
        (switch,) = self._convert(name, "b", constraint.arguments[-1:])
        if control == "imp":
            return logic.disjunction([logic.negation(switch, self._negated), truth])
        if isinstance(switch, bool):
            return truth if switch else logic.negation(truth, self._negated)
        return logic.compare("=", truth, switch)

    def can_define(self, constraint: Constraint, slot: Slot) -> bool:
        name, control, arguments = constraint.predicate, constraint.control, constraint.arguments
        if _uses(arguments, slot) != 1:
            return False
        if control:
            return control == "reif" and arguments[-1] is slot
        if name in FUNCTIONS:
            place = FUNCTIONS[name].result
            return place < len(arguments) and arguments[place] is slot
        lists = [argument for argument in arguments if type(argument) is list]
        if name == "int_lin_eq" and len(lists) == 2 and len(lists[0]) == len(lists[1]):
            return slot in lists[1] and lists[0][lists[1].index(slot)] in (1, -1)
        return name in _COPIES and slot in arguments

    def is_switch(self, constraint: Constraint, slot: Slot) -> bool:
        """Whether the constraint is half-reified by the slot, and has no other use of it."""
        *inputs, last = constraint.arguments or [None]
        return constraint.control == "imp" and last is slot and slot not in slots_in(inputs)

    def solve_for(self, constraint: Constraint, slot: Slot, guards: Guards) -> Integer:
        """The slot's value. The constraint holds just when the slot has it and the guards hold."""
        name, control, arguments = constraint.predicate, constraint.control, constraint.arguments
        if control:
            return self._plain(name, arguments[:-1])
        if name == "int_lin_eq":
            return self._solve_linear(constraint, slot)
        arguments = [0 if argument is slot else argument for argument in arguments]
        if name in FUNCTIONS:
            return self._compute(name, arguments, guards)[0]
        other = self._convert(name, "ii", arguments)[1 - constraint.arguments.index(slot)]
        return logic.negation(_as_truth(other), self._negated) if name == "bool_not" else other

    def _solve_linear(self, constraint: Constraint, slot: Slot) -> Integer:
        arguments = [
            [0 if x is slot else x for x in a] if type(a) is list else a
            for a in constraint.arguments
        ]
        coefficients, xs, total = self._convert(constraint.predicate, "KIi", arguments)
        place = constraint.arguments[1].index(slot)
        sign = coefficients.pop(place)
        del xs[place]
        rest = linear_sum([-sign * coefficient for coefficient in coefficients], xs)
        return arithmetic.weighted_sum([(1, rest), (sign, total)])

    def _compute(self, name: str, arguments: list[Any], guards: Guards) -> tuple[Any, Any]:
        """What the function gives, and the argument that must equal it."""
        function = FUNCTIONS[name]
        values = self._convert(name, function.signature, arguments)
        result = values.pop(function.result)
        return function.compute(guards, *values), result

    def _plain(self, name: str, arguments: list[Any]) -> Truth:
        if (relation := self._relations.get(name)) is not None:
            return relation.holds(*self._convert(name, relation.signature, arguments))
        if name not in FUNCTIONS:
            reason = "; clpgenet has no floats" if "float" in name else ""
            raise ClpError(f"unknown predicate `{name}`{reason}")
        guards: Guards = []
        value, result = self._compute(name, arguments, guards)
        equal = logic.compare("=", value, result)
        return logic.holds(logic.conjunction([*guards, equal]))

    def _convert(self, name: str, signature: str, arguments: list[Any]) -> list[Any]:
        if len(arguments) != len(signature):
            raise ClpError(f"`{name}` has the wrong number of arguments")
        values = []
        for place in range(len(arguments)):
            letter: cython.Py_UCS4 = signature[place]
            argument = arguments[place]
            if letter in "ibks":
                values.append(_one(name, letter, argument))
            elif type(argument) is not list:
                raise ClpError(f"`{name}` expected an array")
            elif letter == "O":
                values.append(self._as_options(name, argument))
            else:
                values.append(_each(name, letter.lower(), argument))
        return values

    def _as_options(self, name: str, array: list[Any]) -> Any:
        options = self._options.get(id(array))
        if options is None:
            options = arithmetic.Options(_each(name, "i", array))
            if len(array) > _MOST_UNSHARED:
                self._options[id(array)] = options
        return options


@cython.cfunc
@cython.exceptval(-1)
def _uses(arguments: list[Any], slot: Slot) -> cython.Py_ssize_t:
    count: cython.Py_ssize_t = 0
    for argument in arguments:
        count += argument is slot
        if type(argument) is list:
            for item in cython.cast(list, argument):
                count += item is slot
    return count


@cython.cfunc
def _each(name: str, kind: cython.Py_UCS4, array: list[Any]) -> list[Any]:
    return [_one(name, kind, item) for item in array]


@cython.cfunc
def _one(name: str, kind: cython.Py_UCS4, argument: Any) -> Any:
    if type(argument) is Slot and kind in "ib":
        value = cython.cast(Slot, argument).value
    elif isinstance(argument, int) and kind != "s":
        number: cython.longlong = argument
        is_plain = type(argument) is int and -_INFINITY < number < _INFINITY
        value = argument if is_plain else arithmetic.exact(number)
    elif type(argument) is IntSet and kind == "s":
        return argument
    else:
        raise ClpError(f"`{name}` expected {_KINDS[kind]}")
    return _as_truth(value) if kind == "b" else value
