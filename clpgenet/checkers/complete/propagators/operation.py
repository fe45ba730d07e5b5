"""The non-linear operators, on bounds. Each inference says that some box holds no solution."""

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    always,
    as_view,
    at_least,
    at_most,
)
from cython.cimports.clpgenet.checkers.complete.core.state import Cause, low_before
from cython.cimports.clpgenet.checkers.complete.propagators.base import (
    MODERATE,
    Agenda,
    Propagator,
    because,
    infer,
)
from cython.cimports.clpgenet.checkers.complete.propagators.operation import (
    LEFT,
    PLACES,
    RESULT,
    RIGHT,
    Box,
    BoxPointer,
)
from cython.cimports.clpgenet.kernel.operators import Interval, image
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Small, gap_between

from clpgenet.kernel.operators import NAMES

_PLUS = cython.declare(Int, -1)  # for sums that are too wide for `Linear`
_TIMES = cython.declare(Int, NAMES.index("*"))
_DIV = cython.declare(Int, NAMES.index("div"))
_QUOT = cython.declare(Int, NAMES.index("quot"))
_POWER = cython.declare(Int, NAMES.index("^"))
_RAISED = cython.declare(Small, 0)
_LOWERED = cython.declare(Small, 1)
# Events on one level, for each side of a variable, that show bounds to be creeping: enough to look
# for a cycle through this, and enough to leave the rest to branching.
_SUSPICIOUS = cython.declare(Int, 4)
_HOPELESS = cython.declare(Int, 64)
_FEWEST_SIDES = cython.declare(Int, 512)


class Operation(Propagator):
    """`result = left operator right`."""

    def __init__(
        self,
        agenda: Agenda,
        operator: str,
        left: tuple[int, int],
        right: tuple[int, int],
        result: tuple[int, int],
    ) -> None:
        self.operator = _PLUS if operator == "+" else NAMES.index(operator)
        for place, view in enumerate((left, right, result)):
            self.views[place] = as_view(view)
            self.subscribe_bounds(self.views[place].side, 0)
        self.start(MODERATE, always())

    def propagate(self) -> Flag:
        box = self.box_at(self.state.events.size)
        a, b = box.bounds[LEFT], box.bounds[RIGHT]
        if a.low < a.high and b.low < b.high and self.has_crept(_HOPELESS):
            return True  # with an operand fixed, a cycle through this may be linear
        bounds = self.image_of(cython.address(box))
        if not infer(self, at_least(self.views[RESULT], bounds.low), RESULT, _RAISED):
            return False
        if not infer(self, at_most(self.views[RESULT], bounds.high), RESULT, _LOWERED):
            return False
        if box.bounds[RESULT].low <= bounds.low and bounds.high <= box.bounds[RESULT].high:
            return True
        for place in range(2):
            low, high, view = box.bounds[place].low, box.bounds[place].high, self.views[place]
            if not infer(
                self, at_least(view, self.first_hope(box, place, low, high)), place, _RAISED
            ):
                return False
            if not infer(
                self, at_most(view, self.first_hope(box, place, high, low)), place, _LOWERED
            ):
                return False
        return True

    def has_crept(self, patience: Int) -> Flag:
        events = self.state.events.size - self.state.levels.items[self.state.level].first_event
        if events <= patience * (self.state.sides.size + _FEWEST_SIDES):
            return False
        # No cycle goes through a result that stands still, and there creeping is the quickest way.
        sides, side = self.state.sides.items, self.views[RESULT].side
        return (
            max(sides[side].latest, sides[side ^ 1].latest) >= self.state.events.size - events // 2
        )

    def half_way_box(self) -> Box:
        """Half way through this level's events. It is slow to find, and a stale one is harmless."""
        first = self.state.levels.items[self.state.level].first_event
        moment: Small = first + (self.state.events.size - first) // 2
        if moment != self.half_way:
            self.half_way, self.at_half_way = moment, self.box_at(moment)
        return self.at_half_way

    def root_box(self) -> Box:
        box = cython.declare(Box)
        for place in range(3):
            view = self.views[place]
            box.bounds[place].low = view.offset + self.state.sides.items[view.side].root_low
            box.bounds[place].high = view.offset - self.state.sides.items[view.side ^ 1].root_low
        return box

    def box_at(self, moment: Small) -> Box:
        box = cython.declare(Box)
        for place in range(3):
            view = self.views[place]
            box.bounds[place].low = view.offset + low_before(self.state, view.side, moment)
            box.bounds[place].high = view.offset - low_before(self.state, view.side ^ 1, moment)
        return box

    def image_of(self, box: BoxPointer) -> Interval:
        a, b = box.bounds[LEFT], box.bounds[RIGHT]
        self.state.work += 6
        if self.operator == _PLUS:
            return Interval(a.low + b.low, a.high + b.high)
        if self.operator == _TIMES and a.low >= 0 and b.low >= 0:
            return Interval(a.low * b.low, a.high * b.high)
        self.state.work += 40
        return image(self.operator, a.low, a.high, b.low, b.high)

    def is_empty(self, box: BoxPointer) -> Flag:
        for place in range(3):
            if box.bounds[place].low > box.bounds[place].high:
                return True
        bounds = self.image_of(box)
        return bounds.low > box.bounds[RESULT].high or bounds.high < box.bounds[RESULT].low

    def first_hope(self, box: Box, place: Small, end: Int, far: Int) -> Int:
        """By bisection: every value from `end` to just short of the one returned is hopeless."""
        box.bounds[place] = Interval(end, end)
        if end == far or not self.is_empty(cython.address(box)):
            return end
        hopeless = end
        while gap_between(min(hopeless, far), max(hopeless, far)) > 1:
            half: Int = gap_between(min(hopeless, far), max(hopeless, far)) >> 1
            middle = min(hopeless, far) + half
            box.bounds[place] = Interval(min(end, middle), max(end, middle))
            if self.is_empty(cython.address(box)):
                hopeless = middle
            else:
                far = middle
        return far

    def explain(self, literal: Literal, cause: Cause, moment: Small) -> Small:
        """Each bound of the box is put back to the root's, unless that lets a solution in. While
        bounds creep it goes back less far, so that `gain` can count on those that stand still."""
        self.explained_at = moment
        box, subject = self.box_at(moment), self.views[cause.index]
        loosest = self.root_box()
        if self.has_crept(_SUSPICIOUS):
            loosest = self.half_way_box()
            # A slope depends on the sign, and this bound is about to leave the box.
            if cause.detail == _LOWERED and box.bounds[cause.index].low >= 0:
                because(self, at_least(subject, 0))
            if cause.detail == _RAISED and box.bounds[cause.index].high <= 0:
                because(self, at_most(subject, 0))
        if cause.detail == _RAISED:
            box.bounds[cause.index].high = subject.offset + literal.bound - 1
        else:
            box.bounds[cause.index].low = subject.offset - literal.bound + 1
        for place in range(cython.cast(Small, PLACES)):
            view, bounds = self.views[place], box.bounds + place
            if place != cause.index or cause.detail == _RAISED:
                low = bounds.low
                bounds.low = min(low, loosest.bounds[place].low)
                bounds.low = bounds.low if self.is_empty(cython.address(box)) else low
                because(self, at_least(view, bounds.low))
            if place != cause.index or cause.detail == _LOWERED:
                high = bounds.high
                bounds.high = max(high, loosest.bounds[place].high)
                bounds.high = bounds.high if self.is_empty(cython.address(box)) else high
                because(self, at_most(view, bounds.high))
        return self.scope

    def gain(self, cause: Cause, side: Small, rise: Int) -> Int:
        """Between the result and one operand, while the other's bound stands still."""
        is_forward: Flag = cause.index == RESULT
        if not self.has_crept(_SUSPICIOUS):
            return 0
        if self.views[LEFT].side >> 1 == self.views[RIGHT].side >> 1:
            return 0
        place: Small = cause.index
        if is_forward:
            place = LEFT if side >> 1 == self.views[LEFT].side >> 1 else RIGHT
        trigger = self.views[place if is_forward else RESULT]
        if side >> 1 != trigger.side >> 1:
            return 0
        is_rising: Flag = side == trigger.side
        is_raised: Flag = cause.detail == _RAISED
        slope = self.slope(place, is_raised if is_forward else not is_rising)
        if slope == 0 or (slope > 0) != (is_rising == is_raised):
            return 0
        slope = max(slope, -slope)
        if is_forward == (self.operator == _TIMES):
            return min(rise, INFINITY // slope) * slope
        return rise // slope

    def slope(self, place: Small, is_from_below: Flag) -> Int:
        """The factor or divisor c for which the result is at least, or else at most, what c makes
        of this operand, under each reason of a lap. 0 if there is none.

        A lap is explained from its end, so the latest reason has its loosest bounds.
        """
        then, now = self.box_at(self.explained_at), self.box_at(self.state.events.size)
        for own in range(2):
            then.bounds[own].low = min(then.bounds[own].low, self.at_half_way.bounds[own].low)
            then.bounds[own].high = max(then.bounds[own].high, self.at_half_way.bounds[own].high)
        x, k = then.bounds[place], then.bounds[1 - place]
        if k.low < k.high and (k.low < 0 < k.high or x.low < 0 < x.high):
            return 0
        is_least: Flag = is_from_below == (x.low >= 0)
        if self.operator == _DIV or (self.operator == _QUOT and x.low >= 0):
            if place == RIGHT or k.low <= 0:
                return 0
            is_least = not is_least
        elif self.operator != _TIMES:
            return self.operator == _POWER and place == LEFT and k.low == 1 and k.high == 1
        if is_least:
            return k.low if k.low == now.bounds[1 - place].low else 0
        return k.high if k.high == now.bounds[1 - place].high else 0
