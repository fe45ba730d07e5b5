"""Checks that a lap of inequalities raises a bound without end."""

from clpgenet.checkers.complete.propagators.linear import Linear
from clpgenet.checkers.complete.propagators.precedences import Precedences

# For each propagator that has a `gain`: its `(terms, limit, condition)`, from its arguments.
INEQUALITIES = {
    Linear: lambda *inequality: [inequality],
    Precedences: lambda source, *edges: [
        ([(1, source), (1, target ^ 1)], -gap, condition) for gap, target, condition in edges
    ],
}
# Near ones show up rounding, and far ones a gain that dwindles.
_DISTANCES = [*range(64), *(2**power for power in range(6, 65))]


def resting_place(box, side, lap):
    """A bound on the side that the lap does not raise, or None.

    The lap is in order: each step is some inequalities, and the side that they raise.
    """
    for distance in _DISTANCES:
        bound = box[side] + distance
        if bound > box.high((side, 0)):
            break
        raised = box.narrowed((side, bound))
        for inequalities, target in lap:
            for terms, limit, condition in inequalities:
                weights = {own: weight for weight, own in terms}
                if box.holds(condition) and (weight := weights.pop(target ^ 1, 0)):
                    room = limit - sum(weights[own] * raised[own] for own in weights)
                    raised.add((target, -(room // weight)))
        if raised[side] == bound:
            return bound
    return None
