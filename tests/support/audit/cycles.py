"""Checks that a lap of inequalities raises a bound without end."""

from clpgenet.checkers.complete.propagators.linear import Linear
from clpgenet.checkers.complete.propagators.operation import Operation
from clpgenet.checkers.complete.propagators.precedences import Precedences


def _not_positive(weighted, constant=0):
    limit = -constant - sum(weight * offset for weight, (_, offset) in weighted)
    return [(abs(w), side ^ (w < 0)) for w, (side, _) in weighted if w], limit, (0, 0)


def _around_an_operation(box, operator, a, b, result):
    """Those that hold throughout the box: `(k - end) * x` has a sign at each end of k."""
    for x, k in [(a, b), (b, a)] if operator == "*" else [(a, b)]:
        (low, high), (least, most) = box.bounds(k), box.bounds(x)
        if low < high and least < 0 < most:
            continue
        small, large = (low, high) if least >= 0 else (high, low)
        if operator == "*" or (operator == "^" and low == high == 1):
            yield _not_positive([(small, x), (-1, result)])
            yield _not_positive([(-large, x), (1, result)])
        elif low > 0 and (operator == "div" or (operator == "quot" and least >= 0)):
            yield _not_positive([(small, result), (-1, x)])
            yield _not_positive([(-large, result), (1, x)], 1 - large)


# For each propagator that has a `gain`: its `(terms, limit, condition)`, from a box and its
# arguments.
INEQUALITIES = {
    Linear: lambda _, *inequality: [inequality],
    Precedences: lambda _, source, *edges: [
        ([(1, source), (1, target ^ 1)], -gap, condition) for gap, target, condition in edges
    ],
    Operation: _around_an_operation,
}
# Near ones show up rounding, and far ones a gain that dwindles.
_DISTANCES = [*range(64), *(2**power for power in range(6, 65))]


def resting_place(box, side, lap):
    """A bound on the side that the lap does not raise, or None.

    The lap is in order: each step is a kind of propagator, its arguments, and the side it raises.
    """
    for distance in _DISTANCES:
        bound = box[side] + distance
        if bound > box.high((side, 0)):
            break
        raised = box.narrowed((side, bound))
        for kind, arguments, target in lap:
            for terms, limit, condition in INEQUALITIES[kind](raised, *arguments):
                weights = {own: weight for weight, own in terms}
                if box.holds(condition) and (weight := weights.pop(target ^ 1, 0)):
                    room = limit - sum(weights[own] * raised[own] for own in weights)
                    raised.add((target, -(room // weight)))
        if raised[side] == bound:
            return bound
    return None
