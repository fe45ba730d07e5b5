"""Finds the half-reified Booleans that may as well be true whenever their constraints hold.

`p_imp(..., b)` says only that `b` implies `p`. If `b` is not shown, and raising it can break no
other constraint, then taking `b` to be `p` keeps every solution.
"""

from collections import defaultdict
from typing import Any

from clpgenet.flatzinc.flat_model import FlatModel
from clpgenet.flatzinc.items import Constraint, Slot, slots_in
from clpgenet.model.intset import BOOLEAN
from clpgenet.source.deadline import Deadline

# The arguments in which a rise can make the relation false. In the others, a rise only helps.
_FALLING_ARGUMENTS = {
    **dict.fromkeys(["array_bool_and", "array_bool_or", "bool_and", "bool_or"], slice(0)),
    **dict.fromkeys(["bool_le", "bool_lt", "int_le", "int_lt"], slice(1)),
    "bool_clause": slice(1, None),
}


def free_to_rise(flat: FlatModel, deadline: Deadline) -> set[Slot]:
    """Those that an `_imp` constraint defines, and whose every other use is positive."""
    switches: set[Slot] = set()
    for constraint in flat.constraints:
        if constraint.control == "imp":
            switches.update(_defined_last(constraint))
    if not switches:
        return switches
    held = slots_in([flat.solve.objective, *(value for _, value in flat.shown)])
    held += [slot for slot in flat.slots if slot.domain != BOOLEAN]
    raised_by: defaultdict[Slot, list[Slot]] = defaultdict(list)
    for constraint in flat.constraints:
        deadline.check()
        name, control, arguments = constraint.predicate, constraint.control, constraint.arguments
        inputs, defined = arguments[:-1], _defined_last(constraint)
        if control == "imp":
            held += _harmed(name, inputs) + ([] if defined else slots_in(arguments[-1:]))
        elif control == "reif" and arguments and arguments[-1] is True:
            held += _harmed(name, inputs)
        elif defined and (control or name == "bool2int"):
            # The result follows its inputs up, so they are held if it is.
            held += _harmed(name, inputs) if control else []
            raised_by[defined[0]] += slots_in(inputs)
            if defined[0].definition is not constraint:
                held += defined
        else:
            held += slots_in(arguments) if control else _harmed(name, arguments)
    # A Boolean that two constraints define must satisfy both.
    definers: defaultdict[Slot, int] = defaultdict(int)
    for constraint in flat.constraints:
        for slot in _defined_last(constraint):
            definers[slot] += 1
    held += [slot for slot, count in definers.items() if count > 1]
    while held:
        slot = held.pop()
        switches.discard(slot)
        held += raised_by.pop(slot, [])
    return switches


def _defined_last(constraint: Constraint) -> list[Slot]:
    """The last argument, if the constraint defines it."""
    slot = constraint.defines
    return [slot] if type(slot) is Slot and slot in constraint.arguments[-1:] else []


def _harmed(name: str, arguments: list[Any]) -> list[Slot]:
    """The variables whose rise might make the relation false."""
    if name in _FALLING_ARGUMENTS:
        return slots_in(arguments[_FALLING_ARGUMENTS[name]])
    if name in ("int_lin_le", "bool_lin_le") and list(map(type, arguments)) == [list, list, int]:
        terms = zip(arguments[0], arguments[1], strict=False)
        return slots_in([x for k, x in terms if type(k) is not int or k > 0])
    return slots_in(arguments)
