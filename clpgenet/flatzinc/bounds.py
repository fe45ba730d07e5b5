"""Narrows variables' domains to the bounds that the constraints imply, which loses no solution."""

from collections import Counter, defaultdict, deque
from collections.abc import Collection
from typing import Any

from clpgenet.flatzinc.flat_model import FlatModel
from clpgenet.flatzinc.intervals import RULES, Interval, ends_of
from clpgenet.flatzinc.items import Constraint, Slot, slots_in
from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.source.deadline import Deadline

_MOST_STEPS = 30  # for one slot, since bounds may creep for ever

Causes = dict[Slot, list[Constraint]]


def infer_bounds(model: FlatModel, slots: Collection[Slot], deadline: Deadline) -> Causes:
    """Only these slots are narrowed. Returns the constraints that narrowed each."""
    causes: Causes = {}
    if not slots:
        return causes
    wanted, uses = set(slots), defaultdict(list)
    for constraint in model.constraints:
        if constraint.predicate in RULES and (not constraint.control or _is_asserted(constraint)):
            for slot in slots_in(constraint.arguments):
                if slot in wanted:
                    uses[slot].append(constraint)
    waiting = deque(dict.fromkeys(own for constraints in uses.values() for own in constraints))
    queued, steps = set(waiting), Counter[Slot]()
    while waiting:
        deadline.check()
        queued.remove(constraint := waiting.popleft())
        for slot, low, high in _narrowings(constraint):
            is_due = slot in wanted and steps[slot] < _MOST_STEPS
            if is_due and _narrow(slot, low, high):
                steps[slot] += 1
                causes.setdefault(slot, []).append(constraint)
                waiting.extend(own for own in dict.fromkeys(uses[slot]) if own not in queued)
                queued.update(uses[slot])
    return causes


def grounds(slot: Slot, causes: Causes) -> list[Constraint]:
    """All the constraints that its bounds rest on."""
    waiting, seen, found = [slot], {slot}, dict[Constraint, None]()
    for own in waiting:
        for constraint in causes.get(own, ()):
            found[constraint] = None
            waiting += [x for x in slots_in(constraint.arguments) if x not in seen]
            seen.update(slots_in(constraint.arguments))
    return list(found)


def _is_asserted(constraint: Constraint) -> bool:
    last = constraint.arguments[-1] if constraint.arguments else None
    return isinstance(last, int) and last == 1


def _narrowings(constraint: Constraint) -> list[tuple[Slot, Any, Any]]:
    arguments = constraint.arguments[:-1] if constraint.control else constraint.arguments
    try:
        found = RULES[constraint.predicate](*map(_as_intervals, arguments))
        return [(x.slot, low, high) for x, low, high in found]
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return []  # it is malformed, and compiling it will say how


def _as_intervals(argument: Any) -> Any:
    if type(argument) is Slot:
        return Interval(*ends_of(argument.domain), argument)
    if isinstance(argument, int):
        return Interval(int(argument), int(argument))
    return [_as_intervals(item) for item in argument] if type(argument) is list else argument


def _narrow(slot: Slot, low: Any, high: Any) -> bool:
    """A bound beyond 64 bits is of no use, and is not taken for a proof."""
    low, high = (
        end if abs(end) < INFINITY else sign * INFINITY for sign, end in ((-1, low), (1, high))
    )
    before = slot.domain
    if not before or (low <= before.low and high >= before.high):
        return False
    # With no value left there is no solution, and any one value lets the search prove that.
    left = before & IntSet.between(low, high)
    nearest = before.high if low > before.high else before.low
    slot.domain = left or IntSet.of([nearest if abs(nearest) < INFINITY else _some_value(before)])
    return slot.domain != before


def _some_value(domain: IntSet) -> int:
    ends = [end for span in domain.spans for end in span if abs(end) < INFINITY]
    return ends[0] if ends else 0
