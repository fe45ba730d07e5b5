"""Branching on the optimum of the linear relaxation."""

import cython
from cython.cimports.clpgenet.checkers.complete.bounds.relaxation.exact import ExactRows
from cython.cimports.clpgenet.checkers.complete.branching.activity import (
    COMPUTED,
    Activity,
    record_of,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import Literal, always
from cython.cimports.clpgenet.checkers.complete.core.state import width_of
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real
from cython.cimports.libc.math import fabs, llround

_TOLERANCE = cython.declare(Real, 1e-6)


def round_optimum(relaxation: ExactRows, activity: Activity) -> Literal:
    """Round a variable that is far from whole, and active; Booleans go first. If all are whole,
    move one to its value. `always` if there is nothing to go on."""
    best = always()
    best_score: Real = -1
    relaxation.state.work += 3 * relaxation.count
    for index in range(relaxation.count if relaxation.has_point else 0):
        side, value = relaxation.columns[index].side, relaxation.columns[index].value
        width, record = width_of(relaxation.state, side), record_of(activity, side)
        if width == 0 or record.role == COMPUTED:
            continue
        low, high = relaxation.state.lows.items[side], -relaxation.state.lows.items[side ^ 1]
        nearest: Int = llround(value) if low <= value <= high else (low if value < low else high)
        distance: Real = fabs(value - nearest) if low <= value <= high else 0.0
        score: Real = nearest > low
        if distance > _TOLERANCE:
            score = 2 + distance * (0.1 + record.activity / activity.increment) * (
                1 if width == 1 else 1e-3
            )
        if score > best_score:
            goes_up: Flag = nearest > value if distance > _TOLERANCE else nearest > low
            best = Literal(nearest, side) if goes_up else Literal(-nearest, side ^ 1)
            best_score = score
    return best
