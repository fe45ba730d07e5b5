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
from cython.cimports.clpgenet.kernel.types import Flag, Int, Small, gap_between

from clpgenet.kernel.operators import NAMES

_PLUS = cython.declare(Int, -1)  # for sums that are too wide for `Linear`
_TIMES = cython.declare(Int, NAMES.index("*"))
_RAISED = cython.declare(Small, 0)
_LOWERED = cython.declare(Small, 1)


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
        """Each bound of the box is put back to the root's, unless that lets a solution in."""
        box, subject = self.box_at(moment), self.views[cause.index]
        if cause.detail == _RAISED:
            box.bounds[cause.index].high = subject.offset + literal.bound - 1
        else:
            box.bounds[cause.index].low = subject.offset - literal.bound + 1
        for place in range(cython.cast(Small, PLACES)):
            view, bounds = self.views[place], box.bounds + place
            if place != cause.index or cause.detail == _RAISED:
                low = bounds.low
                bounds.low = min(low, view.offset + self.state.sides.items[view.side].root_low)
                bounds.low = bounds.low if self.is_empty(cython.address(box)) else low
                because(self, at_least(view, bounds.low))
            if place != cause.index or cause.detail == _LOWERED:
                high = bounds.high
                bounds.high = max(
                    high, view.offset - self.state.sides.items[view.side ^ 1].root_low
                )
                bounds.high = bounds.high if self.is_empty(cython.address(box)) else high
                because(self, at_most(view, bounds.high))
        return self.scope
